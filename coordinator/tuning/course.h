// The order in which a race meets its instances, problems and seeds.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace flowgrid {

// One problem on one instance.
struct CourseCell {
  int kind = 0;          // Cells of one size and problem have the same. Kinds rise with the size.
  double effort = 1;     // In proportion to the time that a run is expected to take.
  double budget_ms = 0;  // 0 unless the budget is in CPU time.
  size_t instance = 0;
};

// A block is a cell with a seed. The course goes through all cells with one seed, and then with the
// next. Any stretch of it has the kinds in about their proportions.
class Course {
 public:
  // Without `seeds`, a count, it has no end.
  Course(std::vector<CourseCell> cells, std::optional<int64_t> seeds);

  const std::vector<CourseCell>& cells() const { return cells_; }
  int64_t blocks() const { return blocks_; }
  size_t CellOf(int64_t block) const { return order_[block % order_.size()]; }
  size_t InstanceOf(int64_t block) const { return cells_[CellOf(block)].instance; }
  bool HasOneInstance() const;
  // From 0.
  int64_t SeedOf(int64_t block) const { return block / std::ssize(order_); }

 private:
  std::vector<CourseCell> cells_;
  std::vector<size_t> order_;
  int64_t blocks_;
};

}  // namespace flowgrid
