// Plans for the tests that work on a store without a coordinator.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "common/formats/instance_reader.h"
#include "common/shop/digest.h"
#include "coordinator/grid/plan.h"
#include "coordinator/store/spool.h"
#include "tests/support/expect.h"

namespace flowgrid {

// Runs of 10 ms of the algorithm x, with the seeds 1 to `seeds`. The instances go into `documents`.
inline Plan PlanOf(const std::string& experiment, const std::vector<Instance>& instances,
                   int64_t seeds, Spool& documents) {
  Plan plan{experiment, "", {}, {}, {}, Seeds(seeds), {}};
  auto budgets = std::make_shared<BudgetBySize>();
  for (const Instance& instance : instances) {
    const std::string digest = InstanceDigest(instance);
    plan.instances.push_back({digest.substr(0, 8),
                              {},
                              "{}",
                              {digest, instance.traits()},
                              std::make_shared<std::vector<Problem>>(1),
                              {}});
    (*budgets)[{instance.jobs(), instance.stages()}] = {BudgetKind::kCpuMs, 10};
    Must(documents.Put(digest, PackInstanceDocument(instance)));
  }
  plan.variants.push_back({0, "x", 1, "{}", {BudgetKind::kCpuMs, "10"}, "", "x"});
  plan.grid_variants.push_back({0, false, budgets});
  return plan;
}

// One stage and two jobs: every order has the makespan `time` + 1.
inline Instance TwoJobs(int time) {
  return Must(ReadInstanceDocument("2\n1\n1\n" + std::to_string(time) + "\n", "two"));
}

// The rows of `progress` that differ from a count of the runs.
inline constexpr char kMiscounts[] =
    "SELECT count(*) FROM progress WHERE (runs, round(budget_cpu_ms), round(cpu_ms)) != ("
    "SELECT count(*), round(total(budget_cpu_ms)), round(total(cpu_ms)) FROM runs "
    "WHERE runs.queue_id = progress.queue_id AND runs.status = progress.status "
    "AND (runs.budget_cpu_ms IS NOT NULL) = timed)";

}  // namespace flowgrid
