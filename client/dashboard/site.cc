#include "client/dashboard/site.h"

#include <algorithm>
#include <functional>
#include <optional>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "absl/time/clock.h"
#include "client/dashboard/metrics.h"
#include "client/dashboard/pages.h"
#include "client/output/progress_bar.h"
#include "common/base/status.h"
#include "common/text/json.h"
#include "common/text/markup.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr char kFrame[] =
#include "client/dashboard/dashboard.html.inc"
    ;
constexpr char kFrameStyle[] =
#include "client/dashboard/dashboard.css.inc"
    ;
constexpr char kScript[] =
#include "client/dashboard/dashboard.js.inc"
    ;

// Redrawing costs the browser more than the dashboard, and it may share its cores with the workers.
// So beside a long experiment, pages ask less often.
constexpr int64_t kRunsOfALongExperiment = 100'000;
constexpr absl::Duration kShortPause = absl::Seconds(1);
constexpr absl::Duration kLongPause = absl::Seconds(4);
constexpr absl::Duration kTimeForAnUpdate = absl::Milliseconds(1500);

absl::Duration PauseOfPages(const Snapshot& now) {
  const auto is_long = [](const v1::ExperimentStatus& experiment) {
    const Work work = WorkOf(experiment);
    return work.open_runs > 0 && work.open_runs + work.ended_runs >= kRunsOfALongExperiment;
  };
  return std::ranges::any_of(now.status.experiments(), is_long) ? kLongPause : kShortPause;
}

std::string HashOf(const std::string& section) {
  return absl::StrCat(absl::Hex(std::hash<std::string>()(section)));
}

// The name in FOLDER/NAME or in FOLDER/?name=NAME.
std::optional<std::string> NameUnder(absl::string_view folder, const HttpRequest& request) {
  absl::string_view rest = request.path;
  if (!absl::ConsumePrefix(&rest, folder)) return std::nullopt;
  return rest.empty() ? request.Parameter("name") : PercentDecoded(rest);
}

const v1::ExperimentStatus* FindOrSaySo(const std::string& name, View& view) {
  const v1::ExperimentStatus* experiment = view.now.Find(name);
  if (experiment != nullptr) return experiment;
  view.title = "No such experiment";
  view.found = false;
  view.AddParagraph("There is no experiment named " + Quoted(name) + ".");
  return nullptr;
}

void SayWhatIsWrong(View& view) {
  view.title = "Waiting for an answer";
  view.AddParagraph(
      absl::StrCat("Not up to date: ", view.now.trouble.message(), ". ",
                   view.now.client
                       ? absl::StrCat("What you see is from ",
                                      BriefDuration(absl::Now() - view.now.time), " ago. ")
                       : "",
                   "This page keeps trying."),
      "warning stale");
}

void Fill(const HttpRequest& request, View& view) {
  if (!view.now.trouble.ok()) SayWhatIsWrong(view);
  if (!view.now.client) return;
  const std::optional<int64_t> run = ParseInteger(NameUnder("/runs/", request).value_or(""));
  if (request.path == "/") {
    ShowOverview(view);
  } else if (const auto name = NameUnder("/experiments/", request)) {
    if (const auto* experiment = FindOrSaySo(*name, view)) ShowExperiment(*experiment, view);
  } else if (request.path == "/runs" && request.query.contains("experiment")) {
    if (const auto* experiment = FindOrSaySo(request.Parameter("experiment"), view)) {
      ShowRuns(*experiment, request.Parameter("status"),
               ParseInteger(request.Parameter("after")).value_or(0), view);
    }
  } else if (run) {
    ShowRun(*run, view);
  } else {
    view.title = "No such page";
    view.found = false;
  }
}

// For the page's script. A section that the page says it has is sent as its hash alone.
HttpResponse UpdateOf(const View& view, const std::string& have, bool last) {
  const std::set<std::string> known = absl::StrSplit(have, ',');
  const auto entry = [&known](std::string* text, const std::string& section) {
    const std::string hash = HashOf(section);
    absl::StrAppend(text, "[\"", hash, "\",", known.contains(hash) ? "null" : JsonString(section),
                    "]");
  };
  return {200, "application/json",
          absl::StrCat("{\"title\":", JsonString(Printable(view.title)),
                       ",\"pause_ms\":", absl::ToInt64Milliseconds(PauseOfPages(view.now)),
                       ",\"last\":", last ? "true" : "false", ",\"sections\":[",
                       absl::StrJoin(view.sections, ",", entry), "]}")};
}

}  // namespace

