#include "common/references/name_matching.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// Runs of letters, and numbers without their leading zeros.
using Tokens = std::vector<std::string>;

// A loose fit ranks by the number of tokens that agree, which is below both of these.
constexpr int kRankOfSpelling = 1 << 20;
constexpr int kRankOfName = kRankOfSpelling + 1;
constexpr size_t kMostFolders = 8;

constexpr const char* kTaillardSizes[] = {"20 5",   "20 10",  "20 20",  "50 5",
                                          "50 10",  "50 20",  "100 5",  "100 10",
                                          "100 20", "200 10", "200 20", "500 20"};

std::string AsWritten(absl::string_view name) {
  return absl::AsciiStrToLower(absl::StrReplaceAll(name, {{"\\", "/"}}));
}

absl::string_view WithoutExtensions(absl::string_view name) {
  for (const char* extension :
       {".gz", ".txt", ".dat", ".fsp", ".pfsp", ".json", ".csv", ".tsv", ".xlsx", ".dzn", ".in"})
    absl::ConsumeSuffix(&name, extension);
  return name;
}

Tokens TokensOf(absl::string_view text) {
  const auto is_letter = [](char next) {
    return absl::ascii_isalpha(next) || !absl::ascii_isascii(next) || next == '+';
  };
  Tokens tokens;
  for (size_t start = 0, end = 1; start < text.size(); start = end++) {
    const bool number = absl::ascii_isdigit(text[start]);
    if (!number && !is_letter(text[start])) continue;
    while (end < text.size() && (number ? absl::ascii_isdigit(text[end]) : is_letter(text[end])))
      ++end;
    const bool decimals = start > 1 && absl::StrContains(".,", text[start - 1]) &&
                          absl::ascii_isdigit(text[start - 2]);
    while (number && !decimals && text[start] == '0' && start + 1 < end) ++start;
    tokens.emplace_back(text.substr(start, end - start));
  }
  return tokens;
}

// The benchmark sets go by several names.
Tokens WithUsualWords(Tokens tokens) {
  if (tokens.size() > 1 && tokens.back() == "gap") tokens.pop_back();
  for (std::string& token : tokens) {
    if (token == "tai" || token == "tail" || token == "taillard") token = "ta";
    if (token == "vrf") token = "vfr";
    if (token == "ssd") token = "sdst";
  }
  return tokens;
}

// The file and then its folders, from the inside out.
std::vector<Tokens> PartsOfPath(absl::string_view name) {
  const std::string path = AsWritten(Folded(name));
  const std::vector<absl::string_view> texts =
      absl::StrSplit(WithoutExtensions(path), '/', absl::SkipEmpty());
  std::vector<Tokens> parts;
  for (auto text = texts.rbegin(); text != texts.rend() && parts.size() <= kMostFolders; ++text)
    parts.push_back(WithUsualWords(TokensOf(*text)));
  return parts;
}

// The file alone, and with ever more of its folders.
std::vector<Tokens> EndingsOf(const std::vector<Tokens>& parts) {
  std::vector<Tokens> endings;
  Tokens ending;
  for (const Tokens& part : parts) {
    ending.insert(ending.begin(), part.begin(), part.end());
    if (!parts[0].empty()) endings.push_back(ending);
  }
  return endings;
}

// SSD50 and SSD10 are different sets. Other folders may only be kept differently.
bool AreSiblings(const Tokens& a, const Tokens& b) {
  return a != b && std::ranges::equal(a, b, [](const std::string& x, const std::string& y) {
           return x == y || (absl::ascii_isdigit(x[0]) && absl::ascii_isdigit(y[0]));
         });
}

class NameIndex {
 public:
  NameIndex(const std::vector<std::vector<std::string>>& rows,
            const std::vector<NameMatchTarget>& targets) {
    for (int index = 0; index < std::ssize(targets); ++index) Add(targets[index], index);
    LearnTaillardNumbers(rows);
  }

