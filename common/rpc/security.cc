#include "common/rpc/security.h"

#include <arpa/inet.h>
#include <grpcpp/server_context.h>
#include <openssl/crypto.h>
#include <openssl/pem.h>
#include <openssl/rand.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "common/base/status.h"
#include "common/text/text_file.h"

namespace flowgrid {
namespace {

constexpr size_t kMaxSecretFileBytes = size_t{4} << 20;
constexpr size_t kMaxTokenBytes = 1000;

// Null if the text has no such object. It never asks for a pass phrase.
template <typename T>
std::unique_ptr<T, void (*)(T*)> ReadPem(const std::string& text,
                                         T* (*read)(BIO*, T**, pem_password_cb*, void*),
                                         void (*release)(T*)) {
  const std::unique_ptr<BIO, int (*)(BIO*)> source(
      BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free);
  return {read(
              source.get(), nullptr, [](char*, int, int, void*) { return -1; }, nullptr),
          release};
}

std::string Environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

bool IsLoopback(absl::string_view address) {
  const std::string host(address.substr(0, address.rfind(':')));
  in_addr ip{};
  return host == "localhost" || host == "[::1]" ||
         (inet_pton(AF_INET, host.c_str(), &ip) == 1 && ntohl(ip.s_addr) >> 24 == 127);
}

absl::StatusOr<std::string> LoadToken(const std::string& file) {
  const std::string path = file.empty() ? Environment("FLOWGRID_TOKEN_FILE") : file;
  std::string token = Environment("FLOWGRID_TOKEN");
  if (!path.empty()) {
    ASSIGN_OR_RETURN(token, ReadTextFile(path, kMaxSecretFileBytes));
  } else if (token.empty()) {
    return token;
  }
  absl::StripAsciiWhitespace(&token);
  if (token.empty() || token.size() > kMaxTokenBytes ||
      !std::ranges::all_of(token, absl::ascii_isgraph)) {
    return BadInput(path.empty() ? "FLOWGRID_TOKEN" : path, ": a token is one word of 1 to ",
                    kMaxTokenBytes, " ASCII characters");
  }
  return token;
}

absl::StatusOr<std::string> RandomToken() {
  std::string bytes(24, '\0');
  if (RAND_bytes(reinterpret_cast<unsigned char*>(bytes.data()), static_cast<int>(bytes.size())) !=
      1)
    return absl::InternalError("the system gives no random numbers");
  return absl::BytesToHexString(bytes);
}

absl::StatusOr<std::string> LoadCertificates(const std::string& file) {
  ASSIGN_OR_RETURN(std::string text, ReadTextFile(file, kMaxSecretFileBytes));
  if (!ReadPem(text, PEM_read_bio_X509, X509_free))
    return BadInput(file, ": there is no PEM certificate in it");
  return text;
}

absl::StatusOr<TlsIdentity> LoadIdentity(const std::string& certificate_file,
                                         const std::string& key_file) {
  TlsIdentity identity;
  ASSIGN_OR_RETURN(identity.certificates, LoadCertificates(certificate_file));
  ASSIGN_OR_RETURN(identity.key, ReadTextFile(key_file, kMaxSecretFileBytes));
  const auto key = ReadPem(identity.key, PEM_read_bio_PrivateKey, EVP_PKEY_free);
  if (!key) return BadInput(key_file, ": there is no PEM key without a pass phrase in it");
  const auto certificate = ReadPem(identity.certificates, PEM_read_bio_X509, X509_free);
  if (X509_check_private_key(certificate.get(), key.get()) != 1)
    return BadInput(key_file, ": this is not the key of ", certificate_file);
  return identity;
}

bool IsSameSecret(absl::string_view given, absl::string_view expected) {
  return given.size() == expected.size() &&
         CRYPTO_memcmp(given.data(), expected.data(), expected.size()) == 0;
}

absl::Status CheckCaller(const grpc::ServerContextBase& call, const std::string& token) {
  if (token.empty()) return absl::OkStatus();
  const auto header = call.client_metadata().find("authorization");
  if (header == call.client_metadata().end()) {
    return absl::UnauthenticatedError(
        "the coordinator needs a token: give --token-file FILE, or set FLOWGRID_TOKEN");
  }
  const bool same = IsSameSecret({header->second.data(), header->second.size()}, "Bearer " + token);
  return same ? absl::OkStatus() : absl::UnauthenticatedError("the coordinator has another token");
}

}  // namespace flowgrid
