#include "client/remote/security_flags.h"

#include <cstdlib>
#include <utility>

#include "common/base/status.h"
#include "common/rpc/transport.h"

namespace flowgrid {
namespace {

void DeclareToken(Flags& flags, std::string* file) {
  flags.Text("--token-file", "FILE", "The shared token; by default, that in FLOWGRID_TOKEN", file);
}

}  // namespace

void EndpointFlags::Declare(Flags& flags, Flags::Presence presence) {
  flags.Text("--coordinator", "ADDR", "The coordinator, as HOST:PORT", &address_, presence);
  if (shared_token_file_ == nullptr) DeclareToken(flags, &token_file_);
  if (const char* file = std::getenv("FLOWGRID_TLS_CA")) roots_file_ = file;
  flags.Text("--tls-ca", "FILE", "Use TLS, and trust these certificates", &roots_file_);
}

void EndpointFlags::DeclareBeside(Flags& flags, const std::string& token_file) {
  shared_token_file_ = &token_file;
  Declare(flags);
}

absl::StatusOr<Endpoint> EndpointFlags::Load() const {
  RETURN_IF_ERROR(CheckAddress(address_));
  Endpoint endpoint{address_};
  ASSIGN_OR_RETURN(endpoint.token,
                   LoadToken(shared_token_file_ != nullptr ? *shared_token_file_ : token_file_));
  if (!roots_file_.empty()) {
    ASSIGN_OR_RETURN(endpoint.tls_roots, LoadCertificates(roots_file_));
  }
  return endpoint;
}

absl::StatusOr<Client> EndpointFlags::OpenOrEmpty(std::vector<AlgorithmSpec> catalog) const {
  if (!given()) return Client::Open("", std::move(catalog));
  ASSIGN_OR_RETURN(const Endpoint endpoint, Load());
  return Client::Connect(endpoint);
}

void GuardFlags::Declare(Flags& flags) {
  DeclareToken(flags, &token_file_);
  flags.Switch("--no-token", "Admit anyone who can reach the address", &no_token_);
  flags.Text("--tls-cert", "FILE", "Use TLS, with this certificate chain", &certificate_file_);
  flags.Text("--tls-key", "FILE", "The certificate's private key", &key_file_);
}

absl::StatusOr<Admission> GuardFlags::Load() const {
  if (no_token_ && !token_file_.empty())
    return BadInput("give --token-file or --no-token, not both");
  if (certificate_file_.empty() != key_file_.empty())
    return BadInput("--tls-cert and --tls-key go together");
  Admission admission;
  admission.allow_no_token = no_token_;
  if (!no_token_) {
    ASSIGN_OR_RETURN(admission.token, LoadToken(token_file_));
  }
  if (!key_file_.empty()) {
    ASSIGN_OR_RETURN(admission.tls, LoadIdentity(certificate_file_, key_file_));
  }
  return admission;
}

absl::Status GuardFlags::Load(CoordinatorOptions& options) const {
  ASSIGN_OR_RETURN(Admission admission, Load());
  options.token = std::move(admission.token);
  options.allow_no_token = admission.allow_no_token;
  options.tls = std::move(admission.tls);
  return absl::OkStatus();
}

}  // namespace flowgrid
