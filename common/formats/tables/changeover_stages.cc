#include "common/formats/tables/changeover_stages.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/formats/tables/label.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr size_t kMostStagesNamed = 8;

std::string Spaced(absl::string_view text) {
  return absl::StrCat(" ", absl::StrJoin(LabelWords(text), " "), " ");
}

// The stage with the longest name that is part of the title.
std::optional<int> StageNamedIn(const std::string& title, const ShopDraft& draft) {
  std::optional<int> found;
  size_t longest = 0;
  for (int stage = 0; stage < std::ssize(draft.names.stages); ++stage) {
    const Label label = ReadLabel(draft.names.stages[stage]);
    const std::string& full = draft.names.stages[stage];
    const std::string name = Spaced(label.unit ? full.substr(0, full.find_last_of("([_")) : full);
    if (!label.stem.empty() && name.size() > longest && absl::StrContains(Spaced(title), name)) {
      found = stage;
      longest = name.size();
    }
  }
  return found;
}

// "Paint changeovers" and "Filling" resemble the stages Painting and Filler.
bool ResemblesStage(const std::string& text, const std::string& stage) {
  constexpr ptrdiff_t kShortestStem = 4;
  constexpr ptrdiff_t kLongestEnding = 3;
  const Label label = ReadLabel(stage);
  if (label.numbered) return !label.stem.empty() && absl::StrContains(Spaced(text), Spaced(stage));
  for (const std::string& own : LabelWords(label.stem)) {
    const Meaning meaning = ReadLabel(own).meaning;
    if (meaning != Meaning::kProcess && meaning != Meaning::kUnknown) continue;
    for (const std::string& word : LabelWords(text)) {
      const ptrdiff_t shared = std::ranges::mismatch(own, word).in1 - own.begin();
      if (shared >= kShortestStem &&
          std::max(std::ssize(own), std::ssize(word)) <= shared + kLongestEnding)
        return true;
    }
  }
  return false;
}

// The number in a title such as "Setup M2" or "stage 2".
std::optional<int64_t> StageNumberIn(const std::string& title) {
  const std::vector<std::string> words = LabelWords(title);
  for (size_t i = 1; i < words.size(); ++i) {
    const Label label = ReadLabel(words[i - 1] + " " + words[i]);
    if (label.meaning == Meaning::kStage && label.number) return ParseInteger(words[i]);
  }
  return std::nullopt;
}

// Like "Changeovers", or "Setup times for all".
bool IsGeneral(const std::string& title) {
  return std::ranges::all_of(LabelWords(title), [](const std::string& word) {
    const Label label = ReadLabel(word);
    return label.meaning == Meaning::kChangeover || label.meaning == Meaning::kDuration ||
           word == "for" || word == "all" || word == "default";
  });
}

class StageMatcher {
 public:
  explicit StageMatcher(const ShopDraft& draft)
      : draft_(draft), tables_(draft.data.stages.size()) {}

  absl::StatusOr<std::vector<const ChangeoverTable*>> Match(
      const std::vector<std::pair<ChangeoverTable, std::string>>& given) && {
    counts_from_zero_ = std::ranges::any_of(
        given, [](const auto& entry) { return StageNumberIn(entry.first.title) == 0; });
    std::vector<const ChangeoverTable*> general;
    bool declared = false;
    for (const auto& [table, chosen] : given) {
      declared |= chosen == "all";
      ASSIGN_OR_RETURN(const std::optional<int> stage, StageOf(table, chosen));
      if (!stage) {
        general.push_back(&table);
      } else if (std::exchange(tables_[*stage], &table) != nullptr) {
        return BadInput(table.sheet->Place(), ": stage ", draft_.names.Stage(*stage),
                        " already has a table of changeovers", kAdvice);
      }
    }
    if (general.size() == 1 && (given.size() == 1 || declared || IsGeneral(general[0]->title))) {
      std::ranges::replace(tables_, nullptr, general[0]);
    } else if (general.size() == given.size() && general.size() == tables_.size()) {
      return InOrder(std::move(general));
    } else if (!general.empty()) {
      return BadInput(general[0]->sheet->Place(), ": there are ", given.size(),
                      " tables of changeovers for ", Count(std::ssize(tables_), "stage"),
                      ", and the name of this one does not tell its stage", kAdvice);
    }
    return std::move(tables_);
  }

