#include "client/output/timetable_tables.h"

#include <algorithm>
#include <tuple>
#include <utility>
#include <vector>

namespace flowgrid {
namespace {

struct MachineStep {
  Operation operation;
  Time setup = 0;  // It may be over before the job starts.
};

std::vector<MachineStep> StepsByMachine(const Instance& instance,
                                        std::vector<Operation> operations) {
  std::ranges::stable_sort(operations, {}, [](const Operation& each) {
    return std::tuple(each.stage, each.machine, each.start, each.end);
  });
  std::vector<MachineStep> steps;
  for (const Operation& each : operations) {
    const Operation* before = steps.empty() ? nullptr : &steps.back().operation;
    const bool first =
        before == nullptr || before->stage != each.stage || before->machine != each.machine;
    const Time setup = first ? instance.initial_setup_time(each.stage, each.job, each.machine)
                             : instance.setup_time(each.stage, before->job, each.job);
    steps.push_back({each, setup});
  }
  return steps;
}

// Builds a table whose columns depend on the instance.
class OptionalColumns {
 public:
  explicit OptionalColumns(std::string title) : table_{std::move(title), {}, {}, {}} {}

  void StartRow() { table_.rows.emplace_back(); }
  void Add(const char* column, Cell cell, bool shown = true) {
    if (!shown) return;
    if (table_.rows.size() == 1) table_.columns.emplace_back(column);
    table_.rows.back().push_back(std::move(cell));
  }
  TitledTable Finish() { return std::move(table_); }

 private:
  TitledTable table_;
};

Cell NumberFromOne(int index) { return int64_t{index} + 1; }

Cell NameOrNumberCell(const std::vector<std::string>& names, int index, const std::string& name) {
  return names.empty() ? NumberFromOne(index) : Cell(name);
}

Cell OnlyIf(bool shown, Cell cell) { return shown ? std::move(cell) : Cell(); }

}  // namespace

TitledTable JobTable(const Instance& instance, const ShopNames& names, const Sequence& sequence,
                     const CheckedSchedule& checked) {
  std::vector<Time> starts = checked.completions;
  for (const Operation& operation : checked.operations)
    starts[operation.job] = std::min(starts[operation.job], operation.start);
  Sequence jobs = sequence;
  std::ranges::stable_sort(jobs, {}, [&starts](int job) { return starts[job]; });
  const bool due_dates = instance.traits().due_dates;
  OptionalColumns table("Jobs");
  for (const int job : jobs) {
    const Time tardiness = TardinessOf(instance, job, checked.completions[job]);
    table.StartRow();
    table.Add("job", NameOrNumberCell(names.jobs, job, names.Job(job)));
    table.Add("release", instance.release(job), instance.traits().release_dates);
    table.Add("start", starts[job]);
    table.Add("end", checked.completions[job]);
    table.Add("due", due_dates ? instance.due(job) : 0, due_dates);
    table.Add("weight", instance.weight(job), instance.has_weights());
    table.Add("late by", OnlyIf(tardiness > 0, tardiness), due_dates);
  }
  return table.Finish();
}

TitledTable MachineTable(const Instance& instance, const ShopNames& names,
                         const CheckedSchedule& checked) {
  const std::vector<MachineStep> steps = StepsByMachine(instance, checked.operations);
  const bool setups =
      std::ranges::any_of(steps, [](const MachineStep& step) { return step.setup > 0; });
  OptionalColumns table("Timetable");
  for (const auto& [operation, setup] : steps) {
    const auto& [job, stage, machine, setup_start, start, end] = operation;
    table.StartRow();
    table.Add("stage", NameOrNumberCell(names.stages, stage, names.Stage(stage)));
    table.Add("machine", NumberFromOne(machine), instance.traits().parallel_machines);
    table.Add("job", NameOrNumberCell(names.jobs, job, names.Job(job)));
    table.Add("setup from", OnlyIf(setup > 0, setup_start), setups);
    table.Add("setup time", OnlyIf(setup > 0, setup), setups);
    table.Add("start", start);
    table.Add("end", end);
  }
  return table.Finish();
}

TitledTable OperationRecords(const Instance& instance, const ShopNames& names,
                             const CheckedSchedule& checked) {
  TitledTable table{"",
                    {"job", "job_name", "stage", "stage_name", "machine", "setup_start", "setup",
                     "start", "end", "due", "late", "tardiness"},
                    {},
                    {}};
  const auto add = [&](int job, const std::vector<Cell>& operation, bool last) {
    std::vector<Cell>& row = table.rows.emplace_back();
    row = {NumberFromOne(job), OnlyIf(!names.jobs.empty(), names.Job(job))};
    row.insert(row.end(), operation.begin(), operation.end());
    if (instance.traits().due_dates) {
      const Time tardiness = TardinessOf(instance, job, checked.completions[job]);
      row.insert(row.end(), {instance.due(job), std::string(tardiness > 0 ? "yes" : "no"),
                             OnlyIf(last, tardiness)});
    }
    row.resize(table.columns.size());
  };
  constexpr int kNoStage = -1;
  std::vector<int> last_stage(instance.jobs(), kNoStage);
  for (const Operation& operation : checked.operations)
    last_stage[operation.job] = std::max(last_stage[operation.job], operation.stage);
  for (const auto& [operation, setup] : StepsByMachine(instance, checked.operations)) {
    const auto& [job, stage, machine, setup_start, start, end] = operation;
    add(job,
        {NumberFromOne(stage), OnlyIf(!names.stages.empty(), names.Stage(stage)),
         NumberFromOne(machine), setup_start, setup, start, end},
        stage == last_stage[job]);
  }
  for (int job = 0; job < instance.jobs(); ++job) {
    if (last_stage[job] == kNoStage)
      add(job, {{}, {}, {}, {}, {}, {}, instance.release(job)}, true);
  }
  return table;
}

}  // namespace flowgrid
