// The pages of the dashboard. Each fills in a view, whose snapshot has had an answer.
#pragma once

#include <cstdint>
#include <string>

#include "client/dashboard/view.h"

namespace flowgrid {

// In overview_page.cc.
void ShowOverview(View& view);
// Parts of it that an experiment's page has too.
void AddProgress(const v1::ExperimentStatus& experiment, View& view);
void AddWorkers(View& view);

// In experiment_page.cc.
void ShowExperiment(const v1::ExperimentStatus& experiment, View& view);

// In run_lists.cc. `status` may be empty. The list starts after the run with the id `after`.
void ShowRuns(const v1::ExperimentStatus& experiment, const std::string& status, int64_t after,
              View& view);
void AddFailures(const v1::ExperimentStatus& experiment, View& view);
void AddBestRuns(const v1::ExperimentStatus& experiment, View& view);

// In run_page.cc.
void ShowRun(int64_t id, View& view);

}  // namespace flowgrid
