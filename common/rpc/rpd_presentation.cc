#include "common/rpc/rpd_presentation.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/references/deviation_index.h"
#include "common/rpc/messages.h"
#include "common/rpc/rpd_metrics.h"
#include "common/rpc/run_counts.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using Figures = v1::RpdTable::Cell;
using Group = v1::RpdTable::Group;
using Section = v1::RpdTable::Section;

// With more variants than this, and than groups, a table is turned on its side.
constexpr int kMostColumns = 10;

bool IsComplete(const Figures& cell) {
  return cell.missing_instances() == 0 && cell.runs().done() == FromProto(cell.runs()).total();
}

// Where the rows are levels of lambda, the section has none.
std::string DescribeProblem(const Section& section) {
  v1::Problem message = section.problem();
  const bool by_lambda = !section.has_overall();
  if (by_lambda) message.set_lambda_weight(1);
  const absl::StatusOr<Problem> problem = FromProto(message);
  if (!problem.ok()) return message.shop();
  return by_lambda ? absl::StrReplaceAll(Describe(*problem), {{", lambda 1", ""}})
                   : Describe(*problem);
}

std::vector<std::string> NotesOnMissing(const Section& section) {
  std::vector<std::string> notes;
  for (int i = 0; i < section.variants_size(); ++i) {
    RunCounts runs;
    int missing = 0;
    for (const Group& group : section.groups()) {
      runs += FromProto(group.cells(i).runs());
      missing += group.cells(i).missing_instances();
    }
    const std::string not_done = runs.DescribeNotDone();
    if (section.has_overall() && section.overall().cells(i).missing_instances() > missing)
      notes.push_back(
          "* " + section.variants(i) +
          " was not run in every row, so its figure for all is over other rows than the rest");
    if (missing == 0 && not_done.empty()) continue;
    const std::string lacking =
        missing > 0 ? " has no result in " + Count(missing, "case") : " is incomplete";
    notes.push_back(absl::StrCat("* ", section.variants(i), lacking,
                                 not_done.empty() ? "" : "; runs left out: ", not_done));
  }
  return notes;
}

bool LacksTooMuch(const Figures& cell) {
  const int64_t faults = cell.runs().failed() + cell.runs().invalid();
  return IsTooManyMissing(faults, faults + cell.runs().done()) ||
         IsTooManyMissing(cell.missing_instances(), cell.missing_instances() + cell.instances());
}

// No run takes no time.
std::string Shown(const Metric& metric, double value, int decimals) {
  const double unit = std::pow(10, -decimals);
  const bool is_time = std::string(metric.name) == "cpu_ms" || std::string(metric.name) == "arpt";
  return is_time && value < unit / 2 ? "<" + Rounded(unit, decimals) : Rounded(value, decimals);
}

class SectionLayout {
 public:
  SectionLayout(const v1::RpdTable& table, const Section& section,
                std::vector<const Metric*> metrics)
      : table_(table), section_(section), metrics_(std::move(metrics)) {
    for (const Group& group : section.groups()) groups_.push_back(&group);
    const bool has_values = std::ranges::any_of(metrics_, &Metric::is_objective_value);
    shows_reference_ = has_values && std::ranges::any_of(groups_, &Group::has_reference);
    by_instance_ = std::ranges::count(table.by(), "instance") > 0 && has_values;
    if (section.has_overall() && groups_.size() > 1 && !by_instance_)
      groups_.push_back(&section.overall());
    const auto is_deviation = [](const Metric* metric) {
      return metric->absolute_title != nullptr;
    };
    mixed_ = std::ranges::any_of(metrics_, is_deviation) &&
             std::ranges::any_of(groups_, &Group::absolute) &&
             !std::ranges::all_of(groups_, &Group::absolute);
    for (const Metric* metric : metrics_) decimals_.push_back(DecimalsOf(*metric));
  }

  TitledTable Build() {
    result_ = {Title(), {}, {}, NotesOnMissing(section_)};
    const bool on_its_side =
        (metrics_.size() > 1 && groups_.size() == 1) ||
        section_.variants_size() > std::max(kMostColumns, section_.groups_size());
    on_its_side ? AddVariantRows() : AddGroupRows();
    if (std::ranges::all_of(result_.headings, &std::string::empty)) result_.headings.clear();
    std::vector<std::string>& notes = result_.notes;
    for (const std::string& warning : table_.warnings()) notes.push_back("Warning: " + warning);
    if (mixed_) notes.emplace_back("a: an absolute deviation, since lambda or a best value is 0");
    if (has_records_) notes.emplace_back("† below the reference value");
    AddNotesOnZeros(notes);
    if (!table_.selection().empty()) notes.push_back(table_.selection());
    return std::move(result_);
  }

