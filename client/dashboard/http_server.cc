#include "client/dashboard/http_server.h"

#include <openssl/pem.h>
#include <openssl/ssl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/parser.hpp>
#include <cerrno>
#include <optional>
#include <system_error>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "client/dashboard/peer_user.h"
#include "common/base/status.h"

namespace flowgrid {
namespace {

namespace http = boost::beast::http;

constexpr size_t kMostCallers = 256;
constexpr uint32_t kMostHeaderBytes = 32 << 10;
constexpr int kSecondsToAsk = 10;
constexpr int kSecondsToListen = 300;

int64_t SecondsFromNow(int seconds) { return absl::ToUnixSeconds(absl::Now()) + seconds; }

absl::StatusOr<std::shared_ptr<SSL_CTX>> TlsContextOf(const TlsIdentity& tls) {
  const auto source = [](const std::string& text) {
    return std::unique_ptr<BIO, int (*)(BIO*)>(
        BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free);
  };
  std::shared_ptr<SSL_CTX> context(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  bool usable = context && SSL_CTX_set_min_proto_version(context.get(), TLS1_2_VERSION) == 1;
  const auto chain = source(tls.certificates);
  for (bool first = true; usable; first = false) {
    const std::unique_ptr<X509, void (*)(X509*)> certificate(
        PEM_read_bio_X509(chain.get(), nullptr, nullptr, nullptr), X509_free);
    if (!certificate) break;
    usable = (first ? SSL_CTX_use_certificate(context.get(), certificate.get())
                    : SSL_CTX_add1_chain_cert(context.get(), certificate.get())) == 1;
  }
  const std::unique_ptr<EVP_PKEY, void (*)(EVP_PKEY*)> key(
      PEM_read_bio_PrivateKey(source(tls.key).get(), nullptr, nullptr, nullptr), EVP_PKEY_free);
  if (usable && SSL_CTX_use_PrivateKey(context.get(), key.get()) == 1) return context;
  return BadInput("the dashboard cannot use this TLS certificate; its key may be too short");
}

// A blocking connection, with or without TLS.
class Wire {
 public:
  Wire(int socket, SSL_CTX* context)
      : socket_(socket), secure_(context != nullptr), tls_(nullptr, SSL_free) {
    if (secure_) tls_.reset(SSL_new(context));
    if (tls_ && (SSL_set_fd(tls_.get(), socket) != 1 || SSL_accept(tls_.get()) != 1)) tls_.reset();
  }

  // False at the end of the stream.
  bool ReadMore(std::string& text) {
    std::array<char, 4096> buffer{};
    ssize_t size = 0;
    if (!secure_) size = recv(socket_, buffer.data(), buffer.size(), 0);
    if (tls_) size = SSL_read(tls_.get(), buffer.data(), buffer.size());
    if (size > 0) text.append(buffer.data(), size);
    return size > 0;
  }

  void WriteAndEnd(absl::string_view text) {
    constexpr size_t kPiece = size_t{1} << 20;
    while (!text.empty()) {
      const size_t piece = std::min(text.size(), kPiece);
      const ssize_t size = tls_ ? SSL_write(tls_.get(), text.data(), static_cast<int>(piece))
                                : send(socket_, text.data(), piece, MSG_NOSIGNAL);
      if (size <= 0) return;
      text.remove_prefix(size);
    }
    if (tls_) SSL_shutdown(tls_.get());
  }

 private:
  const int socket_;
  const bool secure_;
  std::unique_ptr<SSL, void (*)(SSL*)> tls_;
};

// Cancelled if the caller leaves before it has asked.
absl::StatusOr<HttpRequest> ReadRequest(Wire& wire, int socket) {
  http::request_parser<http::empty_body> parser;
  parser.header_limit(kMostHeaderBytes);
  for (std::string bytes; !parser.is_header_done();) {
    if (!wire.ReadMore(bytes)) return absl::CancelledError();
    boost::beast::error_code error;
    bytes.erase(0, parser.put(boost::asio::buffer(bytes), error));
    if (error && error != http::error::need_more) return BadInput(error.message());
  }
  const auto& header = parser.get();
  if (header.count(http::field::host) > 1) return BadInput("two Host headers");
  HttpRequest request;
  request.method = std::string(header.method_string());
  SplitTarget(std::string(header.target()), request);
  request.host = std::string(header[http::field::host]);
  request.authorization = std::string(header[http::field::authorization]);
  request.from_own_user =
      header.count("Forwarded") + header.count("X-Forwarded-For") == 0 && IsPeerOwnUser(socket);
  return request;
}

std::string BytesOf(const HttpResponse& response, bool with_body) {
  std::string bytes =
      absl::StrCat("HTTP/1.1 ", response.status, " ",
                   std::string(http::obsolete_reason(http::int_to_status(response.status))),
                   "\r\nConnection: close\r\nContent-Type: ", response.type,
                   "\r\nContent-Length: ", response.body.size(), "\r\n");
  for (const auto& [name, value] : response.headers)
    absl::StrAppend(&bytes, name, ": ", value, "\r\n");
  return absl::StrCat(bytes, "\r\n", with_body ? response.body : "");
}

}  // namespace

struct HttpServer::Caller {
  explicit Caller(int connection) : socket(connection) {}
  Caller(const Caller&) = delete;
  Caller& operator=(const Caller&) = delete;
  ~Caller() {
    if (thread.joinable()) thread.join();
    close(socket);
  }

