#include "common/references/table_words.h"

#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"

namespace flowgrid {
namespace {

constexpr std::pair<ColumnRole, const char*> kRoleWords[] = {
    {ColumnRole::kName,
     "instance instances inst ins instancename instanceid name path file filename filepath "
     "instancefile instancepath problemname probleminstance instancia instanz"},
    {ColumnRole::kMaybeName, "problem problems benchmark dataset case id"},
    {ColumnRole::kShop, "shop"},
    {ColumnRole::kObjective, "objective objectivefunction criterion"},
    {ColumnRole::kLambda, "lambda λ"},
    {ColumnRole::kSetups, "setups"},
    {ColumnRole::kJobs, "n jobs njobs numjobs nbjobs numberofjobs"},
    {ColumnRole::kStages,
     "m stages machines nmachines nummachines nbmachines numberofmachines numberofstages"},
    {ColumnRole::kSize, "size nxm n×m"}};

constexpr std::pair<Shop, const char*> kShopWords[] = {
    {Shop::kPermutation, "permutationflowshop permutation pfsp pfss prmu pfs"},
    {Shop::kNoWait, "nowaitflowshop nowait nwpfsp nwfsp nwfs nwt"},
    {Shop::kHybrid, "hybridflowshop flexibleflowshop hybrid hffs hfsp hfs ffs"}};

// In each list a word comes before those that it starts or ends with.
constexpr char kValueWords[] =
    "upperbounds upperbound reference objective optimum optimal optima primal values value val "
    "known "
    "upper best bks bkv opt obj bk ub";
constexpr char kFillerWords[] = "solutions solution literature current found cost new old sol";

// Letters beyond ASCII are kept. Digits are not, so that "UB 2020" is an upper bound too.
std::string LettersOf(absl::string_view text) {
  std::string letters = absl::AsciiStrToLower(text);
  std::erase_if(letters,
                [](char next) { return absl::ascii_isascii(next) && !absl::ascii_isalpha(next); });
  return letters;
}

bool IsAmong(absl::string_view word, absl::string_view words) {
  return absl::StrContains(absl::StrCat(" ", words, " "), absl::StrCat(" ", word, " "));
}

bool TakeFromEitherEnd(absl::string_view& text, absl::string_view words) {
  for (const absl::string_view word : absl::StrSplit(words, ' ')) {
    if (absl::ConsumePrefix(&text, word) || absl::ConsumeSuffix(&text, word)) return true;
  }
  return false;
}

bool TakeShop(absl::string_view& text, ValueHeading& heading) {
  for (const auto& [shop, words] : kShopWords) {
    if (heading.shop || !TakeFromEitherEnd(text, words)) continue;
    heading.shop = shop;
    return true;
  }
  return false;
}

}  // namespace

ColumnRole RoleOfColumn(absl::string_view heading) {
  const std::string letters = LettersOf(heading);
  const bool numbered = heading.find_first_of("0123456789") != absl::string_view::npos;
  for (const auto& [role, words] : kRoleWords) {
    if (!numbered && IsAmong(letters, words)) return role;
  }
  return ColumnRole::kOther;
}

bool NamesKindOfProblem(absl::string_view heading) {
  return IsAmong(LettersOf(heading), "problem problemtype type variant problemvariant kind");
}

std::optional<ValueHeading> ReadValueHeading(absl::string_view heading) {
  constexpr size_t kLongestHeading = 100;
  if (heading.size() > kLongestHeading || absl::StrContains(heading, '%')) return std::nullopt;
  const std::string letters = LettersOf(heading);
  ValueHeading read;
  bool names_value = false;
  for (absl::string_view rest = letters; !rest.empty();) {
    read.objective = ObjectiveCalled(rest);
    if (read.objective) {
      read.flow_time = NamesFlowTime(rest);
      return read;
    }
    if (TakeFromEitherEnd(rest, kValueWords)) {
      names_value = true;
    } else if (!TakeFromEitherEnd(rest, kFillerWords) && !TakeShop(rest, read)) {
      return std::nullopt;
    }
  }
  return names_value ? std::optional(read) : std::nullopt;
}

bool NamesLowerBound(absl::string_view heading) {
  const std::string letters = LettersOf(heading);
  return letters.starts_with("lb") || letters.ends_with("lb") ||
         absl::StrContains(letters, "lower") || absl::StrContains(letters, "dual");
}

bool NamesFlowTime(absl::string_view objective) {
  const std::string letters = LettersOf(objective);
  return absl::StrContains(letters, "flowtime") || letters == "tft";
}

std::optional<Shop> ShopCalled(absl::string_view name) {
  for (const auto& [shop, words] : kShopWords) {
    if (IsAmong(LettersOf(name), words)) return shop;
  }
  return std::nullopt;
}

bool StandsForNoValue(absl::string_view cell) {
  const std::string letters = LettersOf(cell);
  return cell.find_first_of("0123456789") == absl::string_view::npos &&
         (letters.empty() ||
          IsAmong(letters, "na nan null none unknown open inf infinity – — − ∞"));
}

std::string WithoutMarks(absl::string_view cell) {
  std::string plain = absl::StrReplaceAll(cell, {{"∗", "*"}, {"†", "*"}, {"‡", "*"}, {"(*)", "*"}});
  plain.erase(0, plain.find_first_not_of("* "));
  plain.erase(plain.find_last_not_of("* ") + 1);
  return plain;
}

}  // namespace flowgrid
