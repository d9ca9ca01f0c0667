// The statistical tests as tables and sentences.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/text/table.h"
#include "coordinator/analysis/dataset.h"

namespace flowgrid {

struct TestRequest {
  std::string test = "anova";  // One of TestNames().
  int interactions = 1;        // The most factors in a term.
  double alpha = 0.05;
};

std::vector<std::string> TestNames();
absl::Status CheckTestRequest(const TestRequest& request);

// The first table is the test's own, with the columns that docs/analysis.md lists. The others
// support it. Fails, with the reason, if the data allow no test.
absl::StatusOr<std::vector<TitledTable>> RunTest(const Dataset& data, const TestRequest& request);

}  // namespace flowgrid
