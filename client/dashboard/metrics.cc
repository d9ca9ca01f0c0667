#include "client/dashboard/metrics.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/rpc/run_counts.h"
#include "common/text/numbers.h"

namespace flowgrid {
namespace {

class Gauges {
 public:
  void Begin(const char* name, const char* help) {
    name_ = name;
    absl::StrAppend(&text_, "# HELP ", name, " ", help, "\n# TYPE ", name, " gauge\n");
  }
  void Add(double value, const std::string& labels = "") {
    absl::StrAppend(&text_, name_, labels.empty() ? "" : "{" + labels + "}", " ",
                    FormatNumber(value), "\n");
  }
  const std::string& text() const { return text_; }

 private:
  const char* name_ = "";
  std::string text_;
};

std::string LabelOf(const v1::ExperimentStatus& experiment) {
  return absl::StrCat(
      "experiment=\"",
      absl::StrReplaceAll(experiment.name(), {{"\\", "\\\\"}, {"\"", "\\\""}, {"\n", "\\n"}}),
      "\"");
}

void AddWorkerGauges(const v1::GetStatusResponse& status, Gauges& gauges) {
  double slots = 0;
  double sick = 0;
  for (const v1::WorkerStatus& worker : status.workers()) {
    slots += worker.slots();
    if (!worker.sick_for().empty()) ++sick;
  }
  gauges.Begin("flowgrid_workers", "Connected workers.");
  gauges.Add(status.workers_size());
  gauges.Begin("flowgrid_slots", "Runs that the connected workers can execute at once.");
  gauges.Add(slots);
  gauges.Begin("flowgrid_sick_workers", "Connected workers on which some solver keeps failing.");
  gauges.Add(sick);
}

}  // namespace

std::string MetricsOf(const Snapshot& now) {
  Gauges gauges;
  gauges.Begin("flowgrid_up", "Whether the coordinator or the database can be read.");
  gauges.Add(now.trouble.ok() ? 1 : 0);
  if (!now.trouble.ok()) return gauges.text();

  gauges.Begin("flowgrid_runs", "Runs by experiment and status.");
  for (const v1::ExperimentStatus& experiment : now.status.experiments()) {
    const RunCounts runs = FromProto(experiment.runs());
    for (size_t i = 0; i < runs.by_status.size(); ++i) {
      gauges.Add(static_cast<double>(runs.by_status[i]),
                 absl::StrCat(LabelOf(experiment), ",status=\"", kRunStatusNames[i], "\""));
    }
  }
  const auto for_each = [&](const char* name, const char* help, const auto& value) {
    gauges.Begin(name, help);
    for (const v1::ExperimentStatus& experiment : now.status.experiments())
      gauges.Add(static_cast<double>(value(experiment)), LabelOf(experiment));
  };
  for_each("flowgrid_runs_to_come", "The most runs that a tuning may still add.",
           [](const auto& each) { return each.runs_to_come(); });
  for_each("flowgrid_spent_cpu_seconds", "CPU time of the runs that have ended.",
           [](const auto& each) { return each.spent_cpu_ms() / 1000; });
  for_each("flowgrid_remaining_cpu_seconds", "Expected CPU time of the other runs.",
           [](const auto& each) { return each.remaining_cpu_ms() / 1000; });
  for_each("flowgrid_paused", "Whether the experiment is paused.",
           [](const auto& each) { return each.paused() && WorkOf(each).open_runs > 0; });
  if (now.knows_workers) AddWorkerGauges(now.status, gauges);
  return gauges.text();
}

}  // namespace flowgrid