 private:
  static constexpr char kAdvice[] =
      "; name each sheet or file after its stage, or give --setup-table STAGE=FILE for each";

  absl::StatusOr<std::optional<int>> StageOf(const ChangeoverTable& table,
                                             const std::string& chosen) const {
    if (chosen == "all") return std::nullopt;
    const std::string& title = chosen.empty() ? table.title : chosen;
    if (const std::optional<int> named = StageNamedIn(title, draft_)) return named;
    std::optional<int64_t> number = ParseInteger(chosen);
    if (!number) number = StageNumberIn(title);
    if (!number && chosen.empty()) return StageHintedAt(table);
    if (const std::optional<int> stage =
            number ? StageNumbered(*number, ParseInteger(chosen).has_value()) : std::nullopt) {
      return stage;
    }
    return BadInput(table.sheet->Place(), ": there is no stage ", Quoted(title),
                    "; give its name, or a number from 1 to ", tables_.size(),
                    ", as in --setup-table 1=FILE");
  }

  // For a table whose name has no stage in it.
  absl::StatusOr<std::optional<int>> StageHintedAt(const ChangeoverTable& table) const {
    const std::string text = table.title + "; " + table.caption;
    std::vector<int> hinted;
    for (int stage = 0; stage < std::ssize(draft_.names.stages); ++stage) {
      if (ResemblesStage(text, draft_.names.stages[stage])) hinted.push_back(stage);
    }
    if (hinted.empty() || hinted.size() == tables_.size()) return std::nullopt;
    if (hinted.size() == 1 && StageNamedIn(table.caption, draft_) == hinted[0]) return hinted[0];
    const Sheet& sheet = *table.sheet;
    const std::string source = sheet.name.empty() ? sheet.file : sheet.file + "#" + sheet.name;
    return BadInput(sheet.Place(), ": these changeovers may be for ", StagesNamed(draft_, hinted),
                    " alone; give --setup-table ", Quoted(absl::StrCat(hinted[0] + 1, "=", source)),
                    " if so, or --setup-table ", Quoted("all=" + source));
  }

  // "M2" is the stage named "Machine 2", wherever that stands.
  std::optional<int> StageNumbered(int64_t number, bool is_position) const {
    bool own_numbers = false;
    for (int stage = 0; !is_position && stage < std::ssize(draft_.names.stages); ++stage) {
      const Label label = ReadLabel(draft_.names.stages[stage]);
      if (!label.number || (label.meaning != Meaning::kStage && !label.stem.empty())) continue;
      if (label.number == number) return stage;
      own_numbers = true;
    }
    if (is_position || !counts_from_zero_) --number;
    if (own_numbers || number < 0 || number >= std::ssize(tables_)) return std::nullopt;
    return static_cast<int>(number);
  }

  // By the numbers in their titles, or else as they come. Other words may be misspelt stages.
  absl::StatusOr<std::vector<const ChangeoverTable*>> InOrder(
      std::vector<const ChangeoverTable*> tables) const {
    const auto number = [](const ChangeoverTable* table) { return ReadLabel(table->title).number; };
    if (std::ranges::all_of(tables, [&](const auto* table) { return number(table).has_value(); })) {
      std::ranges::stable_sort(tables, {}, number);
    } else if (!tables[0]->sheet->name.empty() && !draft_.names.stages.empty()) {
      return BadInput(tables[0]->sheet->Place(),
                      ": the name of this table of changeovers does not tell its stage", kAdvice);
    }
    return tables;
  }

  const ShopDraft& draft_;
  std::vector<const ChangeoverTable*> tables_;
  bool counts_from_zero_ = false;
};

}  // namespace

std::string StagesNamed(const ShopDraft& draft, const std::vector<int>& stages) {
  if (stages.size() == draft.data.stages.size()) return "all stages";
  std::vector<std::string> names;
  for (const int stage : stages) names.push_back(draft.names.Stage(stage));
  return (stages.size() > 1 ? "stages " : "stage ") + ListOf(names, "and", kMostStagesNamed);
}

absl::StatusOr<std::vector<const ChangeoverTable*>> MatchStages(
    const std::vector<std::pair<ChangeoverTable, std::string>>& given, const ShopDraft& draft) {
  return StageMatcher(draft).Match(given);
}

}  // namespace flowgrid
