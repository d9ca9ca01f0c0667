#include "common/formats/instance_reader.h"

#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "common/base/limits.h"
#include "common/formats/json_layout.h"
#include "common/formats/matrix_layouts.h"
#include "common/formats/other_shops.h"
#include "common/formats/pair_layouts.h"
#include "common/formats/rows.h"
#include "common/text/gzip.h"
#include "common/text/text_file.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// For a file that starts with "jobs machines": the shape of the rows tells what they are.
absl::StatusOr<Layout> DetectTableLayout(Rows rows) {
  const Rows header = rows;
  ASSIGN_OR_RETURN(const ShopSize size, rows.TakeSize());
  if (rows.done()) return rows.Error("the file ends before the processing times");
  if (!IsRowOfPairs(rows, size.stages) && StartsWithMachineCounts(rows, size)) rows.Advance();
  const int64_t length = std::ssize(rows.Words());
  // With twice as many jobs as machines, a machine's times can happen to look like pairs.
  const bool machine_shaped = length == size.jobs && rows.CountRemaining(size.jobs) == size.stages;
  Rows second = rows;
  second.Advance();
  if (IsRowOfPairs(rows, size.stages) &&
      (!machine_shaped || second.done() || IsRowOfPairs(second, size.stages))) {
    return Layout::kPairs;
  }
  if (length == size.jobs && length == size.stages && length > 1) {
    if (rows.turned()) return Layout::kMachineRows;
    return header.Error("with ", size.jobs, " jobs and ", size.stages,
                        " machines, the rows could be either; give the layout as job-rows or "
                        "machine-rows");
  }
  if (length == size.stages) return Layout::kJobRows;
  if (length == 2 * int64_t{size.stages} && !machine_shaped) return Layout::kPairs;
  if (length == size.jobs) return Layout::kMachineRows;
  return rows.Error("this row has ", Count(length, "value"), "; expected ", size.stages,
                    " (a job's times), ", size.jobs, " (a machine's times) or ", 2 * size.stages,
                    " (pairs of machine and time)");
}

bool StartsJson(const Rows& rows) { return rows.text()[0] == '{' || rows.text()[0] == '['; }

absl::StatusOr<Layout> DetectLayout(const Rows& rows) {
  if (!rows.NameAfterSize().empty()) return DetectTableLayout(rows);
  switch (rows.Numbers().size()) {
    case 1:
      return DetectPlainLayout(rows);
    case 2:
      return DetectTableLayout(rows);
    case 5:
      return Layout::kTaillard;
    default:
      break;
  }
  if (absl::StartsWithIgnoreCase(rows.text(), "number of jobs")) return Layout::kTaillard;
  Rows ahead = rows;
  while (!ahead.done() && ahead.Numbers().empty() && !StartsOrLibraryInstance(ahead)) {
    ahead.Advance();
  }
  if (StartsOrLibraryInstance(ahead)) return Layout::kOrLibrary;
  if (ahead.Numbers().size() == 5) return Layout::kTaillard;
  return rows.Error(
      "this is not an instance in a known layout: expected JSON, a table or the number of "
      "jobs, found ",
      Quoted(rows.text()));
}

absl::StatusOr<std::vector<NamedInstance>> Single(absl::StatusOr<NamedInstance> instance) {
  if (!instance.ok()) return instance.status();
  std::vector<NamedInstance> instances;
  instances.push_back(*std::move(instance));
  return instances;
}

absl::StatusOr<std::vector<NamedInstance>> Single(absl::StatusOr<Instance> instance,
                                                  const Rows& header) {
  if (!instance.ok()) return instance.status();
  return Single(NamedInstance{Printable(header.NameAfterSize()), *std::move(instance)});
}

absl::StatusOr<std::vector<NamedInstance>> ReadLayout(const Rows& rows, Layout layout) {
  switch (layout) {
    case Layout::kTaillard:
      return ReadTaillard(rows);
    case Layout::kOrLibrary:
      return ReadOrLibrary(rows);
    case Layout::kPairs:
    case Layout::kSsd:
      return Single(ReadPairs(rows), rows);
    case Layout::kJobRows:
    case Layout::kMachineRows:
      return StartsDataBlock(rows) ? ReadDataBlocks(rows, layout)
                                   : Single(ReadMatrix(rows, layout), rows);
    default:
      return Single(ReadPlain(rows, layout), rows);
  }
}

