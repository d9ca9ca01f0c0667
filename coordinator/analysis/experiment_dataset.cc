#include "coordinator/analysis/experiment_dataset.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/base/status.h"
#include "common/references/deviation_index.h"
#include "common/text/numbers.h"
#include "common/text/words.h"
#include "coordinator/analysis/design.h"
#include "coordinator/analysis/experiment_contest.h"

namespace flowgrid {
namespace {

using Cells = std::vector<const CellResults*>;

// A stored label may name a level that had no effect. It must not read as a recommendation.
std::string WithoutIdleLevels(const VariantInfo& variant, std::string label) {
  label += " ";
  for (const auto& [param, level] : variant.params) {
    if (variant.idle.contains(param))
      label = absl::StrReplaceAll(label, {{absl::StrCat(" ", param, "=", level, " "), " "}});
  }
  label.pop_back();
  return label;
}

// The runs that are left of a variant that mostly fails would flatter it in every test.
void LeaveOutFailing(const ExperimentResults& results, Cells& cells, Dataset& data) {
  if (!data.contest) return;
  std::vector<bool> failing(results.variants.size());
  std::vector<std::string> names;
  for (const Entrant& entrant : data.contest->entrants) {
    if (!IsTooManyMissing(entrant.faults, entrant.runs)) continue;
    names.push_back(entrant.name);
    for (const int variant : entrant.variants) failing[variant] = true;
  }
  if (names.empty() || names.size() + 2 > data.contest->entrants.size()) return;
  std::erase_if(cells, [&failing](const CellResults* cell) { return failing[cell->variant]; });
  data.notes.push_back("ANOVA and the rank tests leave out " + ListOf(names, "and") +
                       ", since too many runs failed.");
}

class DatasetBuilder {
 public:
  DatasetBuilder(const ExperimentResults& results, const DatasetRequest& request)
      : results_(results), request_(request), scales_(results.Scales()) {}

  absl::StatusOr<std::vector<Dataset>> Build() {
    const std::vector<std::string> responses = {"rpd", "rdi", "value", "cpu_ms", "gap"};
    const std::string& asked = request_.response;
    if (!asked.empty() && std::ranges::count(responses, asked) == 0)
      return BadInput("unknown response ", Quoted(asked), Suggest(asked, responses));
    RETURN_IF_ERROR(ChooseKeys());
    std::vector<std::string> titles;
    for (int problem = 0; problem < std::ssize(results_.problems); ++problem)
      titles.push_back(TitleOf(problem));
    std::vector<Cells> by_first_problem(titles.size());
    std::vector<int> first(titles.size());
    for (size_t problem = 0; problem < titles.size(); ++problem) {
      first[problem] =
          static_cast<int>(std::ranges::find(titles, titles[problem]) - titles.begin());
    }
    for (const CellResults& cell : results_.cells)
      by_first_problem[first[cell.problem]].push_back(&cell);
    std::vector<Dataset> datasets;
    for (size_t problem = 0; problem < titles.size(); ++problem) {
      for (auto& [levels, cells] : Grouped(std::move(by_first_problem[problem]))) {
        response_ = asked.empty() ? DefaultResponse(cells) : asked;
        Dataset& data = datasets.emplace_back(Collect(std::move(cells)));
        data.problem = titles[problem];
        for (size_t i = 0; i < by_.size(); ++i)
          data.group.push_back(levels[i] < 0 ? "" : by_[i].levels()[levels[i]]);
      }
    }
    return datasets;
  }

 private:
  struct Unit {
    const CellResults* example;
    double sum = 0;
    double count = 0;
  };

