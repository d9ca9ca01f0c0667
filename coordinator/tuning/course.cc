#include "coordinator/tuning/course.h"

#include <algorithm>
#include <map>
#include <utility>

#include "common/base/random.h"

namespace flowgrid {

// A stored race names its blocks by their numbers, so this order must never change.
Course::Course(std::vector<CourseCell> cells, std::optional<int64_t> seeds)
    : cells_(std::move(cells)), blocks_(INT64_MAX) {
  if (seeds && *seeds < INT64_MAX / std::ssize(cells_)) blocks_ = *seeds * std::ssize(cells_);
  std::map<int, std::vector<size_t>> by_kind;
  for (size_t cell = 0; cell < cells_.size(); ++cell) by_kind[cells_[cell].kind].push_back(cell);
  // Each kind is spread evenly from an offset of its own. Steps of the golden ratio keep the
  // offsets of similar kinds apart.
  constexpr uint32_t kGoldenStep = 0x9e3779b9;
  uint32_t offset = 0;
  Random random(1);
  std::vector<std::pair<double, size_t>> keyed;
  for (auto& [kind, members] : by_kind) {
    random.Shuffle(members);
    offset += kGoldenStep;
    for (double rank = offset * 0x1p-32; const size_t cell : members)
      keyed.emplace_back(rank++ / static_cast<double>(members.size()), cell);
  }
  std::ranges::sort(keyed);
  for (const auto& [key, cell] : keyed) order_.push_back(cell);
}

bool Course::HasOneInstance() const {
  return std::ranges::count(cells_, cells_[0].instance, &CourseCell::instance) ==
         std::ssize(cells_);
}

}  // namespace flowgrid