 private:
  bool Shows(absl::string_view name) const {
    return std::ranges::any_of(metrics_,
                               [name](const Metric* metric) { return metric->name == name; });
  }

  void AddNotesOnZeros(std::vector<std::string>& notes) const {
    if (Shows("rdi") && section_.zero_instances() > 0) {
      notes.push_back(absl::StrCat("RPD is undefined on ", section_.zero_instances(), " of ",
                                   Count(section_.instances(), "instance"),
                                   ", whose best value is 0. The RDI covers all of them."));
    }
    if (Shows("rdi")) notes.emplace_back(kRdiDefinition);
    const auto lacks_gap = [](const Group* group) {
      return std::ranges::any_of(
          group->cells(), [](const Figures& cell) { return cell.has_mean() && !cell.has_gap(); });
    };
    if (Shows("gap") && IsTardiness(section_) && std::ranges::any_of(groups_, lacks_gap))
      notes.emplace_back("There is no gap where the lower bound of some instance is 0.");
  }

  std::string Title() const {
    const bool absolute = std::ranges::all_of(section_.groups(), &Group::absolute);
    const int referenced = section_.referenced_instances();
    std::string against = referenced == 0 ? " from the best found" : " from the reference values";
    if (referenced > 0 && referenced < section_.instances()) {
      absl::StrAppend(&against, " (", referenced, " of ", section_.instances(),
                      " instances; else the best found)");
    }
    const bool counts_jobs =
        section_.problem().has_lambda_weight() && section_.problem().lambda_weight() == 0;
    if (absolute && !counts_jobs && section_.has_overall()) against += ", since a best value is 0";
    std::vector<std::string> parts;
    for (const Metric* metric : metrics_) {
      parts.push_back(metric->absolute_title == nullptr
                          ? metric->title
                          : (absolute ? metric->absolute_title : metric->title) +
                                std::exchange(against, ""));
    }
    return absl::StrCat(DescribeProblem(section_), ": ", ListOf(parts, "and"));
  }

  int DecimalsOf(const Metric& metric) const {
    if (!metric.is_objective_value()) return metric.decimals;
    constexpr int kMostDecimals = 3;
    int decimals = 0;
    for (const Group* group : groups_) {
      for (const Figures& cell : group->cells()) {
        // A mean of whole numbers needs no more than one.
        const bool whole = !by_instance_ || cell.best_value() == std::floor(cell.best_value());
        const double value = metric.Of(cell).value_or(0);
        if (value != std::floor(value))
          decimals = std::max(decimals, whole && value >= 100 ? 1 : kMostDecimals);
      }
    }
    return decimals;
  }

  // Figures from different instances cannot be compared, so one that lacks some is never the best.
  // If it looks so, and lacks only a few, no other is either.
  static std::optional<std::string> BestOf(const Group& group, const Metric& metric, int decimals) {
    const double sign = metric.better == Metric::Better::kHigher ? -1 : 1;
    const Figures* best = nullptr;
    const auto rank = [&](const Figures& cell) {
      return std::pair(sign * metric.value(cell), cell.missing_instances());
    };
    for (const Figures& cell : group.cells()) {
      if (metric.Of(cell) && !LacksTooMuch(cell) && (best == nullptr || rank(cell) < rank(*best)))
        best = &cell;
    }
    if (best == nullptr || best->missing_instances() > 0 || group.cells_size() < 2 ||
        metric.better == Metric::Better::kNeither)
      return std::nullopt;
    return Shown(metric, metric.value(*best), decimals);
  }