  // Raises the rank of each target that the name fits.
  void Rank(const std::string& name, std::map<int, int>& ranks) const {
    const auto raise = [&ranks](int target, int rank) {
      ranks[target] = std::max(ranks[target], rank);
    };
    for (const int target : Find(by_name_, name)) raise(target, kRankOfName);
    for (const int target : Find(by_spelling_, AsWritten(name))) raise(target, kRankOfSpelling);
    const std::vector<Tokens> parts = PartsOfPath(name);
    for (const Tokens& ending : EndingsOf(parts)) {
      const std::string key = absl::StrJoin(ending, " ");
      for (const int target : Find(by_tokens_, key)) {
        if (parts.size() < 2 || !AreSiblings(parts[1], folders_[target]))
          raise(target, static_cast<int>(ending.size()));
      }
      if (const auto number = taillard_.find(key); number != taillard_.end()) {
        for (const int target : Find(by_tokens_, number->second)) raise(target, 1);
      }
    }
  }

 private:
  using Lookup = absl::flat_hash_map<std::string, std::set<int>>;

  static std::set<int> Find(const Lookup& lookup, const std::string& key) {
    const auto found = lookup.find(key);
    return found == lookup.end() ? std::set<int>() : found->second;
  }

  void Add(const NameMatchTarget& target, int index) {
    by_name_[target.name].insert(index);
    Tokens& folder = folders_.emplace_back();
    for (const std::string& spelling : target.spellings) {
      by_spelling_[AsWritten(spelling)].insert(index);
      const std::vector<Tokens> parts = PartsOfPath(spelling);
      if (parts.size() > 1) folder = parts[1];
      if (const std::vector<Tokens> endings = EndingsOf(parts); !endings.empty())
        by_tokens_[absl::StrJoin(endings.back(), " ")].insert(index);
    }
  }

  // Some count tai20_5_K from 0 and some from 1. A table shows which by having a 0 or a 10.
  void LearnTaillardNumbers(const std::vector<std::vector<std::string>>& rows) {
    std::set<std::string> files;
    for (const std::vector<std::string>& names : rows) {
      for (const std::string& name : names) {
        if (const std::vector<Tokens> parts = PartsOfPath(name); !parts.empty())
          files.insert(absl::StrJoin(parts[0], " "));
      }
    }
    for (int size = 0; size < std::ssize(kTaillardSizes); ++size) {
      const auto key = [size](int k) { return absl::StrCat("ta ", kTaillardSizes[size], " ", k); };
      const bool from_one = files.contains(key(10));
      if (files.contains(key(0)) == from_one) continue;
      for (int k = 0; k < 10; ++k)
        taillard_[key(from_one ? k + 1 : k)] = absl::StrCat("ta ", 10 * size + k + 1);
    }
  }

  Lookup by_name_;
  Lookup by_spelling_;
  Lookup by_tokens_;
  std::vector<Tokens> folders_;  // By target: the one that holds its file.
  std::map<std::string, std::string> taillard_;
};

}  // namespace

std::vector<NameMatch> MatchNames(
    const std::vector<std::vector<std::string>>& rows, const std::vector<NameMatchTarget>& targets,
    const std::function<bool(int row, int target, bool as_written)>& admits) {
  const NameIndex index(rows, targets);
  std::vector<NameMatch> matches(rows.size());
  std::vector<int> rank_of_row(rows.size());
  std::vector<int> best_of_target(targets.size());
  for (int row = 0; row < std::ssize(rows); ++row) {
    std::map<int, int> ranks;
    for (const std::string& name : rows[row]) index.Rank(name, ranks);
    int best = 0;
    for (const auto& [target, rank] : ranks) best = std::max(best, rank);
    rank_of_row[row] = std::min(best, kRankOfSpelling);
    matches[row].as_written = best >= kRankOfSpelling;
    for (const auto& [target, rank] : ranks) {
      if (rank < best || !admits(row, target, matches[row].as_written)) continue;
      matches[row].targets.push_back(target);
      best_of_target[target] = std::max(best_of_target[target], rank_of_row[row]);
    }
  }
  for (size_t row = 0; row < rows.size(); ++row) {
    std::erase_if(matches[row].targets,
                  [&](int target) { return rank_of_row[row] < best_of_target[target]; });
  }
  return matches;
}

}  // namespace flowgrid
