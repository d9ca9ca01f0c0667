#include "worker/solvers/beam/job_lanes.h"

namespace flowgrid {

void JobLanes::Assign(const Sequence& jobs) {
  if (jobs == jobs_) return;
  jobs_ = jobs;
  Fill(line_.Processing(0), processing_);
  for (Table& table : setups_) table.clear();
  if (line_.release().empty()) return;
  release_.assign(size(), 0);
  for (size_t lane = 0; lane < jobs.size(); ++lane) release_[lane] = line_.release()[jobs[lane]];
}

void JobLanes::Fill(const uint16_t* times, Table& table) const {
  if (times == nullptr) return;
  const size_t machines = line_.machines();
  table.assign(size() / kBlockLanes * machines, Block{});
  for (size_t lane = 0; lane < jobs_.size(); ++lane) {
    const uint16_t* source = times + jobs_[lane] * machines;
    Block* blocks = &table[lane / kBlockLanes * machines];
    for (size_t i = 0; i < machines; ++i) blocks[i].lanes[lane % kBlockLanes] = source[i];
  }
}

}  // namespace flowgrid
