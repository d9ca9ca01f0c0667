#include "coordinator/report/report.h"

#include <algorithm>
#include <functional>
#include <set>
#include <utility>

#include "absl/strings/str_format.h"
#include "common/base/status.h"
#include "common/base/version.h"
#include "common/rpc/rpd_presentation.h"
#include "common/text/words.h"
#include "coordinator/report/comparison_section.h"
#include "coordinator/report/rpd_message.h"
#include "coordinator/report/run_figures.h"

namespace flowgrid {
namespace {

constexpr size_t kMostVariants = 40;
constexpr size_t kMostSizes = 40;
// A problem's section is at most about 3 MB.
constexpr size_t kNoMoreSectionsAfter = size_t{5} << 20;

// The cells that pass `keep`, which must all be of one problem.
ExperimentResults Subset(const ExperimentResults& all,
                         const std::function<bool(const CellResults&)>& keep) {
  ExperimentResults part{all.name, all.instances, all.variants, {}, {}};
  part.cells.reserve(std::ranges::count_if(all.cells, keep));
  for (const CellResults& cell : all.cells) {
    if (!keep(cell)) continue;
    part.problems = {all.problems[cell.problem]};
    part.cells.emplace_back(cell).problem = 0;
  }
  return part;
}

// By mean deviation. Those without a result come last.
std::vector<int> VariantsBestFirst(const ExperimentResults& results) {
  const bool absolute = results.AbsoluteProblems()[0];
  std::vector<double> sums(results.variants.size());
  std::vector<double> counts(results.variants.size());
  std::set<int> present;
  for (const CellResults& cell : results.cells) {
    present.insert(cell.variant);
    if (cell.done() == 0) continue;
    sums[cell.variant] += cell.Deviation(cell.mean, absolute);
    ++counts[cell.variant];
  }
  std::vector<int> order(present.begin(), present.end());
  std::ranges::stable_sort(order, {}, [&](int variant) {
    return std::pair(counts[variant] == 0, sums[variant] / std::max(1.0, counts[variant]));
  });
  return order;
}

absl::Status AddTables(const ExperimentResults& results, Page& page) {
  ASSIGN_OR_RETURN(const Key sizes, Key::Find(results, "size"));
  ASSIGN_OR_RETURN(
      const v1::RpdTable table,
      RpdMessage(results, sizes.levels().size() <= kMostSizes ? std::vector<std::string>{"size"}
                                                              : std::vector<std::string>{}));
  const std::vector<TitledTable> tables = RpdTablesForPeople(table, MetricNames());
  page.Tables({tables[0]});
  page.FoldedTables(
      "Best and worst runs, spread, success rate, number of bests, CPU time and gap to the bound",
      {tables.begin() + 1, tables.end()});
  return absl::OkStatus();
}

// Returns the conclusion.
absl::StatusOr<std::string> AddProblem(StoreReader& store, const ExperimentResults& results,
                                       Page& page) {
  page.Heading(2, Describe(results.problems[0]));
  std::vector<int> best_first = VariantsBestFirst(results);
  const size_t variants = best_first.size();
  best_first.resize(std::min(variants, kMostVariants));
  std::vector<bool> shown(results.variants.size());
  for (const int variant : best_first) shown[variant] = true;
  const ExperimentResults leading =
      Subset(results, [&shown](const CellResults& cell) { return shown[cell.variant]; });
  if (variants > kMostVariants) {
    page.Paragraph(
        absl::StrCat(
            "The tables and the comparison show the best ", kMostVariants, " of ", variants,
            " variants. They were picked by their results, so their p-values are only a guide."),
        "warning");
  }
  RETURN_IF_ERROR(AddTables(leading, page));
  const std::string calibration = AddCalibration(results, page);
  const std::string comparison = AddComparison(leading, page);
  RETURN_IF_ERROR(AddConvergence(store, leading, best_first, page));
  RETURN_IF_ERROR(AddGantt(store, results, page));
  return calibration.empty() ? comparison : calibration;
}

void AddWarnings(const Progress& progress, const Provenance& provenance, Page& page) {
  if (const std::string not_done = progress.runs.DescribeNotDone(); !not_done.empty()) {
    page.Paragraph(absl::StrCat("Of ", Count(progress.runs.total(), "run"),
                                ", these have no result and are left out: ", not_done, "."),
                   "warning");
  }
  for (const std::string& warning : progress.warnings) page.Paragraph(warning, "warning");
  std::set<std::pair<std::string, int>> kinds;
  double cpu_ms = 0;
  double wall_ms = 0;
  for (const MachineUse& machine : provenance.machines) {
    kinds.emplace(machine.cpu_model, machine.slots);
    cpu_ms += machine.cpu_ms;
    wall_ms += machine.wall_ms;
  }
  if (kinds.size() > 1) {
    page.Paragraph(
        "The workers differ in CPU model or in slots, so a millisecond did not buy the same work "
        "in every run.",
        "warning");
  }
  if (wall_ms > 1.25 * cpu_ms + 1000) {
    page.Paragraph(absl::StrFormat("Runs took %.1f times their CPU time, so the machines were "
                                   "overloaded and timings are less comparable.",
                                   wall_ms / cpu_ms),
                   "warning");
  }
}

void AddProvenance(const Progress& progress, const Provenance& provenance, Page& page) {
  constexpr size_t kMostGridBytes = 50'000;
  page.Heading(2, "Provenance");
  page.Paragraph(absl::StrCat("Written by flowgrid ", kVersion, ". ",
                              progress.runs[RunStatus::kDone], " of ",
                              Count(progress.runs.total(), "run"), " are done."));
  TitledTable algorithms{"Algorithms", {"algorithm", "version"}, {}, {}};
  for (const auto& [name, version] : provenance.algorithms)
    algorithms.rows.push_back({name, int64_t{version}});
  TitledTable machines{
      "Machines",
      {"CPU model", "slots", "flowgrid", "workers", "runs", "CPU hours", "wall hours"},
      {},
      {}};
  for (const MachineUse& use : provenance.machines) {
    machines.rows.push_back({use.cpu_model, int64_t{use.slots}, use.flowgrid_version, use.workers,
                             use.runs, use.cpu_ms / 3.6e6, use.wall_ms / 3.6e6});
  }
  page.Tables({algorithms, machines});
  page.Heading(3, "Failed and invalid runs");
  const int64_t faults = progress.runs[RunStatus::kFailed] + progress.runs[RunStatus::kInvalid];
  for (const std::string& error : progress.errors) page.Paragraph(error.substr(0, 2000));
  if (faults == 0) page.Paragraph("None.");
  if (faults > std::ssize(progress.errors))
    page.Paragraph(
        absl::StrCat("There are ", faults, " in all. The view results has their causes."));
  for (const SubmittedGrid& grid : provenance.grids) {
    page.Heading(
        3, absl::StrCat("Grid submitted at ", grid.time, " to flowgrid ", grid.flowgrid_version));
    page.Preformatted(grid.text.size() <= kMostGridBytes
                          ? grid.text
                          : grid.text.substr(0, kMostGridBytes) + "\n...");
  }
}

}  // namespace

absl::StatusOr<std::vector<ReportFile>> BuildReport(StoreReader& store,
                                                    const std::string& experiment) {
  ASSIGN_OR_RETURN(const ExperimentResults results, store.ReadResults(experiment));
  ASSIGN_OR_RETURN(const std::vector<Progress> progress, store.ReadProgress(experiment));
  ASSIGN_OR_RETURN(const Provenance provenance, store.ReadProvenance(experiment));
  Page page;
  Page sections;
  const int problems = static_cast<int>(results.problems.size());
  for (int problem = 0; problem < problems; ++problem) {
    if (sections.bytes() > kNoMoreSectionsAfter) {
      page.Paragraph(
          absl::StrCat("To keep this file small, the last ", problems - problem, " of ", problems,
                       " problems are left out. Use export and analyze for them."),
          "warning");
      break;
    }
    const auto of_problem = [problem](const CellResults& cell) { return cell.problem == problem; };
    ASSIGN_OR_RETURN(const std::string conclusion,
                     problems == 1 ? AddProblem(store, results, sections)
                                   : AddProblem(store, Subset(results, of_problem), sections));
    page.Paragraph(
        problems == 1 ? conclusion : Describe(results.problems[problem]) + ": " + conclusion,
        "conclusion");
  }
  AddWarnings(progress[0], provenance, page);
  page.Append(sections);
  AddProvenance(progress[0], provenance, page);
  return page.Finish(experiment);
}

}  // namespace flowgrid
