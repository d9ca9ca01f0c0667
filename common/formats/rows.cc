#include "common/formats/rows.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "common/base/limits.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr size_t kMostWords = kMaxJobs + 1;

// Takes the next word off `row`; empty at its end.
absl::string_view TakeWord(absl::string_view& row) {
  const char* const limit = row.data() + row.size();
  const auto is_space = [](char letter) { return absl::ascii_isspace(letter); };
  const char* const begin = std::find_if_not(row.data(), limit, is_space);
  const char* const end = std::find_if(begin, limit, is_space);
  row = absl::string_view(end, limit - end);
  return {begin, static_cast<size_t>(end - begin)};
}

}  // namespace

Rows::Rows(absl::string_view text, absl::string_view file) : file_(file), rest_(text) { Advance(); }

void Rows::Advance() {
  while (!rest_.empty()) {
    const absl::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), line.size() + 1));
    ++lines_taken_;
    row_ = absl::StripAsciiWhitespace(line);
    if (!row_.empty() && row_[0] != '#') {
      line_ = lines_taken_;
      return;
    }
  }
  row_ = {};
}

std::vector<absl::string_view> Rows::Words() const {
  std::vector<absl::string_view> words;
  for (absl::string_view rest = row_; !rest.empty() && words.size() < kMostWords;) {
    words.push_back(TakeWord(rest));
  }
  return words;
}

std::vector<double> Rows::Numbers() const {
  std::vector<double> numbers;
  for (const absl::string_view word : Words()) {
    const auto number = ParseNumber(word);
    if (!number) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

int64_t Rows::CountRemaining(int64_t most) const {
  int64_t count = 0;
  for (Rows ahead = *this; !ahead.done() && count < most; ahead.Advance()) ++count;
  return count;
}

absl::StatusOr<ShopSize> Rows::TakeSize(int extra) {
  if (done()) return Error("the file ends before the numbers of jobs and machines");
  const std::vector<absl::string_view> words = Words();
  const bool shaped = !NameAfterSize().empty() ||
                      (words.size() >= 2 && std::ssize(Numbers()) == std::ssize(words) &&
                       std::ssize(words) <= 2 + extra);
  const auto jobs = shaped ? ParseInteger(words[turned_ ? 1 : 0]) : std::nullopt;
  const auto stages = shaped ? ParseInteger(words[turned_ ? 0 : 1]) : std::nullopt;
  if (!jobs || !stages) {
    return Error("expected the numbers of jobs and machines, found ", Quoted(row_));
  }
  if (const absl::Status size = CheckShopSize(*jobs, *stages, false); !size.ok()) {
    return Error(size.message());
  }
  Advance();
  return ShopSize{static_cast<int>(*jobs), static_cast<int>(*stages)};
}

absl::string_view Rows::NameAfterSize() const {
  absl::string_view rest = row_;
  const bool sized = ParseInteger(TakeWord(rest)) && ParseInteger(TakeWord(rest));
  const absl::string_view name = TakeWord(rest);
  const bool wordy =
      std::ranges::any_of(name, [](char letter) { return absl::ascii_isalpha(letter); });
  return sized && wordy && rest.empty() && !ParseNumber(name) ? name : "";
}

absl::StatusOr<int64_t> Rows::TakeCount(absl::string_view what) {
  if (done()) return Error("the file ends before the number of ", what);
  const auto count = ParseInteger(row_);
  if (!count) return Error("expected the number of ", what, ", found ", Quoted(row_));
  Advance();
  return *count;
}

bool Rows::SplitTouchingColumns(int columns) {
  std::vector<double> values;
  for (absl::string_view word : Words()) {
    while (!word.empty()) {
      const absl::string_view piece = word.substr(0, (word.size() + 2) % 3 + 1);
      const auto value = ParseNumber(piece);
      if (!value || (piece.size() > 1 && piece[0] == '0')) return false;
      values.push_back(*value);
      word.remove_prefix(piece.size());
    }
  }
  if (std::ssize(values) != columns) return false;
  values_ = std::move(values);
  return true;
}

absl::StatusOr<std::span<const double>> Rows::Read(int columns, absl::string_view what, int index,
                                                   int count) {
  const bool at_caption = !done() && !absl::ascii_isdigit(row_[0]) && Words().size() == 1 &&
                          Numbers().empty() && columns > 1;
  if (done() || at_caption) return Error(what, " ends after ", index, " of ", Count(count, "row"));
  values_.clear();
  for (absl::string_view rest = row_; !rest.empty() && values_.size() < kMostWords;) {
    const absl::string_view word = TakeWord(rest);
    const auto value = ParseNumber(word);
    if (!value) {
      return Error(Quoted(word), " in row ", index + 1, " of ", what, " is not a number");
    }
    values_.push_back(*value);
  }
  if (std::ssize(values_) != columns && !(touching_columns_ && SplitTouchingColumns(columns))) {
    return Error("row ", index + 1, " of ", what, " has ", Count(std::ssize(values_), "value"),
                 " instead of ", columns);
  }
  return std::span<const double>(values_);
}

absl::StatusOr<std::span<const double>> Rows::TakeTimes(int columns, absl::string_view what,
                                                        int index, int count) {
  ASSIGN_OR_RETURN(const auto times, Read(columns, what, index, count));
  for (const double time : times) {
    if (TimeFault(time) != nullptr) return CheckTime(time, what);
  }
  Advance();
  return times;
}

absl::Status Rows::TakeSetups(int stage, ShopSize size, PackedNumbers* setups) {
  if (const absl::Status fits = CheckShopSize(size.jobs, size.stages, true); !fits.ok()) {
    return Error(fits.message());
  }
  const std::string what = absl::StrCat("the setup matrix of machine ", stage + 1);
  for (int previous = 0; previous < size.jobs; ++previous) {
    ASSIGN_OR_RETURN(const auto times, TakeTimes(size.jobs, what, previous, size.jobs));
    for (const double time : times) setups->push_back(time);
  }
  return absl::OkStatus();
}

absl::Status Rows::CheckTime(double value, absl::string_view what) const {
  const char* fault = TimeFault(value);
  if (fault == nullptr) return absl::OkStatus();
  return Error("the time ", FormatNumber(value), " in ", what, " ", fault);
}

absl::Status Rows::ExpectEnd(absl::string_view after) const {
  if (done()) return absl::OkStatus();
  return Error("expected the end of the file after ", after, ", found ", Quoted(row_));
}

absl::StatusOr<Instance> Rows::Finish(InstanceData data) const {
  return At(absl::StrCat(file_, ":", line_), Instance::Create(std::move(data)));
}

InstanceData EmptyShop(ShopSize size) {
  InstanceData data;
  data.stages.resize(size.stages);
  for (StageData& stage : data.stages) stage.processing.resize(size.jobs);
  return data;
}

}  // namespace flowgrid
