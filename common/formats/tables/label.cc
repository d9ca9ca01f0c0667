#include "common/formats/tables/label.h"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <set>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr size_t kLongestLabel = 200;
constexpr size_t kLongestPhrase = 4;

std::string WithoutAccents(absl::string_view text) {
  utf8proc_uint8_t* mapped = nullptr;
  const utf8proc_ssize_t length = utf8proc_map(
      reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &mapped,
      static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD |
                                     UTF8PROC_LUMP | UTF8PROC_STRIPMARK));
  if (length < 0) return std::string(text);
  std::string plain(reinterpret_cast<const char*>(mapped), length);
  std::free(mapped);
  return plain;
}

// The scripts from U+3000 on put no spaces between words.
bool IsUnspaced(absl::string_view word) { return static_cast<uint8_t>(word[0]) >= 0xe3; }

class Dictionary {
 public:
  static const Dictionary& Get() {
    static const auto* const kDictionary = new Dictionary();
    return *kDictionary;
  }

  Meaning Exactly(const std::string& words) const {
    const auto found = whole_.find(words);
    return found == whole_.end() ? Meaning::kUnknown : found->second;
  }

  Meaning OfWord(const std::string& word) const {
    if (const Meaning meaning = Exactly(word); meaning != Meaning::kUnknown) return meaning;
    for (const Stem& stem : stems_) {
      if (stem.open_start && stem.open_end ? absl::StrContains(word, stem.letters)
          : stem.open_end                  ? absl::StartsWith(word, stem.letters)
                                           : absl::EndsWith(word, stem.letters)) {
        return stem.meaning;
      }
    }
    return Meaning::kUnknown;
  }

  bool Lists(const std::string& word, Meaning meaning) const {
    return listed_.contains({meaning, word});
  }

  const UnitWords* Unit(const std::string& word) const {
    const auto found = units_.find(word);
    return found == units_.end() ? nullptr : found->second;
  }

 private:
  struct Stem {
    std::string letters;
    bool open_start, open_end;
    Meaning meaning;
  };

  Dictionary() {
    for (const WordList& list : Vocabulary()) {
      for (const absl::string_view word : absl::StrSplit(list.words, ' ')) Add(word, list.meaning);
    }
    for (const UnitWords& unit : UnitVocabulary()) {
      for (const absl::string_view word : absl::StrSplit(unit.words, ' ')) {
        units_[WithoutAccents(word)] = &unit;
      }
    }
  }

  void Add(absl::string_view word, Meaning meaning) {
    const bool open_start = absl::ConsumePrefix(&word, "*") || IsUnspaced(word);
    const bool open_end = absl::ConsumeSuffix(&word, "*") || IsUnspaced(word);
    const std::string letters = WithoutAccents(word);
    if (meaning > Meaning::kFiller) {
      listed_.insert({meaning, letters});
      return;
    }
    whole_.emplace(letters, meaning);
    if (open_start || open_end) stems_.push_back({letters, open_start, open_end, meaning});
  }

  std::map<std::string, Meaning> whole_;
  std::vector<Stem> stems_;
  std::set<std::pair<Meaning, std::string>> listed_;
  std::map<std::string, const UnitWords*> units_;
};

// Takes a unit off the text, as in "Due (h)", "Due [in days]", "Due, min" or "due_h".
const UnitWords* TakeUnit(std::string& text) {
  text = absl::StrReplaceAll(text, {{"（", "("}, {"）", ")"}});
  for (size_t open = text.find_first_of("(["); open != std::string::npos;
       open = text.find_first_of("([", open + 1)) {
    const size_t length = text.substr(open).find_first_of(")]");
    const absl::string_view inside = absl::string_view(text).substr(open + 1, length - 1);
    for (const absl::string_view word : absl::StrSplit(inside, absl::ByAnyChar(" /,"))) {
      if (const UnitWords* unit = UnitNamed(word); unit && (word == inside || word.size() > 1)) {
        text.erase(open, length == std::string::npos ? length : length + 1);
        return unit;
      }
    }
  }
  const size_t last = text.find_last_of(" _/,.");
  if (last == std::string::npos || last + 1 == text.size()) return nullptr;
  const std::string word = text.substr(last + 1);
  const UnitWords* unit = UnitNamed(word);
  if (unit == nullptr || (word.size() == 1 && word != "h" && word != "s")) return nullptr;
  text.erase(last);
  return unit;
}

// The meanings of the words, of which the longest phrases are taken first.
std::set<Meaning> MeaningsOf(const std::vector<std::string>& words) {
  std::set<Meaning> meanings;
  for (auto word = words.begin(); word != words.end();) {
    auto end = word + std::min<ptrdiff_t>(kLongestPhrase, words.end() - word);
    Meaning meaning = Meaning::kUnknown;
    for (; end > word + 1; --end) {
      meaning = Dictionary::Get().Exactly(absl::StrJoin(word, end, "_"));
      if (meaning != Meaning::kUnknown) break;
    }
    meanings.insert(meaning == Meaning::kUnknown ? Dictionary::Get().OfWord(*word) : meaning);
    word = end;
  }
  return meanings;
}