// The first block that is not square tells for all. Blocks named "data" have rows of jobs.
absl::StatusOr<Layout> DetectLayoutOfBlocks(const Rows& first) {
  for (Rows rows = first; !rows.done(); rows.Advance()) {
    if (!StartsDataBlock(rows)) continue;
    Rows block = rows;
    block.Advance();
    ASSIGN_OR_RETURN(const ShopSize size, block.TakeSize());
    if (size.jobs == size.stages) continue;
    return std::ssize(block.Words()) == size.jobs ? Layout::kMachineRows : Layout::kJobRows;
  }
  if (absl::StartsWith(first.text(), "data.")) return Layout::kJobRows;
  return first.Error(
      "with as many jobs as machines, the rows could be either; give the layout as job-rows or "
      "machine-rows");
}

absl::StatusOr<TextInstances> ReadRows(const Rows& rows, std::optional<Layout> layout) {
  absl::StatusOr<Layout> found = layout ? *layout : DetectLayout(rows);
  if (!found.ok() && StartsDataBlock(rows)) found = DetectLayoutOfBlocks(rows);
  RETURN_IF_ERROR(found.status());
  ASSIGN_OR_RETURN(std::vector<NamedInstance> instances, ReadLayout(rows, *found));
  return TextInstances{std::move(instances), *found, rows.turned()};
}

bool AllRowsHave(Rows rows, size_t length) {
  while (!rows.done() && rows.Numbers().size() == length) rows.Advance();
  return rows.done();
}

}  // namespace

absl::StatusOr<TextInstances> ReadTextInstances(absl::string_view text, absl::string_view file,
                                                std::optional<Layout> layout, bool may_turn) {
  std::string respaced;  // Tables copied from web pages have no-break spaces.
  if (absl::StrContains(text, "\u00a0")) {
    respaced = absl::StrReplaceAll(text, {{"\u00a0", " "}});
    text = respaced;
  }
  Rows rows(text, file);
  if (rows.done()) return rows.Error("the file is empty");
  if (layout ? layout == Layout::kJson : StartsJson(rows)) {
    ASSIGN_OR_RETURN(std::vector<NamedInstance> one, Single(ReadJsonInstance(text, file)));
    return TextInstances{std::move(one)};
  }
  absl::StatusOr<TextInstances> read = ReadRows(rows, layout);
  if (read.ok()) return read;
  RETURN_IF_ERROR(CheckForOtherShops(rows));
  if (!may_turn) return read;
  rows.TurnSizes();
  absl::StatusOr<TextInstances> turned = ReadRows(rows, layout);
  return turned.ok() ? std::move(turned) : std::move(read);
}

absl::StatusOr<std::vector<NamedInstance>> ReadInstances(absl::string_view text,
                                                         absl::string_view file,
                                                         std::optional<Layout> layout) {
  ASSIGN_OR_RETURN(TextInstances read, ReadTextInstances(text, file, layout, false));
  return std::move(read.instances);
}

bool ClaimsTextLayout(Rows rows) {
  if (rows.done() || StartsJson(rows) || StartsDataBlock(rows) || !rows.NameAfterSize().empty() ||
      absl::StartsWithIgnoreCase(rows.text(), "number of jobs, number of machines")) {
    return true;
  }
  const std::vector<double> first = rows.Numbers();
  if (first.size() == 1) return true;
  // A table of two columns is no damaged matrix, unless its first row could be such a size.
  if (first.size() == 2)
    return first[0] > 1 && (first[0] == 2 || first[1] == 2 || !AllRowsHave(rows, 2));
  while (!rows.done() && rows.Numbers().empty() && !StartsOrLibraryInstance(rows)) rows.Advance();
  if (StartsOrLibraryInstance(rows)) return true;
  // Taillard's third number is a seed.
  constexpr double kLeastSeed = 1e5;
  return rows.Numbers().size() == 5 && rows.Numbers()[2] > kLeastSeed;
}

absl::StatusOr<Instance> ReadInstanceDocument(std::string bytes, absl::string_view name) {
  ASSIGN_OR_RETURN(const std::string text,
                   DecodeText(std::move(bytes), name, kMaxInstanceFileBytes));
  ASSIGN_OR_RETURN(std::vector<NamedInstance> instances, ReadInstances(text, name));
  if (instances.size() != 1) {
    return BadInput(name, ": the document holds ", instances.size(), " instances instead of one");
  }
  return std::move(instances[0].instance);
}

std::string PackInstanceDocument(const Instance& instance) {
  return Gzip(WriteJsonInstance(instance, ""));
}

}  // namespace flowgrid
