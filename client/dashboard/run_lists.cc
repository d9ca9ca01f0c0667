#include <algorithm>
#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "client/dashboard/pages.h"
#include "common/base/status.h"
#include "common/rpc/run_counts.h"
#include "common/rpc/table_messages.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr char kProblemSql[] =
#include "client/dashboard/problem.sql.inc"
    ;
constexpr char kRunsSql[] =
#include "client/dashboard/runs.sql.inc"
    ;
constexpr char kBestRunsSql[] =
#include "client/dashboard/best_runs.sql.inc"
    ;

constexpr size_t kRunsOnAPage = 100;
constexpr size_t kRunsInASection = 20;
// Finding the best runs sorts them all, which would delay the table of a large experiment.
constexpr int64_t kMostRunsToSort = 100'000;
constexpr int64_t kIdsNearby = 20'000;
constexpr size_t kLongestCell = 300;

struct RunQuery {
  const char* sql;
  std::string experiment;
  size_t limit;
  std::string condition = {};  // In SQL. Never a user's text.
  int64_t after = 0;
  int64_t up_to = 0;  // The highest id to look at, or 0 for all.
};

struct RunList {
  TitledTable table;  // Its first column links to the runs.
  int64_t last_id = 0;
  bool has_more = false;
};

// It keeps both ends, since the cause of an error is often at the end of a traceback.
void Shorten(Cell& cell) {
  auto* text = std::get_if<std::string>(&cell);
  if (text == nullptr || text->size() <= kLongestCell) return;
  const size_t start = ValidUtf8Prefix(absl::string_view(*text).substr(0, kLongestCell / 3));
  const size_t end =
      ValidUtf8Prefix(absl::string_view(*text).substr(0, text->size() - kLongestCell * 2 / 3));
  text->replace(start, end - start, " … ");
}

void DropEmptyColumns(TitledTable& table) {
  for (auto column = std::ssize(table.columns) - 1; column > 0; --column) {
    const auto is_null = [column](const std::vector<Cell>& row) {
      return row[column].index() == 0;
    };
    if (!std::ranges::all_of(table.rows, is_null)) continue;
    table.columns.erase(table.columns.begin() + column);
    for (std::vector<Cell>& row : table.rows) row.erase(row.begin() + column);
  }
}

absl::StatusOr<RunList> ReadRunList(const Client& client, const RunQuery& query,
                                    const Addresses& addresses) {
  std::string experiment =
      "experiment = CAST(x'" + absl::BytesToHexString(query.experiment) + "' AS TEXT)";
  // With the plus, SQLite goes by the ids, and not through all runs of the experiment.
  if (query.up_to > 0) experiment = absl::StrCat("+", experiment, " AND run_id <= ", query.up_to);
  const std::string sql =
      absl::StrReplaceAll(query.sql, {{"{{experiment}}", experiment},
                                      {"{{problem}}", kProblemSql},
                                      {"{{condition}}", query.condition},
                                      {"{{after}}", absl::StrCat(query.after)},
                                      {"{{limit}}", absl::StrCat(query.limit + 1)}});
  RunList list;
  RETURN_IF_ERROR(client.Query(sql, [&](const v1::Rows& part) {
    list.table.columns.insert(list.table.columns.end(), part.columns().begin(),
                              part.columns().end());
    for (const v1::Row& message : part.rows()) {
      list.has_more = list.table.rows.size() == query.limit;
      if (list.has_more) break;
      std::vector<Cell>& row = list.table.rows.emplace_back(FromProto(message));
      std::ranges::for_each(row, Shorten);
      list.last_id = message.values(0).integer();
      row[0] = Figure{.text = absl::StrCat(list.last_id), .link = addresses.Run(list.last_id)};
    }
    return true;
  }));
  DropEmptyColumns(list.table);
  return list;
}

// The next few ids usually fill a page. Only if they do not is the whole experiment read.
absl::StatusOr<RunList> ReadPageOfRuns(const Client& client, const RunQuery& query,
                                       const Addresses& addresses) {
  RunQuery nearby = query;
  nearby.up_to = std::clamp<int64_t>(query.after, 0, INT64_MAX - kIdsNearby) + kIdsNearby;
  ASSIGN_OR_RETURN(RunList list, ReadRunList(client, nearby, addresses));
  if (list.has_more) return list;
  return ReadRunList(client, query, addresses);
}

// A section under a heading, with the first few runs that the query finds.
void AddShortList(const v1::ExperimentStatus& experiment, const std::string& heading,
                  const std::string& hint, const RunQuery& query, View& view) {
  Page top;
  top.Heading(2, heading);
  top.Paragraph(hint, "note");
  view.Add(top);
  const auto make = [=, client = *view.now.client,
                     addresses = view.addresses]() -> absl::StatusOr<std::string> {
    ASSIGN_OR_RETURN(RunList list, ReadRunList(client, query, addresses));
    if (list.has_more)
      list.table.notes.push_back(absl::StrCat("These are the first ", query.limit, "."));
    Page section;
    section.Tables({list.table});
    return section.body();
  };
  view.AddPart("This list", OrderAbout(experiment, heading, make));
}

}  // namespace

void AddFailures(const v1::ExperimentStatus& experiment, View& view) {
  if (experiment.runs().failed() + experiment.runs().invalid() == 0) return;
  AddShortList(experiment, "Failures", "Click a run's number for its full error and its log.",
               {kRunsSql, experiment.name(), kRunsInASection,
                "error IS NOT NULL AND status IN ('failed', 'invalid')"},
               view);
}

void AddBestRuns(const v1::ExperimentStatus& experiment, View& view) {
  if (experiment.runs().done() == 0 || FromProto(experiment.runs()).total() > kMostRunsToSort)
    return;
  AddShortList(experiment, "A best run on each instance",
               "Click a run's number for its convergence and its Gantt chart.",
               {kBestRunsSql, experiment.name(), kRunsInASection}, view);
}

void ShowRuns(const v1::ExperimentStatus& experiment, const std::string& status, int64_t after,
              View& view) {
  const std::string& name = experiment.name();
  view.title = "Runs of " + name;
  std::vector<std::pair<std::string, std::string>> links = {
      {"The experiment", view.addresses.Experiment(name)},
      {"All runs", view.addresses.Runs(name, "")}};
  std::string condition = status.empty() ? "true" : "";
  for (const std::string each : kRunStatusNames) {
    links.emplace_back(each, view.addresses.Runs(name, each));
    if (each == status) condition = "status = '" + each + "'";
  }
  Page top;
  top.Links(links);
  view.Add(top);
  if (condition.empty()) {
    view.found = false;
    return view.AddParagraph("There is no status " + Quoted(status) + ".", "warning");
  }
  const auto make = [=, client = *view.now.client,
                     addresses = view.addresses]() -> absl::StatusOr<std::string> {
    ASSIGN_OR_RETURN(
        RunList list,
        ReadPageOfRuns(client, {kRunsSql, name, kRunsOnAPage, condition, after}, addresses));
    list.table.title = absl::StrCat(status.empty() ? "All runs" : "Runs that are " + status,
                                    after > 0 ? absl::StrCat(", after run ", after) : "");
    Page section;
    if (list.table.rows.empty()) section.Paragraph(list.table.title + ": none.");
    if (!list.table.rows.empty()) section.Tables({list.table});
    if (list.has_more) section.Links({{"Next page", addresses.Runs(name, status, list.last_id)}});
    return section.body();
  };
  view.AddPart("This list", OrderAbout(experiment, absl::StrCat("runs ", status, after), make));
}

}  // namespace flowgrid
