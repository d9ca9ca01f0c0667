#include "common/formats/written_sequence.h"

#include <algorithm>
#include <map>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/formats/tables/label.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr char kBetweenJobs[] = " ,;|>-[](){}<\"'";

bool IsEveryJobOnce(Sequence sequence, int jobs) {
  std::ranges::sort(sequence);
  return std::ssize(sequence) == jobs && sequence.front() == 0 && sequence.back() == jobs - 1 &&
         std::ranges::adjacent_find(sequence) == sequence.end();
}

std::string WithPlainArrows(absl::string_view text) {
  return absl::StrReplaceAll(text, {{"->", ">"},
                                    {"=>", ">"},
                                    {"→", ">"},
                                    {"⇒", ">"},
                                    {"–", "-"},
                                    {"—", "-"},
                                    {"\n", " "},
                                    {"\r", " "},
                                    {"\t", " "}});
}

// Names may hold spaces, commas and dashes themselves, so the longest that fits is taken.
absl::StatusOr<Sequence> SequenceOfNames(absl::string_view written, int jobs,
                                         const ShopNames& names) {
  std::map<std::string, int> known;
  std::vector<std::string> spellings;
  for (int job = 0; job < jobs; ++job) {
    spellings.push_back(names.Job(job));
    const auto [entry, added] = known.emplace(Folded(WithPlainArrows(names.Job(job))), job);
    if (!added) entry->second = -1;
  }
  const std::string text = Folded(WithPlainArrows(written));
  const auto is_gap = [&text](size_t at) {
    return at == text.size() || absl::StrContains(kBetweenJobs, text[at]);
  };
  Sequence sequence;
  for (size_t start = 0; start < text.size();) {
    size_t end = std::min(text.size(), start + 2 * kMaxNameBytes);
    while (end > start && !(is_gap(end) && known.contains(text.substr(start, end - start)))) --end;
    if (end > start) {
      const std::string name = text.substr(start, end - start);
      if (known[name] < 0)
        return BadInput("several jobs are named ", Quoted(name),
                        "; give the jobs by their positions");
      sequence.push_back(known[name]);
    } else if (!is_gap(start)) {
      const std::string word = text.substr(start, text.find_first_of(",;>]", start) - start);
      return BadInput(Quoted(word), " in the sequence is not the name of a job",
                      Suggest(word, spellings));
    }
    start = std::max(end, start + 1);
  }
  return sequence;
}

struct WrittenNumbers {
  std::vector<int64_t> numbers;
  bool prefixed = false;  // As in J1 or Job 1.
};

absl::StatusOr<WrittenNumbers> NumbersOfSequence(absl::string_view written) {
  std::string text = WithPlainArrows(written);
  // A dash that no job stands before is a minus sign.
  for (size_t i = 1; i < text.size(); ++i) {
    const bool spaced = i + 1 == text.size() || !absl::ascii_isdigit(text[i + 1]);
    if (text[i] == '-' && (absl::ascii_isdigit(text[i - 1]) || spaced)) text[i] = ' ';
  }
  WrittenNumbers read;
  for (const absl::string_view word :
       absl::StrSplit(text, absl::ByAnyChar(" ,;|>[](){}<\"'"), absl::SkipEmpty())) {
    const size_t digit = std::min(word.find_first_of("0123456789"), word.size());
    const bool prefixed =
        digit > 0 && ReadLabel(absl::StrCat(word.substr(0, digit), "1")).meaning == Meaning::kJob;
    read.prefixed |= prefixed;
    if (prefixed && digit == word.size()) continue;
    const std::optional<int64_t> number = ParseInteger(word.substr(prefixed ? digit : 0));
    if (!number || *number < 0) {
      return BadInput(Quoted(word), " in the sequence is not a job number; jobs count from 1");
    }
    read.numbers.push_back(*number);
  }
  return read;
}

absl::StatusOr<WrittenSequence> SequenceOfPositions(const std::vector<int64_t>& numbers, int jobs) {
  const bool from_zero = std::ranges::count(numbers, 0) > 0;
  WrittenSequence read;
  for (const int64_t number : numbers) {
    if (number > kMaxJobs)
      return BadInput("\"", number, "\" in the sequence is not a job number; jobs count from 1");
    read.sequence.push_back(static_cast<int>(number) - !from_zero);
  }
  if (!from_zero) return read;
  if (!IsEveryJobOnce(read.sequence, jobs)) {
    return BadInput(
        "\"0\" in the sequence is not a job number; jobs count from 1, unless the sequence has "
        "each of 0 to ",
        jobs - 1, " once");
  }
  read.note = "the sequence counts jobs from 0, and the output from 1";
  return read;
}

// By the numbers in names such as "Job 7". Empty unless that gives every job once.
Sequence SequenceOfNumbersInNames(const std::vector<int64_t>& numbers, const ShopNames& names) {
  std::map<int64_t, int> jobs;
  for (int job = 0; job < std::ssize(names.jobs); ++job) {
    jobs[ReadLabel(names.Job(job)).number.value_or(-1)] = job;
  }
  Sequence sequence;
  for (const int64_t number : numbers) {
    if (jobs.contains(number)) sequence.push_back(jobs[number]);
  }
  const bool whole = sequence.size() == numbers.size() &&
                     IsEveryJobOnce(sequence, static_cast<int>(names.jobs.size()));
  return whole ? sequence : Sequence();
}

}  // namespace

absl::StatusOr<WrittenSequence> ReadWrittenSequence(absl::string_view text, int jobs,
                                                    const ShopNames& names,
                                                    std::optional<JobsBy> by) {
  const absl::StatusOr<WrittenNumbers> numbers = NumbersOfSequence(text);
  absl::StatusOr<WrittenSequence> by_position =
      numbers.ok() ? SequenceOfPositions(numbers->numbers, jobs) : numbers.status();
  if (names.jobs.empty() || by == JobsBy::kPosition) return by_position;

  absl::StatusOr<Sequence> by_name = SequenceOfNames(text, jobs, names);
  const bool spelled_out = by_name.ok();
  if (!spelled_out && numbers.ok()) {
    if (Sequence found = SequenceOfNumbersInNames(numbers->numbers, names); !found.empty())
      by_name = std::move(found);
  }
  const bool positions_fit = !by && by_position.ok() && IsEveryJobOnce(by_position->sequence, jobs);
  if (!by_name.ok()) {
    if (!by && by_position.ok()) return by_position;
    return by_name.status();
  }
  if (!positions_fit || *by_name == by_position->sequence || numbers->prefixed) {
    return WrittenSequence{*std::move(by_name)};
  }
  if (!IsEveryJobOnce(*by_name, jobs)) return by_position;
  if (spelled_out) {
    return BadInput(
        "the jobs have numbers as names, so the sequence could give their names or their positions "
        "in the file; say which, with --jobs-by name or --jobs-by position");
  }
  by_position->note = absl::StrCat("the sequence gives positions in the file, so it starts with ",
                                   Quoted(names.Job(by_position->sequence[0])),
                                   "; for the numbers in the names, give --jobs-by name");
  return by_position;
}

}  // namespace flowgrid
