// Tokens and TLS, for both ends of a connection.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace grpc {
class ServerContextBase;
}

namespace flowgrid {

// How to reach a coordinator.
struct Endpoint {
  std::string address;
  std::string token = {};
  std::string tls_roots = {};  // PEM. Without them, the connection is not encrypted.
};

// Both in PEM, or both empty.
struct TlsIdentity {
  std::string certificates;
  std::string key;
};

// Who may call a server, and whether the calls are encrypted.
struct Admission {
  std::string token;
  bool allow_no_token = false;  // On an address other than loopback.
  TlsIdentity tls;
};

// Whether only this machine can reach HOST:PORT.
bool IsLoopback(absl::string_view address);

// From `file`, or else FLOWGRID_TOKEN_FILE or FLOWGRID_TOKEN; empty if there is none. No error
// quotes the token.
absl::StatusOr<std::string> LoadToken(const std::string& file);
absl::StatusOr<std::string> RandomToken();

absl::StatusOr<std::string> LoadCertificates(const std::string& file);
absl::StatusOr<TlsIdentity> LoadIdentity(const std::string& certificate_file,
                                         const std::string& key_file);

// The time that it takes does not tell where they differ.
bool IsSameSecret(absl::string_view given, absl::string_view expected);

// Unauthenticated unless the call has the header "authorization: Bearer TOKEN". An empty token
// admits every call.
absl::Status CheckCaller(const grpc::ServerContextBase& call, const std::string& token);

}  // namespace flowgrid
