#include "coordinator/analysis/experiment_dataset.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using Cells = std::vector<const CellResults*>;

// The cells that have one of the wanted levels of every key.
absl::StatusOr<Cells> Select(const ExperimentResults& results, const DatasetRequest& request) {
  std::map<std::string, std::vector<std::string>> wanted;
  for (const auto& [name, level] : request.where) wanted[name].push_back(level);
  Cells cells;
  for (const CellResults& cell : results.cells) cells.push_back(&cell);
  for (const auto& [name, levels] : wanted) {
    ASSIGN_OR_RETURN(const Key key, Key::Find(results, name));
    std::set<int> kept;
    for (const std::string& level : levels) {
      auto found = std::ranges::find(key.levels(), level);
      if (const auto number = ParseNumber(level); number && found == key.levels().end()) {
        found = std::ranges::find(key.levels(), FormatNumber(*number));
      }
      if (found == key.levels().end())
        return BadInput(name, " is never ", Quoted(level), Suggest(level, key.levels()));
      kept.insert(static_cast<int>(found - key.levels().begin()));
    }
    std::erase_if(cells,
                  [&](const CellResults* cell) { return !kept.contains(key.LevelOf(*cell)); });
  }
  if (cells.empty()) return BadInput("no run meets all the conditions");
  return cells;
}

std::vector<std::string> VaryingParams(const std::vector<const VariantInfo*>& variants) {
  std::set<std::string> varying;
  std::set<KeyValues> distinct;
  for (const VariantInfo* variant : variants) {
    if (variant->algorithm != variants[0]->algorithm || !distinct.insert(variant->params).second)
      return {};
    for (const auto& param : variant->params) {
      if (std::ranges::count(variants[0]->params, param) == 0) varying.insert(param.first);
    }
  }
  return {varying.begin(), varying.end()};
}

class DatasetBuilder {
 public:
  DatasetBuilder(const ExperimentResults& results, const DatasetRequest& request)
      : results_(results),
        request_(request),
        absolute_(results.AbsoluteProblems()),
        response_(request.response.empty() ? "rpd" : request.response) {}

  absl::StatusOr<std::vector<Dataset>> Build() {
    const std::vector<std::string> responses = {"rpd", "value", "cpu_ms", "gap"};
    if (std::ranges::count(responses, response_) == 0)
      return BadInput("unknown response ", Quoted(response_), Suggest(response_, responses));
    ASSIGN_OR_RETURN(const Cells cells, Select(results_, request_));
    RETURN_IF_ERROR(FindKeys(cells));
    std::vector<std::string> titles;
    for (int problem = 0; problem < std::ssize(results_.problems); ++problem)
      titles.push_back(TitleOf(problem));
    std::vector<Cells> by_first_problem(titles.size());
    std::vector<int> first(titles.size());
    for (size_t problem = 0; problem < titles.size(); ++problem) {
      first[problem] =
          static_cast<int>(std::ranges::find(titles, titles[problem]) - titles.begin());
    }
    for (const CellResults* cell : cells) by_first_problem[first[cell->problem]].push_back(cell);
    std::vector<Dataset> datasets;
    for (size_t problem = 0; problem < titles.size(); ++problem) {
      if (by_first_problem[problem].empty()) continue;
      datasets.push_back(Collect(std::move(by_first_problem[problem])));
      datasets.back().problem = titles[problem];
    }
    return datasets;
  }

 private:
  struct Unit {
    const CellResults* example;
    double sum = 0;
    double count = 0;
  };

  absl::Status FindKeys(const Cells& cells) {
    std::vector<std::string> names = request_.factors;
    if (names.empty()) {
      std::vector<const VariantInfo*> variants(results_.variants.size());
      for (const CellResults* cell : cells)
        variants[cell->variant] = &results_.variants[cell->variant];
      std::erase(variants, nullptr);
      for (const std::string& param : VaryingParams(variants)) {
        const bool shadowed =
            Key::Find(results_, param)->owner() != Key::Owner::kVariant || param == "variant";
        names.push_back(shadowed ? "params." + param : param);
      }
    }
    if (names.empty()) names = {"variant"};
    factors_ = names.size();
    const bool tests_instances = std::ranges::count(names, "instance") > 0;
    if (request_.block.empty() ? !tests_instances : request_.block != "none") {
      names.push_back(request_.block.empty() ? "instance" : request_.block);
    }
    for (const std::string& name : names) {
      ASSIGN_OR_RETURN(Key key, Key::Find(results_, name));
      if (std::ranges::count(keys_, key.name(), &Key::name) > 0)
        return BadInput(Quoted(name), " is named twice");
      keys_.push_back(std::move(key));
    }
    return absl::OkStatus();
  }

  // Problems with the same title share a dataset.
  std::string TitleOf(int index) const {
    if (request_.pool) return "all problems";
    const Problem& problem = results_.problems[index];
    std::vector<std::string> parts;
    const auto add = [&](const std::string& key, const std::string& text) {
      const bool asked = std::ranges::any_of(keys_, [&key](const Key& each) {
        return each.name() == key && each.owner() == Key::Owner::kProblem;
      });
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

  double Response(const CellResults& cell) const {
    if (response_ == "value") return cell.mean;
    if (response_ == "cpu_ms") return cell.cpu_ms / static_cast<double>(cell.done());
    return response_ == "gap" ? cell.gap / cell.bounded
                              : cell.Deviation(cell.mean, absolute_[cell.problem]);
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
    const auto is_absolute = [this](const CellResults* cell) -> bool {
      return absolute_[cell->problem];
    };
    if (std::ranges::all_of(cells, is_absolute)) {
      data.response = "absolute deviation";
    } else {
      drop("whose deviations are absolute, since lambda or a best value is 0", is_absolute);
    }
  }

  Dataset Collect(Cells cells) const {
    Dataset data{response_, {}, {}, {}};
    Sift(cells, data);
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
  const std::vector<bool> absolute_;
  const std::string response_;
  std::vector<Key> keys_;  // The factors, and then the block if there is one.
  size_t factors_ = 0;
};

}  // namespace

std::vector<std::string> CalibratedParams(const ExperimentResults& results) {
  std::vector<const VariantInfo*> variants;
  for (const VariantInfo& variant : results.variants) variants.push_back(&variant);
  return VaryingParams(variants);
}

absl::StatusOr<std::vector<Dataset>> BuildDatasets(const ExperimentResults& results,
                                                   const DatasetRequest& request) {
  return DatasetBuilder(results, request).Build();
}

}  // namespace flowgrid