  // By variant and then by metric.
  std::vector<std::vector<Cell>> FiguresOf(const Group& group) {
    std::vector<std::vector<Cell>> cells(group.cells_size());
    for (size_t m = 0; m < metrics_.size(); ++m) {
      const Metric& metric = *metrics_[m];
      const std::optional<std::string> best = BestOf(group, metric, decimals_[m]);
      for (int i = 0; i < group.cells_size(); ++i) {
        const Figures& cell = group.cells(i);
        const std::optional<double> value = metric.Of(cell);
        const std::string text = value ? Shown(metric, *value, decimals_[m]) : "-";
        const bool record = by_instance_ && value && metric.is_objective_value() &&
                            cell.records() > 0 && *value < group.reference();
        const bool absolute =
            value && mixed_ && group.absolute() && metric.absolute_title != nullptr;
        has_records_ |= record;
        cells[i].emplace_back(
            Figure{absl::StrCat(IsComplete(cell) ? "" : "*", text, absolute ? " a" : "",
                                record ? "†" : ""),
                   text == best && cell.missing_instances() == 0 && !LacksTooMuch(cell)});
      }
    }
    return cells;
  }

  void AddColumn(const std::string& name, const std::string& heading = "") {
    result_.columns.push_back(name);
    result_.headings.push_back(heading);
  }

  void AddFigureColumns(const std::string& name) {
    if (metrics_.size() == 1) return AddColumn(name);
    for (const Metric* metric : metrics_) {
      const bool absolute =
          metric == AllMetrics().data() && std::ranges::all_of(groups_, &Group::absolute);
      AddColumn(absolute ? "deviation" : metric->heading, name);
    }
  }

  static Cell ReferenceOf(const Group& group) {
    return group.has_reference() ? Cell(group.reference()) : Cell();
  }

  void AddVariantRows() {
    AddColumn(table_.by().empty() ? "variant" : "variant by " + absl::StrJoin(table_.by(), ", "));
    for (const std::string& variant : section_.variants()) result_.rows.push_back({variant});
    if (shows_reference_) result_.rows.push_back({std::string("reference")});
    for (const Group* group : groups_) {
      const bool needs_name = metrics_.size() == 1 || groups_.size() > 1;
      AddFigureColumns(!group->keys().empty() ? absl::StrJoin(group->keys(), ", ")
                                              : (needs_name ? "all" : ""));
      const std::vector<std::vector<Cell>> cells = FiguresOf(*group);
      for (size_t i = 0; i < cells.size(); ++i)
        result_.rows[i].insert(result_.rows[i].end(), cells[i].begin(), cells[i].end());
      for (size_t m = 0; m < metrics_.size() && shows_reference_; ++m)
        result_.rows.back().push_back(metrics_[m]->is_objective_value() ? ReferenceOf(*group)
                                                                        : Cell());
    }
  }

  void AddGroupRows() {
    for (const std::string& key : table_.by()) AddColumn(key);
    if (!by_instance_) AddColumn("instances");
    if (shows_reference_) AddColumn("reference");
    for (const std::string& variant : section_.variants()) AddFigureColumns(variant);
    for (const Group* group : groups_) {
      std::vector<Cell>& row = result_.rows.emplace_back(table_.by_size() - group->keys_size());
      if (!row.empty()) row[0] = Figure{"all"};
      AppendKeys(table_, *group, row);
      for (int i = 0; i < group->keys_size(); ++i) {
        if (group->keys(i).empty()) row[i] = std::string("none");
      }
      if (!by_instance_) row.emplace_back(int64_t{group->instances()});
      if (shows_reference_) row.push_back(ReferenceOf(*group));
      for (const std::vector<Cell>& cells : FiguresOf(*group))
        row.insert(row.end(), cells.begin(), cells.end());
    }
  }

  const v1::RpdTable& table_;
  const Section& section_;
  const std::vector<const Metric*> metrics_;
  std::vector<const Group*> groups_;
  std::vector<int> decimals_;  // By metric.
  bool by_instance_ = false;   // It has the objective values of single instances.
  bool shows_reference_ = false;
  bool mixed_ = false;  // Some deviations are absolute, and others are not.
  bool has_records_ = false;
  TitledTable result_;
};

std::vector<std::string> DefaultMetrics(const Section& section) {
  if (section.prefers_rdi()) return {"rdi", "arpd"};
  return {"arpd"};
}

}  // namespace

std::vector<TitledTable> RpdTablesForPeople(const v1::RpdTable& table,
                                            const std::vector<std::string>& metrics) {
  std::vector<TitledTable> tables;
  for (const Section& section : table.sections()) {
    for (const std::string& text : metrics.empty() ? DefaultMetrics(section) : metrics)
      tables.push_back(SectionLayout(table, section, ParseMetrics(text).value()).Build());
    std::vector<std::string>& notes = tables.back().notes;
    notes.insert(notes.end(), section.records().begin(), section.records().end());
  }
  return tables;
}

}  // namespace flowgrid