  absl::Status ChooseKeys() {
    ASSIGN_OR_RETURN(by_, FindKeys(results_, request_.by));
    ASSIGN_OR_RETURN(keys_, FindKeys(results_, request_.factors));
    std::vector<std::string> labels;
    for (int variant = 0; variant < std::ssize(results_.variants); ++variant)
      labels.push_back(
          WithoutIdleLevels(results_.variants[variant], LabelWithout(results_, variant, by_)));
    if (keys_.empty()) {
      keys_ = CalibratedFactors(results_, by_);
      calibrates_ = !keys_.empty();
      if (!calibrates_) keys_ = {Key::OfVariants("variant", labels)};
      names_ = labels;
    }
    const size_t named = keys_.size();
    const bool tests_instances = std::ranges::count(keys_, "instance", &Key::name) > 0;
    if (request_.block.empty() ? !tests_instances : request_.block != "none") {
      ASSIGN_OR_RETURN(Key block,
                       Key::Find(results_, request_.block.empty() ? "instance" : request_.block));
      keys_.push_back(std::move(block));
    }
    std::set<std::string> seen;
    for (const std::vector<Key>* keys : {&keys_, &by_}) {
      for (const Key& key : *keys) {
        if (!seen.insert(key.name()).second)
          return BadInput(Quoted(key.name()),
                          " is named twice among the factors, the block and the groups");
        if (key.levels().empty())
          return BadInput(key.name(), " has no effect in any of these variants");
      }
    }
    const std::vector<Key> block(keys_.begin() + static_cast<int64_t>(named), keys_.end());
    keys_.erase(keys_.begin() + static_cast<int64_t>(named), keys_.end());
    for (Key& key : keys_) {
      if (key.name() == "variant" && key.owner() == Key::Owner::kVariant)
        key = Key::OfVariants("variant", labels);
    }
    keys_ = JoinNested(results_, std::move(keys_));
    factors_ = keys_.size();
    keys_.insert(keys_.end(), block.begin(), block.end());
    return absl::OkStatus();
  }

  std::map<std::vector<int>, Cells> Grouped(Cells cells) const {
    std::map<std::vector<int>, Cells> groups;
    if (by_.empty()) {
      if (!cells.empty()) groups[{}] = std::move(cells);
      return groups;
    }
    std::vector<int> levels(by_.size());
    const auto is_open = [&](size_t i) {
      return levels[i] < 0 && by_[i].owner() == Key::Owner::kVariant;
    };
    const auto read_levels = [&](const CellResults& cell) {
      bool open = false;
      for (size_t i = 0; i < by_.size(); ++i) {
        levels[i] = by_[i].LevelOf(cell);
        open |= is_open(i);
      }
      return open;
    };
    for (const CellResults* cell : cells) {
      if (!read_levels(*cell)) groups[levels];
    }
    for (const CellResults* cell : cells) {
      bool placed = false;
      const bool open = read_levels(*cell);
      for (auto group = groups.begin(); open && group != groups.end(); ++group) {
        bool fits = true;
        for (size_t i = 0; i < by_.size(); ++i) fits &= is_open(i) || group->first[i] == levels[i];
        if (fits) group->second.push_back(cell);
        placed |= fits;
      }
      if (!placed) groups[levels].push_back(cell);
    }
    return groups;
  }

  // Problems with the same title share a dataset.
  std::string TitleOf(int index) const {
    if (request_.pool) return "all problems";
    const Problem& problem = results_.problems[index];
    std::vector<std::string> parts;
    const auto add = [&](const std::string& key, const std::string& text) {
      const auto is_it = [&key](const Key& each) {
        return each.name() == key && each.owner() == Key::Owner::kProblem;
      };
      const bool asked = std::ranges::any_of(keys_, is_it) || std::ranges::any_of(by_, is_it);
      parts.push_back(asked ? "by " + key : text);
    };
    add("shop", Word(problem.shop));
    add("objective", Word(problem.objective));
    if (problem.weight()) add("lambda", "lambda " + FormatNumber(problem.lambda));
    if (problem.shop == Shop::kHybrid && parts[0] == "hybrid") {
      add("setups", Word(problem.setups) + " setups");
      add("order", Word(problem.order) + " order");
    }
    return absl::StrJoin(parts, ", ");
  }

