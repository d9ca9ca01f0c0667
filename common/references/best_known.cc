#include "common/references/best_known.h"

#include <map>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/shop/digest.h"
#include "common/text/csv.h"
#include "common/text/numbers.h"

namespace flowgrid {
namespace {

// A set starts with lines "problem SHOP OBJECTIVE", and lines "source TEXT" or, for proved optima,
// "proof TEXT". Then each instance has a line: the start of its digest, its name, and a value for
// each problem. The letter after a value is its source, counted from "a".
// A compiler need not accept a literal of over 65,536 characters, so each set has its own file.
constexpr const char* kBenchmarkSets[] = {
#include "common/references/ruiz.txt.inc"
    ,
#include "common/references/taillard.txt.inc"
    ,
#include "common/references/vallada.txt.inc"
    ,
#include "common/references/vrf.txt.inc"
};

constexpr char kOwnRecords[] =
#include "docs/records.csv.inc"
    ;

constexpr size_t kDigestDigits = 16;

using KnownValues = std::map<std::pair<std::string, Problem>, BestKnown>;
using OwnRecords = std::map<std::pair<std::string, Problem>, double>;

// The columns are instance, best_known, value, sequence and objective, in the permutation shop.
OwnRecords ReadOwnRecords() {
  const auto is_header = [](const std::vector<std::string>& names) { return names.size() == 5; };
  const CsvTable table = *CsvTable::Parse(kOwnRecords, "records.csv", is_header, "five columns");
  OwnRecords records;
  for (const auto& [line, cells] : table.rows())
    records[{cells[0], {.objective = *ParseWord<Objective>(cells[4])}}] = std::stod(cells[2]);
  return records;
}

void ReadBenchmarkSet(absl::string_view text, const OwnRecords& records, KnownValues& values) {
  std::vector<Problem> problems;
  std::vector<BestKnown> sources;
  for (const absl::string_view line : absl::StrSplit(text, '\n', absl::SkipEmpty())) {
    const std::vector<std::string> words = absl::StrSplit(line, ' ');
    if (words[0] == "problem") {
      problems.push_back({*ParseWord<Shop>(words[1]), *ParseWord<Objective>(words[2])});
    } else if (words[0] == "source" || words[0] == "proof") {
      sources.push_back(
          {"", 0, std::string(line.substr(words[0].size() + 1)), words[0] == "proof"});
    } else {
      for (size_t i = 0; i < problems.size(); ++i) {
        BestKnown known = sources[words[i + 2].back() - 'a'];
        known.instance = words[1];
        known.value = std::stoi(words[i + 2]);
        if (const auto own = records.find({known.instance, problems[i]}); own != records.end())
          known.own_record = own->second;
        values[{words[0], problems[i]}] = std::move(known);
      }
    }
  }
}

const KnownValues& AllKnownValues() {
  static const KnownValues* const kValues = [] {
    auto* values = new KnownValues;
    const OwnRecords records = ReadOwnRecords();
    for (const char* set : kBenchmarkSets) ReadBenchmarkSet(set, records, *values);
    return values;
  }();
  return *kValues;
}

}  // namespace

std::optional<BestKnown> FindBestKnown(const std::string& digest, const Problem& problem) {
  const KnownValues& values = AllKnownValues();
  const auto found = values.find({DigestWithoutWeights(digest).substr(0, kDigestDigits), problem});
  return found == values.end() ? std::nullopt : std::optional(found->second);
}

std::optional<BestKnown> FindBestKnown(const Instance& instance, const Problem& problem) {
  return FindBestKnown(problem.parts().needs_due_dates() ? InstanceDigest(instance)
                                                         : DigestWithoutDueDates(instance),
                       problem);
}

std::optional<BestKnown> FindBestKnown(const std::string& digest,
                                       const std::string& digest_without_due_dates,
                                       const Problem& problem) {
  const bool as_it_is = digest_without_due_dates.empty() || problem.parts().needs_due_dates();
  return FindBestKnown(as_it_is ? digest : digest_without_due_dates, problem);
}

std::string DigestWithoutDueDates(const Instance& instance) {
  if (!instance.traits().due_dates) return InstanceDigest(instance);
  return InstanceDigest(*Instance::Create({instance.data().stages, instance.data().release, {}}));
}

std::string Describe(const BestKnown& known) {
  return absl::StrCat(FormatNumber(known.value), " (", known.instance, ", ",
                      known.proved ? "proved optimal by " : "", known.source, ")");
}

bool IsNewRecord(double value, const BestKnown& known) {
  return !known.proved && value < known.own_record.value_or(known.value);
}

std::string RecordNotice(double value, const BestKnown& known) {
  if (value >= known.value) return "";
  const std::string below =
      absl::StrCat(FormatNumber(value), " is below the best-known value, ", Describe(known));
  if (known.proved) return below + "; one of the two is wrong, so please report it";
  if (!known.own_record) return "a new record: " + below;
  const std::string own = FormatNumber(*known.own_record);
  return IsNewRecord(value, known)
             ? absl::StrCat("a new record: ", below, ", and below flowgrid's own record, ", own)
             : absl::StrCat(below, ", but no new record: flowgrid has reached ", own, " before");
}

}  // namespace flowgrid
