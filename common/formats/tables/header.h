// The labels of a table's fields.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/tables/label.h"
#include "common/formats/tables/table_view.h"

namespace flowgrid {

struct Field {
  TableLine line;
  std::string header = {};
  Label label = {};
  LineRole role = LineRole::kIgnore;
  // Stated by a label that stands over this field and others.
  const UnitWords* shared_unit = nullptr;
};

// Takes the records that are labels, if any, off an oriented view.
absl::StatusOr<std::vector<Field>> TakeHeader(TableView& view);

// Whether so many times, as large as those of the table, would hardly count up by chance.
bool TooOrderlyForTimes(const TableView& view, size_t count);

}  // namespace flowgrid
