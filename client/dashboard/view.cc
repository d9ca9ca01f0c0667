#include "client/dashboard/view.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "client/dashboard/http.h"
#include "client/output/pace.h"
#include "client/output/progress_bar.h"
#include "common/rpc/run_counts.h"
#include "common/text/words.h"

namespace flowgrid {

Addresses::Addresses(const std::string& own_path) {
  for (auto depth = std::ranges::count(own_path, '/'); depth > 1; --depth) root_ += "../";
  if (root_.empty()) root_ = "./";
}

// Browsers take the names "." and ".." for folders, however they are encoded.
std::string Addresses::Named(const std::string& folder, const std::string& name) const {
  return absl::StrCat(root_, folder, name == "." || name == ".." ? "/?name=" : "/",
                      PercentEncoded(name));
}

std::string Addresses::Runs(const std::string& experiment, const std::string& status,
                            int64_t after) const {
  return absl::StrCat(root_, "runs?experiment=", PercentEncoded(experiment),
                      status.empty() ? "" : "&status=" + status,
                      after > 0 ? absl::StrCat("&after=", after) : "");
}

std::string Addresses::Run(int64_t id) const { return absl::StrCat(root_, "runs/", id); }

void View::AddParagraph(const std::string& text, const char* kind) {
  Page section;
  section.Paragraph(text, kind);
  Add(section);
}

void View::AddPart(const std::string& what, Refresher::Order order) {
  order.key += "\n" + addresses.Root();
  const auto part = now.trouble.ok() ? refresher.Get(order) : refresher.Peek(order.key);
  if (!part) {
    if (now.trouble.ok()) AddParagraph(what + " is being prepared.", "note");
    return;
  }
  if (!part->html.ok()) {
    AddParagraph(absl::StrCat(what, " cannot be shown: ", part->html.status().message()),
                 "warning");
    return;
  }
  if (const std::string age = AgeOf(what, *part, order); !age.empty()) AddParagraph(age, "age");
  sections.push_back(*part->html);
}

Refresher::Order OrderAbout(const v1::ExperimentStatus& experiment, const std::string& kind,
                            std::function<absl::StatusOr<std::string>()> make) {
  const Work work = WorkOf(experiment);
  const v1::RunCounts& runs = experiment.runs();
  const int64_t without_result = work.ended_runs - runs.done();
  std::string words = absl::StrCat(runs.done(), " of ",
                                   Count(work.ended_runs + work.open_runs, "run"), " were done");
  if (without_result > 0)
    absl::StrAppend(&words, " and ", without_result, " had ended without a result");
  return {.key = absl::StrCat(kind, "\n", experiment.name()),
          .version = {words, experiment.spent_cpu_ms()},
          .make = std::move(make),
          .settled = work.open_runs == 0 || (experiment.paused() && runs.running() == 0)};
}

std::string AgeOf(const std::string& what, const Refresher::Part& part,
                  const Refresher::Order& order) {
  const absl::Duration age = absl::Now() - part.time;
  if (part.version == order.version || (age < absl::Seconds(3) && !order.settled)) return "";
  return absl::StrCat(what, " is from ", BriefDuration(age), " ago, when ", part.version.words,
                      ".");
}

}  // namespace flowgrid
