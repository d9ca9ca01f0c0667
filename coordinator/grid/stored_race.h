// What makes an experiment a tuning.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "coordinator/tuning/race_budget.h"

namespace flowgrid {

enum class RaceState { kOpen, kStopped, kOver };
inline constexpr std::array kRaceStateNames = {"open", "stopped", "over"};

struct StoredRace {
  std::string grid;       // A serialised v1::Grid.
  std::string algorithm;  // A serialised v1::Algorithm.
  std::vector<RaceBudget> budgets;
  RaceState state = RaceState::kOpen;
  std::optional<std::string> winner = {};  // Its parameters, once the race is over.
};

}  // namespace flowgrid