Site::Site(Feed::Connector connect, bool knows_workers, std::string source)
    : source_(std::move(source)), feed_(std::move(connect), knows_workers) {}

HttpResponse Site::Answer(const HttpRequest& request) {
  if (request.path == "/dashboard.js") return {200, "text/javascript; charset=utf-8", kScript};
  if (request.path == "/metrics")
    return {200, "text/plain; version=0.0.4; charset=utf-8",
            MetricsOf(*feed_.Now(/*newest=*/true))};
  if (const auto name = NameUnder("/reports/", request)) return AnswerReport(request, *name);

  const bool is_update = request.query.contains("have");
  const bool last = leaving_;
  const auto now = feed_.Now(/*newest=*/last || !is_update);
  View view{*now, refresher_, Addresses(request.path)};
  if (last) view.AddParagraph(farewell_, "conclusion");
  Fill(request, view);
  if (is_update && !last) {
    const int64_t due = absl::ToUnixMillis(absl::Now() + PauseOfPages(*now) + kTimeForAnUpdate);
    pages_updated_by_ms_ = std::max(pages_updated_by_ms_.load(), due);
  }
  return is_update ? UpdateOf(view, request.Parameter("have"), last) : Whole(view);
}

void Site::SeeOff(const std::string& notice) {
  farewell_ = notice;
  leaving_ = true;
  absl::SleepFor(absl::FromUnixMillis(pages_updated_by_ms_) - absl::Now());
}

HttpResponse Site::Whole(const View& view) const {
  std::string body;
  for (const std::string& section : view.sections)
    absl::StrAppend(&body, "<section data-hash=\"", HashOf(section), "\">", section,
                    "</section>\n");
  return {
      .status = view.found ? 200 : 404,
      .body = absl::StrReplaceAll(kFrame, {{"{{title}}", XmlText(view.title)},
                                           {"{{source}}", XmlText(source_)},
                                           {"{{root}}", view.addresses.Root()},
                                           {"{{style}}", absl::StrCat(Page::Style(), kFrameStyle)},
                                           {"{{body}}", body}})};
}

// The report does not update itself, so that it holds still while it is read.
HttpResponse Site::AnswerReport(const HttpRequest& request, const std::string& name) {
  const auto now = feed_.Now(/*newest=*/true);
  const v1::ExperimentStatus* experiment = now->Find(name);
  const auto wait = [](const std::string& why) {
    HttpResponse response = HttpResponse::Text(200, why + " This page reloads by itself.");
    response.headers = {{"Refresh", "2"}};
    return response;
  };
  if (!now->trouble.ok())
    return wait(absl::StrCat("There is no report just now: ", now->trouble.message(), "."));
  if (experiment == nullptr)
    return HttpResponse::Text(404, "There is no experiment named " + Quoted(name) + ".");
  Refresher::Order order = OrderAbout(
      *experiment, "report", [client = *now->client, name]() -> absl::StatusOr<std::string> {
        v1::GetReportRequest wanted;
        wanted.set_experiment(name);
        ASSIGN_OR_RETURN(auto files, client.GetReport(wanted));
        return std::move(files["report.html"]);
      });
  order.patience = order.patience_for_a_newer = absl::Seconds(10);
  const auto report = refresher_.Get(order);
  if (!report) return wait("The report is being prepared.");
  if (!report->html.ok()) {
    return HttpResponse::Text(
        500, absl::StrCat("The report cannot be made: ", report->html.status().message()));
  }
  Page top;
  top.Links({{"Back to the dashboard", Addresses(request.path).Experiment(name)}});
  if (const std::string age = AgeOf("This report", *report, order); !age.empty())
    top.Paragraph(age + " Reload it later for a newer one.", "warning");
  return {.body = absl::StrReplaceAll(*report->html, {{"<main>", "<main>\n" + top.body()}})};
}

}  // namespace flowgrid
