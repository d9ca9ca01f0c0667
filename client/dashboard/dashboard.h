// The dashboard's server, and the flags that start one.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/command.h"
#include "client/remote/client.h"
#include "client/remote/security_flags.h"

namespace flowgrid {

class HttpServer;
class Site;

inline constexpr char kDefaultDashboardAddress[] = "127.0.0.1:7421";

class Dashboard {
 public:
  struct Source {
    std::string name;  // Shown at the top of each page.
    std::function<absl::StatusOr<Client>()> connect;
    bool knows_workers = true;
  };

  // Takes the port, so that a command can fail before it has changed anything.
  static absl::StatusOr<std::unique_ptr<Dashboard>> Bind(const std::string& address,
                                                         Admission admission,
                                                         std::vector<std::string> further_hosts);
  ~Dashboard();

  // Logs its address. The source must outlive it.
  void Serve(Source source);
  void Serve(const std::string& name, const Coordinator& coordinator);
  // For a command that has finished its work: open pages get their last update.
  void SeeOff();

 private:
  Dashboard();

  std::string address_;
  std::string token_;
  std::vector<std::string> further_hosts_;
  std::unique_ptr<Site> site_;
  std::unique_ptr<HttpServer> server_;
};

void DeclareAllowedHosts(Flags& flags, std::vector<std::string>* hosts);

// --dashboard and --allow-host, for the commands that have other work too.
class DashboardFlags {
 public:
  void Declare(Flags& flags);
  // Null without --dashboard. The certificate is the coordinator's, so it is not used on loopback,
  // where it would not match the address.
  absl::StatusOr<std::unique_ptr<Dashboard>> Bind(const GuardFlags& guard) const;

 private:
  std::string address_;
  std::vector<std::string> further_hosts_;
};

}  // namespace flowgrid
