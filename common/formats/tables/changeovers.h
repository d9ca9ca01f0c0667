// Matches tables of changeovers to the stages and the jobs of a shop.
#pragma once

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "common/formats/tables/job_table.h"
#include "common/text/sheets.h"

namespace flowgrid {

struct ChangeoverSheet {
  Sheet sheet;
  std::string stage = {};  // The name or number that the user gave, or "all".
};

absl::Status AddChangeovers(const std::vector<ChangeoverSheet>& sheets, ShopDraft& draft);

}  // namespace flowgrid
