// Answers each address of the dashboard.
#pragma once

#include <atomic>
#include <string>

#include "client/dashboard/feed.h"
#include "client/dashboard/http.h"
#include "client/dashboard/refresher.h"

namespace flowgrid {

struct View;

class Site {
 public:
  // `source` names the coordinator or the database, at the top of each page.
  Site(Feed::Connector connect, bool knows_workers, std::string source);

  // Thread-safe.
  HttpResponse Answer(const HttpRequest& request);
  // Gives the open pages their last update, with this notice. It returns at once if there are none.
  void SeeOff(const std::string& notice);

 private:
  HttpResponse AnswerReport(const HttpRequest& request, const std::string& name);
  HttpResponse Whole(const View& view) const;

  const std::string source_;
  std::string farewell_;  // Set before `leaving_`.
  std::atomic<bool> leaving_ = false;
  std::atomic<int64_t> pages_updated_by_ms_ = 0;  // When each open page will have asked again.
  Feed feed_;
  Refresher refresher_;
};

}  // namespace flowgrid
