// Which stages a table of changeovers serves.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/tables/changeover_table.h"
#include "common/formats/tables/job_table.h"

namespace flowgrid {

// The table of each stage, or null. With each table comes the stage that the user gave, if any.
absl::StatusOr<std::vector<const ChangeoverTable*>> MatchStages(
    const std::vector<std::pair<ChangeoverTable, std::string>>& given, const ShopDraft& draft);

// Like "stages Mixer and Filler", or "all stages".
std::string StagesNamed(const ShopDraft& draft, const std::vector<int>& stages);

}  // namespace flowgrid
