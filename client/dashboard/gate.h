// Who may see the dashboard.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "client/dashboard/http.h"

namespace flowgrid {

class Gate {
 public:
  // `address` is where the dashboard listens. `token` may be empty.
  Gate(const std::string& address, std::string token,
       const std::vector<std::string>& further_hosts);

  // Nothing if the request may pass.
  std::optional<HttpResponse> Refusal(const HttpRequest& request) const;

 private:
  bool KnowsHost(const std::string& header) const;
  bool HasToken(const std::string& authorization) const;

  const std::string token_;
  const bool on_loopback_;
  const bool has_further_hosts_;
  std::set<std::string> hosts_;
};

}  // namespace flowgrid
