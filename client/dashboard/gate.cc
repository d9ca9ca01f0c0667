#include "client/dashboard/gate.h"

#include <arpa/inet.h>
#include <unistd.h>

#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/rpc/security.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

std::string WithoutPort(absl::string_view address) {
  const size_t colon = address.rfind(':');
  if (colon != absl::string_view::npos &&
      address.find_first_not_of("0123456789", colon + 1) == absl::string_view::npos)
    address = address.substr(0, colon);
  return absl::AsciiStrToLower(absl::StripSuffix(address, "."));
}

bool IsIpAddress(const std::string& host) {
  in6_addr ignored{};
  if (!host.starts_with('[') || !host.ends_with(']'))
    return inet_pton(AF_INET, host.c_str(), &ignored) == 1;
  return inet_pton(AF_INET6, host.substr(1, host.size() - 2).c_str(), &ignored) == 1;
}

}  // namespace

Gate::Gate(const std::string& address, std::string token,
           const std::vector<std::string>& further_hosts)
    : token_(std::move(token)),
      on_loopback_(IsLoopback(address)),
      has_further_hosts_(!further_hosts.empty()),
      hosts_{"localhost", WithoutPort(address)} {
  for (const std::string& host : further_hosts) hosts_.insert(WithoutPort(host));
  if (std::array<char, 256> name{}; gethostname(name.data(), name.size() - 1) == 0)
    hosts_.insert(WithoutPort(name.data()));
}

// A web site can point its own name at this machine, and then read the pages through the user's
// browser. It cannot do so with a bare IP address, nor where it needs the token.
bool Gate::KnowsHost(const std::string& header) const {
  if (!on_loopback_ && !token_.empty() && !has_further_hosts_) return true;
  const std::string host = WithoutPort(header);
  return hosts_.contains(host) || IsIpAddress(host);
}

bool Gate::HasToken(const std::string& authorization) const {
  const std::pair<std::string, std::string> words =
      absl::StrSplit(authorization, absl::MaxSplits(' ', 1));
  if (absl::EqualsIgnoreCase(words.first, "bearer")) return IsSameSecret(words.second, token_);
  std::string login;
  return absl::EqualsIgnoreCase(words.first, "basic") &&
         absl::Base64Unescape(words.second, &login) && absl::StrContains(login, ':') &&
         IsSameSecret(login.substr(login.find(':') + 1), token_);
}

std::optional<HttpResponse> Gate::Refusal(const HttpRequest& request) const {
  if (!KnowsHost(request.host)) {
    return HttpResponse::Text(
        403, absl::StrCat("This dashboard does not answer to the host name ", Quoted(request.host),
                          ". Use its IP address, or start it with --allow-host NAME."));
  }
  // Further names on loopback are those of a proxy, which may call for anyone.
  const bool is_owner = on_loopback_ && !has_further_hosts_ && request.from_own_user;
  if (!token_.empty() && !is_owner && !HasToken(request.authorization)) {
    HttpResponse refusal = HttpResponse::Text(
        401,
        "This dashboard needs the token. In a browser, give it as the password, with any user "
        "name. A program sends the header \"Authorization: Bearer TOKEN\".");
    refusal.headers = {{"WWW-Authenticate", R"(Basic realm="flowgrid")"}};
    return refusal;
  }
  if (request.method == "GET" || request.method == "HEAD") return std::nullopt;
  HttpResponse refusal = HttpResponse::Text(405, "The dashboard is read-only.");
  refusal.headers = {{"Allow", "GET, HEAD"}};
  return refusal;
}

}  // namespace flowgrid
