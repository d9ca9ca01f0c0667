// A small HTTP server: a thread for each connection, and one request on each.
#pragma once

#include <functional>
#include <list>
#include <memory>
#include <string>
#include <thread>

#include "absl/status/statusor.h"
#include "client/dashboard/http.h"
#include "common/rpc/listening_sockets.h"
#include "common/rpc/security.h"

struct ssl_ctx_st;

namespace flowgrid {

class HttpServer {
 public:
  // It is called on many threads at once.
  using Handler = std::function<HttpResponse(const HttpRequest&)>;

  // Callers wait until Start. With an identity, it speaks only HTTPS.
  static absl::StatusOr<std::unique_ptr<HttpServer>> Bind(const std::string& address,
                                                          const TlsIdentity& tls);
  // Cuts off all callers, and waits for the handlers.
  ~HttpServer();

  void Start(Handler handler);
  // Such as "http://127.0.0.1:7421/".
  std::string url() const;

 private:
  struct Caller;

  HttpServer();

  void Accept(const std::stop_token& stop);
  void Serve(Caller& caller) const;

  std::unique_ptr<ListeningSockets> sockets_;
  std::shared_ptr<ssl_ctx_st> tls_;
  Handler handler_;
  std::list<Caller> callers_;  // They belong to `thread_`.
  std::jthread thread_;
};

}  // namespace flowgrid
