// A page of the dashboard, as sections of HTML that a browser replaces one by one.
#pragma once

#include <string>
#include <vector>

#include "client/dashboard/feed.h"
#include "client/dashboard/refresher.h"
#include "coordinator/report/page.h"

namespace flowgrid {

// The addresses of the pages, relative to the one being shown. So a proxy may serve the dashboard
// under any path.
class Addresses {
 public:
  explicit Addresses(const std::string& own_path);

  const std::string& Root() const { return root_; }
  std::string Experiment(const std::string& name) const { return Named("experiments", name); }
  std::string Report(const std::string& name) const { return Named("reports", name); }
  // An empty status stands for all.
  std::string Runs(const std::string& experiment, const std::string& status,
                   int64_t after = 0) const;
  std::string Run(int64_t id) const;

 private:
  std::string Named(const std::string& folder, const std::string& name) const;

  std::string root_;
};

struct View {
  void Add(const Page& section) { sections.push_back(section.body()); }
  void AddParagraph(const std::string& text, const char* kind = "");
  // A costly section, and a line that says how old it is if the data has moved on. `what` is like
  // "The table". While the source is away, nothing is made.
  void AddPart(const std::string& what, Refresher::Order order);

  const Snapshot& now;
  Refresher& refresher;
  const Addresses addresses;
  std::string title = {};
  std::vector<std::string> sections = {};
  bool found = true;
};

// An order for a part that depends on the experiment's runs.
Refresher::Order OrderAbout(const v1::ExperimentStatus& experiment, const std::string& kind,
                            std::function<absl::StatusOr<std::string>()> make);

// "The table is from 2m 05s ago, when ...". Empty if the part is up to date.
std::string AgeOf(const std::string& what, const Refresher::Part& part,
                  const Refresher::Order& order);

}  // namespace flowgrid
