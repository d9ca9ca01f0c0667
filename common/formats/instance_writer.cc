#include "common/formats/instance_writer.h"

#include <functional>

#include "absl/strings/str_replace.h"
#include "common/base/status.h"
#include "common/formats/json_layout.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

bool HasRowOfDueDates(Layout layout) {
  return layout == Layout::kPlainDue || layout == Layout::kPlainDueLast;
}

// The first field of the instance that the text layout would lose; null if none.
const char* LostField(const Instance& instance, Layout layout) {
  const InstanceTraits& traits = instance.traits();
  if (traits.parallel_machines && layout != Layout::kPlainHybrid) return "machines";
  if (instance.max_setup() > 0 && layout != Layout::kPlain && layout != Layout::kSsd)
    return "setup";
  if (traits.release_dates && layout != Layout::kSsd) return "release";
  if (traits.due_dates && layout != Layout::kSsd && !HasRowOfDueDates(layout)) return "due";
  if (instance.has_weights() && layout != Layout::kSsd) return "weight";
  if (traits.skips) return "skipped";
  for (const StageData& stage : instance.data().stages) {
    if (!stage.speed.empty()) return "speed";
    if (!stage.initial_setup.empty()) return "initial_setup";
    if (!stage.available.empty()) return "available";
  }
  return nullptr;
}

std::string Table(int rows, int columns, const std::function<double(int, int)>& cell) {
  std::string text;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      AppendNumber(cell(row, column), &text);
      text.push_back(column + 1 < columns ? ' ' : '\n');
    }
  }
  return text;
}

std::string Size(const Instance& instance, absl::string_view between) {
  return absl::StrCat(instance.jobs(), between, instance.stages());
}

std::string JobRows(const Instance& instance) {
  return Table(instance.jobs(), instance.stages(),
               [&](int job, int stage) { return instance.standard_time(stage, job); });
}

std::string MachineRows(const Instance& instance) {
  return Table(instance.stages(), instance.jobs(),
               [&](int stage, int job) { return instance.standard_time(stage, job); });
}

std::string MachineCounts(const Instance& instance) {
  return Table(1, instance.stages(), [&](int, int stage) { return instance.machines(stage); });
}

std::string DueDates(const Instance& instance) {
  return Table(1, instance.jobs(), [&](int, int job) { return instance.due(job); });
}

std::string Pairs(const Instance& instance) {
  return Size(instance, " ") + "\n" +
         Table(instance.jobs(), 2 * instance.stages(), [&](int job, int column) {
           const int stage = column / 2;
           return column % 2 == 0 ? stage : instance.standard_time(stage, job);
         });
}

std::string Setups(const Instance& instance, bool with_headings) {
  std::string text;
  for (int stage = 0; stage < instance.stages(); ++stage) {
    if (with_headings) absl::StrAppend(&text, "M", stage, "\n");
    text += Table(instance.jobs(), instance.jobs(), [&](int previous, int next) {
      return instance.setup_time(stage, previous, next);
    });
  }
  return text;
}

std::string Dates(const Instance& instance) {
  const InstanceTraits& traits = instance.traits();
  if (!traits.release_dates && !traits.due_dates && !instance.has_weights()) return "";
  return "Reldue\n" + Table(instance.jobs(), 4, [&](int job, int column) {
           const double row[] = {traits.release_dates ? instance.release(job) : -1,
                                 traits.due_dates ? instance.due(job) : -1, -1,
                                 instance.weight(job)};
           return row[column];
         });
}

}  // namespace

absl::StatusOr<std::string> WriteInstance(const NamedInstance& named, Layout layout) {
  const Instance& instance = named.instance;
  if (const char* field = LostField(instance, layout);
      field != nullptr && layout != Layout::kJson) {
    return BadInput("the layout ", LayoutName(layout), " has no place for ", Quoted(field),
                    "; json holds everything");
  }
  if (HasRowOfDueDates(layout) && !instance.traits().due_dates) {
    return BadInput("the layout ", LayoutName(layout), " needs due dates, and there are none");
  }
  switch (layout) {
    case Layout::kTaillard:
      return absl::StrCat(
          "number of jobs, number of machines, initial seed, upper bound and lower bound :\n",
          Size(instance, " "), " 0 0 0\nprocessing times :\n", MachineRows(instance));
    case Layout::kPairs:
      return Pairs(instance);
    case Layout::kOrLibrary:
      return absl::StrCat("instance ", absl::StrReplaceAll(Printable(named.name), {{" ", "_"}}),
                          "\n+++++\nFlow shop, ", Size(instance, "x"), "\n", Pairs(instance),
                          "+++++\n");
    case Layout::kSsd:
      return absl::StrCat(Pairs(instance), "SSD\n", Setups(instance, true), Dates(instance));
    case Layout::kPlain:
      return absl::StrCat(Size(instance, "\n"), "\n", JobRows(instance),
                          instance.max_setup() > 0 ? Setups(instance, false) : "");
    case Layout::kPlainHybrid:
      return absl::StrCat(Size(instance, "\n"), "\n", MachineCounts(instance), JobRows(instance));
    case Layout::kPlainDue:
      return absl::StrCat(Size(instance, "\n"), "\n", DueDates(instance), JobRows(instance));
    case Layout::kPlainDueLast:
      return absl::StrCat(Size(instance, "\n"), "\n", JobRows(instance), DueDates(instance));
    case Layout::kJobRows:
      return absl::StrCat(Size(instance, " "), "\n", JobRows(instance));
    case Layout::kMachineRows:
      return absl::StrCat(Size(instance, " "), "\n", MachineRows(instance));
    case Layout::kJson:
      break;
  }
  return WriteJsonInstance(instance, named.name, named.names);
}

}  // namespace flowgrid