  const int socket;
  std::atomic<int64_t> deadline = SecondsFromNow(kSecondsToAsk);
  std::atomic<bool> served = false;
  std::thread thread;
};

HttpServer::HttpServer() = default;

absl::StatusOr<std::unique_ptr<HttpServer>> HttpServer::Bind(const std::string& address,
                                                             const TlsIdentity& tls) {
  std::unique_ptr<HttpServer> server(new HttpServer);
  if (!tls.key.empty()) {
    ASSIGN_OR_RETURN(server->tls_, TlsContextOf(tls));
  }
  ASSIGN_OR_RETURN(server->sockets_, ListeningSockets::Bind(address));
  return server;
}

HttpServer::~HttpServer() {
  thread_.request_stop();
  if (sockets_) sockets_->Shut();
  thread_ = {};
  for (const Caller& caller : callers_) shutdown(caller.socket, SHUT_RDWR);
}

void HttpServer::Start(Handler handler) {
  handler_ = std::move(handler);
  thread_ = std::jthread([this](const std::stop_token& stop) { Accept(stop); });
}

std::string HttpServer::url() const {
  return absl::StrCat(tls_ ? "https://" : "http://", sockets_->address(), "/");
}

void HttpServer::Accept(const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    const std::vector<int> called = sockets_->AwaitCallers();
    callers_.remove_if([](const Caller& caller) { return caller.served.load(); });
    for (const Caller& caller : callers_) {
      if (caller.deadline < SecondsFromNow(0)) shutdown(caller.socket, SHUT_RDWR);
    }
    for (const int listener : called) {
      const int socket = accept4(listener, nullptr, nullptr, SOCK_CLOEXEC);
      if (socket < 0 && (errno == EMFILE || errno == ENFILE)) absl::SleepFor(absl::Seconds(0.1));
      if (socket < 0) continue;
      Caller& caller = callers_.emplace_back(socket);
      try {
        if (callers_.size() <= kMostCallers)
          caller.thread = std::thread([this, &caller] { Serve(caller); });
      } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): it is turned away.
      }
      if (!caller.thread.joinable()) callers_.pop_back();
    }
  }
}

void HttpServer::Serve(Caller& caller) const {
  Wire wire(caller.socket, tls_.get());
  const absl::StatusOr<HttpRequest> request = ReadRequest(wire, caller.socket);
  caller.deadline = SecondsFromNow(kSecondsToListen);
  if (request.ok()) {
    wire.WriteAndEnd(BytesOf(handler_(*request), request->method != "HEAD"));
  } else if (!absl::IsCancelled(request.status())) {
    const std::string why = absl::StrCat("Bad request: ", request.status().message());
    wire.WriteAndEnd(BytesOf(HttpResponse::Text(400, why), /*with_body=*/true));
  }
  shutdown(caller.socket, SHUT_WR);
  caller.served = true;
}

}  // namespace flowgrid
