// The jobs in the lanes of the child kernel, and their times in its layout.
#pragma once

#include <cstdint>
#include <vector>

#include "common/shop/schedule.h"
#include "worker/solvers/beam/child_kernel.h"
#include "worker/solvers/beam/scaled_line.h"

namespace flowgrid {

class JobLanes {
 public:
  explicit JobLanes(ScaledLine& line) : line_(line), setups_(line.jobs() + 1) {}

  // Gives each of `jobs`, which are in rising order, a lane. The tables of other jobs are dropped.
  void Assign(const Sequence& jobs);

  const Sequence& jobs() const { return jobs_; }
  // With the padding.
  size_t size() const { return (jobs_.size() + kBlockLanes - 1) / kBlockLanes * kBlockLanes; }
  const uint16_t* processing() const { return processing_.front().lanes; }
  // Null if there are none.
  const int32_t* release() const { return release_.empty() ? nullptr : release_.data(); }
  // Likewise. A table is made when it is first asked for.
  const uint16_t* SetupsAfter(int last) {
    Table& table = setups_[last + 1];
    if (table.empty()) Fill(line_.SetupsAfter(last), table);
    return table.empty() ? nullptr : table.front().lanes;
  }

 private:
  struct alignas(2 * kBlockLanes) Block {
    uint16_t lanes[kBlockLanes];
  };
  using Table = std::vector<Block>;

  // From times by job and machine, unless they are null.
  void Fill(const uint16_t* times, Table& table) const;

  ScaledLine& line_;
  Sequence jobs_;
  Table processing_;
  std::vector<Table> setups_;
  std::vector<int32_t> release_;
};

}  // namespace flowgrid
