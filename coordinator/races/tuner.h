// The thread that drives the open races of a store: it tells each Race the results that it waits
// for, and stores the rounds that it starts. It keeps nothing that is not in the store. After a
// restart or a change, a race is taken through its stored rounds again, and goes on from there.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <string>
#include <thread>

#include "absl/status/status.h"
#include "coordinator/dispatch/engine.h"
#include "coordinator/store/races.h"

namespace flowgrid {

class Tuner {
 public:
  // The engine and the readers must outlive it. With `only_experiment`, other races stand still.
  Tuner(Engine& engine, ReaderPool& readers, std::string only_experiment);
  // Close the engine first.
  ~Tuner();

 private:
  class Driver;

  void Loop();
  // Returns whether any race is open.
  bool AdvanceAll();
  absl::Status Advance(const OpenRace& open);

  Engine& engine_;
  ReaderPool& readers_;
  const std::string only_experiment_;
  std::atomic<bool> stopping_ = false;
  std::map<int64_t, std::unique_ptr<Driver>> drivers_;  // By token.
  std::thread thread_;
};

}  // namespace flowgrid
