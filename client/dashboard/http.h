// Requests and responses of the dashboard, as plain values.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/string_view.h"

namespace flowgrid {

struct HttpRequest {
  // Empty if the query lacks it.
  std::string Parameter(const std::string& name) const;

  std::string method;
  std::string path;                          // Not decoded.
  std::map<std::string, std::string> query;  // Decoded.
  std::string host;
  std::string authorization;
  // The caller is a process of this user on this machine, and does not say that it is a proxy.
  bool from_own_user = false;
};

struct HttpResponse {
  static HttpResponse Text(int status, absl::string_view text);

  int status = 200;
  std::string type = "text/html; charset=utf-8";
  std::string body = {};
  std::vector<std::pair<std::string, std::string>> headers = {};
};

// Fills in `path` and `query`.
void SplitTarget(absl::string_view target, HttpRequest& request);

// For one segment of a path, or one value of a query.
std::string PercentEncoded(absl::string_view text);
std::string PercentDecoded(absl::string_view text);

}  // namespace flowgrid