  bool IsAbsolute(const CellResults& cell) const {
    return scales_[cell.problem] != Scale::kPercent;
  }

  std::string DefaultResponse(const Cells& cells) const {
    const auto wants_index = [this](const CellResults* cell) {
      return scales_[cell->problem] == Scale::kIndex;
    };
    return std::ranges::any_of(cells, wants_index) ? "rdi" : "rpd";
  }

  void ExplainIndex(const Cells& cells, Dataset& data) const {
    if (response_ != "rdi") return;
    if (const int zeros = CountZeroInstances(cells); zeros > 0 && request_.response.empty()) {
      data.notes.push_back(
          absl::StrCat("RPD is undefined on ", Count(zeros, "instance"),
                       " whose best value is 0, so all instances are measured by their RDI."));
    }
    data.notes.emplace_back(kRdiDefinition);
  }

  double Response(const CellResults& cell) const {
    if (response_ == "rdi") return cell.Index(cell.mean);
    if (response_ == "value") return cell.mean;
    if (response_ == "cpu_ms") return cell.cpu_ms / static_cast<double>(cell.done());
    return response_ == "gap" ? cell.gap / cell.bounded
                              : cell.Deviation(cell.mean, IsAbsolute(cell));
  }

  double RoundingOfResponse() const {
    return response_ == "value" || response_ == "cpu_ms" ? 0 : kRoundingOfDeviations;
  }

  // Removes the cells that cannot be used, and says how many runs they had.
  void Sift(Cells& cells, Dataset& data) const {
    RunCounts runs;
    for (const CellResults* cell : cells) runs += cell->runs;
    if (const std::string not_done = runs.DescribeNotDone(); !not_done.empty()) {
      data.notes.push_back("Runs without a result are left out: " + not_done + ".");
    }
    std::erase_if(cells, [](const CellResults* cell) { return cell->done() == 0; });
    const auto drop = [&](const std::string& why, const auto& unusable) {
      int64_t dropped = 0;
      for (const CellResults* cell : cells) dropped += unusable(cell) ? cell->done() : 0;
      std::erase_if(cells, unusable);
      if (dropped > 0)
        data.notes.push_back(absl::StrCat("Left out: ", Count(dropped, "run"), " ", why, "."));
    };
    for (const Key& key : keys_) {
      drop("without " + key.name(),
           [&key](const CellResults* cell) { return key.LevelOf(*cell) < 0; });
    }
    if (response_ == "gap")
      drop("whose lower bound is 0", [](const CellResults* cell) { return cell->bounded == 0; });
    if (response_ != "rpd") return;
    const auto is_absolute = [this](const CellResults* cell) { return IsAbsolute(*cell); };
    if (std::ranges::all_of(cells, is_absolute)) {
      data.response = "absolute deviation";
    } else {
      drop("whose deviations are absolute, since lambda or a best value is 0", is_absolute);
    }
  }

  std::shared_ptr<const Contest> ContestAmong(const Cells& cells) const {
    std::vector<Key> choices(keys_.begin(), keys_.begin() + static_cast<int64_t>(factors_));
    std::erase_if(choices, [](const Key& key) { return key.owner() != Key::Owner::kVariant; });
    if (choices.empty()) return nullptr;
    const bool absolute = std::ranges::all_of(
        cells, [this](const CellResults* cell) { return cell->done() == 0 || IsAbsolute(*cell); });
    const auto response = [&](const CellResults& cell) -> std::optional<double> {
      const auto lacks_it = [&cell](const Key& key) { return key.LevelOf(cell) < 0; };
      if (cell.done() == 0 || (response_ == "gap" && cell.bounded == 0) ||
          (response_ == "rpd" && IsAbsolute(cell) != absolute) ||
          std::ranges::any_of(keys_, lacks_it))
        return std::nullopt;
      return Response(cell);
    };
    const std::shared_ptr<Contest> contest =
        ContestOfCells(results_, cells, choices, names_, response);
    if (!contest) return nullptr;
    const bool percent = response_ == "gap" || (response_ == "rpd" && !absolute);
    const bool of_variants =
        choices.size() == 1 && (choices[0].name() == "variant" || choices[0].name() == "algorithm");
    contest->entrant_noun = of_variants
                                ? choices[0].name()
                                : (calibrates_ || choices.size() > 1 ? "combination" : "level");
    contest->measure = "mean " + (response_ == "rdi" ? "RDI" : response_);
    if (response_ == "rpd") contest->measure = absolute ? "mean deviation" : "ARPD";
    contest->unit = percent ? "%" : "";
    contest->rounding = RoundingOfResponse();
    return contest;
  }

