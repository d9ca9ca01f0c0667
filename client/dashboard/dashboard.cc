#include "client/dashboard/dashboard.h"

#include <exception>
#include <iostream>
#include <utility>

#include "client/dashboard/gate.h"
#include "client/dashboard/http_server.h"
#include "client/dashboard/site.h"
#include "common/base/log.h"
#include "common/base/status.h"
#include "common/rpc/transport.h"

namespace flowgrid {
namespace {

HttpResponse GuardedAnswer(const Gate& gate, Site& site, const HttpRequest& request) {
  HttpResponse response;
  try {
    std::optional<HttpResponse> refusal = gate.Refusal(request);
    response = refusal ? *std::move(refusal) : site.Answer(request);
  } catch (const std::exception& error) {
    response = HttpResponse::Text(500, error.what());
  }
  response.headers.insert(
      response.headers.end(),
      {{"Content-Security-Policy",
        "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; "
        "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
       {"X-Content-Type-Options", "nosniff"},
       {"Referrer-Policy", "no-referrer"},
       {"Cache-Control", "no-store"}});
  return response;
}

}  // namespace

Dashboard::Dashboard() = default;
Dashboard::~Dashboard() = default;

absl::StatusOr<std::unique_ptr<Dashboard>> Dashboard::Bind(const std::string& address,
                                                           Admission admission,
                                                           std::vector<std::string> further_hosts) {
  RETURN_IF_ERROR(CheckAddress(address, kDefaultDashboardAddress));
  RETURN_IF_ERROR(CheckListening(address, admission.token, admission.allow_no_token));
  std::unique_ptr<Dashboard> dashboard(new Dashboard);
  auto server = HttpServer::Bind(address, admission.tls);
  if (absl::IsUnavailable(server.status())) {
    return absl::UnavailableError(absl::StrCat(
        server.status().message(), "; give another address, or 127.0.0.1:0 for any free port"));
  }
  ASSIGN_OR_RETURN(dashboard->server_, std::move(server));
  dashboard->address_ = address;
  dashboard->token_ = std::move(admission.token);
  dashboard->further_hosts_ = std::move(further_hosts);
  return dashboard;
}

void Dashboard::Serve(Source source) {
  site_ = std::make_unique<Site>(std::move(source.connect), source.knows_workers,
                                 std::move(source.name));
  server_->Start([gate = Gate(address_, token_, further_hosts_), site = site_.get()](
                     const HttpRequest& request) { return GuardedAnswer(gate, *site, request); });
  Log("the dashboard is at ", server_->url());
}

void Dashboard::Serve(const std::string& name, const Coordinator& coordinator) {
  Serve({name, [&coordinator] { return Client::Of(coordinator); }});
}

void Dashboard::SeeOff() {
  std::cout.flush();
  site_->SeeOff(
      "The command has ended, so this page is no longer updated and its links no longer work. To "
      "browse the results, run flowgrid dashboard with the same --db or --coordinator.");
}

void DeclareAllowedHosts(Flags& flags, std::vector<std::string>* hosts) {
  const auto add = [hosts](const std::string& name) {
    hosts->push_back(name);
    return name.empty() || name.find('/') != std::string::npos
               ? BadInput("expected a host name, such as lab.example.org")
               : absl::OkStatus();
  };
  flags.Add("--allow-host", "NAME",
            "Let browsers reach the dashboard under this host name too; may be repeated", add,
            Flags::kRepeated);
}

void DashboardFlags::Declare(Flags& flags) {
  flags.Text(
      "--dashboard", "[ADDR]",
      absl::StrCat("Show the progress on a web page; by default at ", kDefaultDashboardAddress),
      &address_);
  DeclareAllowedHosts(flags, &further_hosts_);
}

absl::StatusOr<std::unique_ptr<Dashboard>> DashboardFlags::Bind(const GuardFlags& guard) const {
  if (address_.empty() && !further_hosts_.empty())
    return BadInput("--allow-host goes with --dashboard");
  if (address_.empty()) return nullptr;
  ASSIGN_OR_RETURN(Admission admission, guard.Load());
  if (IsLoopback(address_)) admission.tls = {};
  return At("--dashboard", Dashboard::Bind(address_, std::move(admission), further_hosts_));
}

}  // namespace flowgrid
