#include "common/formats/pair_layouts.h"

#include <utility>

#include "absl/strings/match.h"
#include "common/base/limits.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr char kTableOfPairs[] = "the table of machines and times";

absl::StatusOr<InstanceData> TakePairs(Rows& rows, ShopSize size) {
  InstanceData data = EmptyShop(size);
  for (int job = 0; job < size.jobs; ++job) {
    ASSIGN_OR_RETURN(const auto pairs, rows.Read(2 * size.stages, kTableOfPairs, job, size.jobs));
    RETURN_IF_ERROR(CheckMachineOrder(rows, pairs));
    for (int stage = 0; stage < size.stages; ++stage) {
      RETURN_IF_ERROR(rows.CheckTime(pairs[2 * stage + 1], kTableOfPairs));
      data.stages[stage].processing[job] = pairs[2 * stage + 1];
    }
    rows.Advance();
  }
  return data;
}

bool TakeHeading(Rows& rows, absl::string_view heading) {
  if (!absl::EqualsIgnoreCase(rows.text(), heading)) return false;
  rows.Advance();
  return true;
}

absl::Status TakeSetupSection(Rows& rows, ShopSize size, InstanceData& data) {
  for (int stage = 0; stage < size.stages; ++stage) {
    const std::string heading = absl::StrCat("M", stage);
    if (!TakeHeading(rows, heading)) {
      return rows.Error("expected the line ", heading, " before the setup matrix of machine ",
                        stage + 1, ", found ",
                        rows.done() ? "the end of the file" : Quoted(rows.text()));
    }
    RETURN_IF_ERROR(rows.TakeSetups(stage, size, &data.stages[stage].setup));
  }
  return absl::OkStatus();
}

// Passes over lines such as "LB 170" and "LBCmax: 170".
void SkipBounds(Rows& rows) {
  while (absl::StartsWithIgnoreCase(rows.text(), "LB") ||
         absl::StartsWithIgnoreCase(rows.text(), "UB")) {
    const absl::string_view text = rows.text();
    if (rows.Words().size() > 3 || !ParseNumber(text.substr(text.find_last_of(" \t:=") + 1)))
      return;
    rows.Advance();
  }
}

// A row is "release due -1 weight", with -1 for none.
absl::Status TakeDateSection(Rows& rows, ShopSize size, InstanceData& data) {
  constexpr char kSection[] = "the Reldue section";
  for (int job = 0; job < size.jobs; ++job) {
    ASSIGN_OR_RETURN(const auto row, rows.Read(4, kSection, job, size.jobs));
    data.release.push_back(row[0] == -1 ? 0 : row[0]);
    RETURN_IF_ERROR(rows.CheckTime(data.release.back(), kSection));
    if (job > 0 && (row[1] == -1) != data.due.empty()) {
      return rows.Error("some jobs have a due date and others have none");
    }
    if (row[1] != -1) {
      RETURN_IF_ERROR(rows.CheckTime(row[1], kSection));
      data.due.push_back(row[1]);
    }
    data.weight.push_back(TimeFault(row[3]) == nullptr ? row[3] : 1);
    rows.Advance();
  }
  return absl::OkStatus();
}

}  // namespace

// Machines count from 0 in the benchmarks, and from 1 in some copies.
absl::Status CheckMachineOrder(const Rows& rows, std::span<const double> pairs) {
  const double first = pairs[0] == 1 ? 1 : 0;
  for (size_t stage = 0; 2 * stage < pairs.size(); ++stage) {
    const double expected = first + static_cast<double>(stage);
    if (pairs[2 * stage] != expected) {
      return rows.Error("expected machine ", FormatNumber(expected), ", found ",
                        FormatNumber(pairs[2 * stage]),
                        "; in a flow shop every job visits the machines in the same order");
    }
  }
  return absl::OkStatus();
}

bool IsRowOfPairs(Rows rows, int stages) {
  rows.AllowTouchingColumns();
  const auto pairs = rows.Read(2 * stages, kTableOfPairs, 0, 1);
  return pairs.ok() && CheckMachineOrder(rows, *pairs).ok();
}

absl::StatusOr<Instance> ReadPairs(Rows rows) {
  ASSIGN_OR_RETURN(const ShopSize size, rows.TakeSize());
  rows.AllowTouchingColumns();
  ASSIGN_OR_RETURN(InstanceData data, TakePairs(rows, size));
  absl::string_view last = kTableOfPairs;
  SkipBounds(rows);
  if (TakeHeading(rows, "SSD")) {
    RETURN_IF_ERROR(TakeSetupSection(rows, size, data));
    last = "the last setup matrix";
  }
  SkipBounds(rows);
  if (TakeHeading(rows, "Reldue")) {
    RETURN_IF_ERROR(TakeDateSection(rows, size, data));
    last = "the Reldue section";
  }
  SkipBounds(rows);
  RETURN_IF_ERROR(rows.ExpectEnd(last));
  return rows.Finish(std::move(data));
}

bool StartsOrLibraryInstance(const Rows& rows) {
  if (!absl::StartsWithIgnoreCase(rows.text(), "instance")) return false;
  const std::vector<absl::string_view> words = rows.Words();
  return words.size() == 2 && absl::EqualsIgnoreCase(words[0], "instance");
}

absl::StatusOr<std::vector<NamedInstance>> ReadOrLibrary(Rows rows) {
  while (!rows.done() && !StartsOrLibraryInstance(rows)) rows.Advance();
  if (rows.done()) return rows.Error("there is no line \"instance NAME\"");
  std::vector<NamedInstance> instances;
  while (!rows.done()) {
    std::string name(rows.Words()[1]);
    do {
      rows.Advance();  // Past the rules and the description.
    } while (!rows.done() && rows.Numbers().empty() && !StartsOrLibraryInstance(rows));
    ASSIGN_OR_RETURN(const ShopSize size, rows.TakeSize());
    ASSIGN_OR_RETURN(InstanceData data, TakePairs(rows, size));
    for (; !rows.done() && !StartsOrLibraryInstance(rows); rows.Advance()) {
      if (!rows.Numbers().empty()) {
        return rows.Error("instance ", Quoted(name), " has more rows than its ",
                          Count(size.jobs, "job"));
      }
    }
    ASSIGN_OR_RETURN(Instance instance, rows.Finish(std::move(data)));
    instances.push_back({std::move(name), std::move(instance)});
    if (std::ssize(instances) > kMaxInstancesPerGrid) {
      return rows.Error("the file holds more than ", kMaxInstancesPerGrid, " instances");
    }
  }
  return instances;
}

}  // namespace flowgrid
