// Which columns of a table of reference values hold what.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/references/table_words.h"
#include "common/text/csv.h"

namespace flowgrid {

// What the user says of a table. An empty name leaves the column to be found.
struct ReferenceChoice {
  std::string instance = {};
  std::string value = {};
  // By column: the texts of which a row must have one.
  std::map<std::string, std::vector<std::string>> where = {};
  std::string sheet = {};
};

struct ValueColumn {
  int index = 0;
  ValueHeading heading;
};

struct ReferenceColumns {
  std::optional<int> Find(ColumnRole role) const;

  std::vector<std::string> headings;
  std::vector<int> names;  // A table may have both a name and a path.
  std::vector<ValueColumn> values;
  std::map<int, std::vector<std::string>> where;
  // It has flowgrid's own headings, so its other columns mean nothing unless they are ours too.
  bool own_layout = false;
};

bool IsReferenceHeader(const std::vector<std::string>& headings, const ReferenceChoice& choice);

// Fails where the values could be in one of several columns. An error lacks the place.
absl::StatusOr<ReferenceColumns> ChooseColumns(const CsvTable& table,
                                               const ReferenceChoice& choice);

}  // namespace flowgrid