  Dataset Collect(Cells cells) const {
    Dataset data{response_, {}, {}, {}};
    if (!results_.selection.empty()) data.notes.push_back(results_.selection);
    data.rounding = RoundingOfResponse();
    ExplainIndex(cells, data);
    data.contest = ContestAmong(cells);
    Sift(cells, data);
    LeaveOutFailing(results_, cells, data);
    for (const std::string& warning : results_.WarningsOf(cells))
      data.notes.push_back("Warning: " + warning);
    // Variants that no key tells apart form one treatment.
    std::map<std::vector<int>, int> treatments;
    std::vector<int> treatment_of;
    for (int variant = 0; variant < std::ssize(results_.variants); ++variant) {
      std::vector<int> levels;
      for (const Key& key : keys_)
        levels.push_back(key.owner() == Key::Owner::kVariant ? key.LevelOfOwner(variant) : 0);
      treatment_of.push_back(treatments.emplace(levels, treatments.size()).first->second);
    }
    std::vector<Unit> units;
    absl::flat_hash_map<std::tuple<int, int, int>, size_t> unit_of;
    const bool averages = treatments.size() < results_.variants.size();
    for (const CellResults* cell : cells) {
      const size_t unit =
          averages
              ? unit_of
                    .emplace(std::tuple(cell->instance, cell->problem, treatment_of[cell->variant]),
                             units.size())
                    .first->second
              : units.size();
      if (unit == units.size()) units.push_back({cell});
      units[unit].sum += Response(*cell);
      ++units[unit].count;
    }
    if (units.size() < cells.size())
      data.notes.emplace_back(
          "Variants that the factors do not tell apart are averaged on each instance.");
    for (const Unit& unit : units) data.values.push_back(unit.sum / unit.count);
    AddFactors(units, data);
    return data;
  }

  void AddFactors(const std::vector<Unit>& units, Dataset& data) const {
    const auto factor_of = [&units](const Key& key) {
      std::vector<int> codes(units.size());
      std::ranges::transform(units, codes.begin(),
                             [&key](const Unit& unit) { return key.LevelOf(*unit.example); });
      return MakeFactor(key.name(), key.levels(), std::move(codes));
    };
    for (size_t i = 0; i < factors_; ++i) data.factors.push_back(factor_of(keys_[i]));
    if (keys_.size() > factors_) data.block = factor_of(keys_.back());
  }

  const ExperimentResults& results_;
  const DatasetRequest& request_;
  const std::vector<Scale> scales_;
  std::string response_;   // Of the dataset in hand.
  std::vector<Key> keys_;  // The factors, and then the block if there is one.
  size_t factors_ = 0;
  std::vector<Key> by_;
  std::vector<std::string> names_;  // Of the variants, if the factors tell them all apart.
  bool calibrates_ = false;
};

}  // namespace

absl::StatusOr<std::vector<Dataset>> BuildDatasets(const ExperimentResults& results,
                                                   const DatasetRequest& request) {
  return DatasetBuilder(results, request).Build();
}

}  // namespace flowgrid
