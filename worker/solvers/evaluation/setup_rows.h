#pragma once

#include <cstddef>
#include <functional>

#include "common/shop/instance.h"

namespace flowgrid {

// Copies the setups into the order [previous][next][stage], in which evaluators read them. `rows`
// starts out as zeros, and has jobs x jobs rows of `width` cells. `cell_of` gives a stage's place
// in a row.
template <typename Cell, typename CellOf = std::identity>
void FillSetupRows(const Instance& instance, size_t width, Cell* rows, CellOf cell_of = {}) {
  const size_t jobs = instance.jobs();
  for (size_t previous = 0; previous < jobs; ++previous) {
    for (int stage = 0; stage < instance.stages(); ++stage) {
      Cell* column = rows + previous * jobs * width + cell_of(stage);
      instance.data().stages[stage].setup.Visit([=](auto setups) {
        if (setups.empty()) return;
        const auto* source = setups.data() + previous * jobs;
        Cell* target = column;
        for (const auto* end = source + jobs; source != end; target += width) {
          *target = static_cast<Cell>(*source++);
        }
      });
    }
  }
}

}  // namespace flowgrid