// The letters of scheduling notation: d_j, r_j, w_j, M1 and J1.
Meaning MeaningOfSymbol(const Label& label) {
  static const auto* const kAlone = new std::map<std::string, Meaning>{
      {"d", Meaning::kDue},     {"d j", Meaning::kDue},     {"d i", Meaning::kDue},
      {"r", Meaning::kRelease}, {"r j", Meaning::kRelease}, {"r i", Meaning::kRelease},
      {"w", Meaning::kWeight},  {"w j", Meaning::kWeight},  {"w i", Meaning::kWeight},
      {"j", Meaning::kJob},     {"i", Meaning::kNumber},    {"n", Meaning::kNumber},
      {"di", Meaning::kDue},    {"of", Meaning::kJob}};
  static const auto* const kNumbered = new std::map<std::string, Meaning>{
      {"m", Meaning::kStage},  {"м", Meaning::kStage},       {"op", Meaning::kStage},
      {"ws", Meaning::kStage}, {"time m", Meaning::kStage},  {"p m", Meaning::kStage},
      {"j", Meaning::kJob},    {"unnamed", Meaning::kNumber}};
  const auto& symbols = label.number ? *kNumbered : *kAlone;
  const auto found = symbols.find(label.stem);
  return found == symbols.end() ? Meaning::kUnknown : found->second;
}

void Interpret(std::set<Meaning> meanings, Label& label) {
  meanings.erase(Meaning::kFiller);
  if (meanings.empty()) return;
  label.meaning = *meanings.begin();
  if (label.meaning == Meaning::kDelivery && meanings.contains(Meaning::kDate)) {
    label.meaning = Meaning::kDue;
  }
  // "Due date of job" is exact, but "total weight" and "release cost" are about two things.
  const auto second = std::next(meanings.begin());
  const bool mixed = label.meaning >= Meaning::kDue && label.meaning <= Meaning::kWeight &&
                     second != meanings.end() && *second < Meaning::kDuration;
  label.exact = !meanings.contains(Meaning::kUnknown) && !mixed;
}

}  // namespace

std::vector<std::string> LabelWords(absl::string_view text) {
  text = text.substr(0, kLongestLabel);
  std::string spaced;
  for (size_t i = 0; i < text.size(); ++i) {
    const bool hump = i > 0 && absl::ascii_islower(text[i - 1]) && absl::ascii_isupper(text[i]);
    const bool edge = i > 0 && absl::ascii_isdigit(text[i - 1]) != absl::ascii_isdigit(text[i]);
    if (hump || edge) spaced += ' ';
    spaced += text[i];
  }
  spaced.resize(ValidUtf8Prefix(spaced));
  spaced = WithoutAccents(absl::StrReplaceAll(spaced, {{"→", " "}, {"↓", " "}, {"°", "o"}}));
  std::ranges::replace_if(
      spaced, [](char letter) { return absl::ascii_ispunct(letter); }, ' ');
  return absl::StrSplit(spaced, ' ', absl::SkipEmpty());
}

Label ReadLabel(absl::string_view text) {
  if (text == "#") return {.meaning = Meaning::kNumber, .exact = true};
  Label label;
  std::string rest(text.substr(0, kLongestLabel));
  label.unit = TakeUnit(rest);
  std::vector<std::string> words;
  for (std::string& word : LabelWords(rest)) {
    if (absl::ascii_isdigit(word[0])) {
      label.number = ParseInteger(word).value_or(0);
    } else {
      words.push_back(std::move(word));
    }
  }
  label.numbered = label.number.has_value();
  label.stem = absl::StrJoin(words, " ");
  label.meaning = MeaningOfSymbol(label);
  label.exact = label.meaning != Meaning::kUnknown;
  if (label.exact) {
    label.numbered &= label.meaning != Meaning::kNumber;
    return label;
  }
  if (words.size() > 1 && words.back().size() == 1 && absl::ascii_isupper(rest.back())) {
    label.numbered = true;
    words.pop_back();
  }
  Interpret(MeaningsOf(words), label);
  return label;
}

std::optional<size_t> FindWord(absl::string_view text, Meaning meaning) {
  const std::vector<std::string> words = LabelWords(text);
  for (size_t i = 0; i < words.size(); ++i) {
    if (Dictionary::Get().Lists(words[i], meaning)) return i;
  }
  return std::nullopt;
}

const UnitWords* UnitNamed(absl::string_view text) {
  const size_t first = text.find_first_not_of("([ ");
  const size_t last = text.find_last_not_of(")]. ");
  if (first == absl::string_view::npos || last == absl::string_view::npos) return nullptr;
  return Dictionary::Get().Unit(WithoutAccents(text.substr(first, last + 1 - first)));
}

const UnitWords* UnitStatedIn(absl::string_view text) {
  text = absl::StripAsciiWhitespace(text);
  if (const UnitWords* unit = UnitNamed(text); unit && (text.size() > 1 || text == "h"))
    return unit;
  if (const UnitWords* unit = ReadLabel(text).unit) return unit;
  const std::vector<std::string> words = LabelWords(text);
  for (size_t i = 1; i < words.size(); ++i) {
    const bool after_in = words[i - 1] == "in" || words[i - 1] == "en" || words[i - 1] == "em";
    if (after_in && IsFixedTime(UnitNamed(words[i]))) return UnitNamed(words[i]);
  }
  return nullptr;
}

}  // namespace flowgrid
