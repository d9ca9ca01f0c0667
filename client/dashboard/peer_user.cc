#include "client/dashboard/peer_user.h"

#include <linux/inet_diag.h>
#include <linux/netlink.h>
#include <linux/sock_diag.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cstring>

#include "absl/cleanup/cleanup.h"

namespace flowgrid {
namespace {

// `name_of` is getsockname or getpeername. Returns the family, or AF_UNSPEC.
int ReadEnd(int connection, decltype(&getsockname) name_of, __be16& port, __be32* ip) {
  sockaddr_in6 six{};
  socklen_t size = sizeof six;
  if (name_of(connection, reinterpret_cast<sockaddr*>(&six), &size) != 0) return AF_UNSPEC;
  port = six.sin6_port;
  if (six.sin6_family == AF_INET6) {
    std::memcpy(ip, &six.sin6_addr, sizeof six.sin6_addr);
  } else {
    sockaddr_in four{};
    std::memcpy(&four, &six, sizeof four);
    *ip = four.sin_addr.s_addr;
  }
  return six.sin6_family;
}

}  // namespace

// It asks the kernel for the socket whose two ends are those of the connection, swapped.
bool IsPeerOwnUser(int connection) {
  struct {
    nlmsghdr header;
    inet_diag_req_v2 body;
  } question{};
  question.header.nlmsg_len = sizeof question;
  question.header.nlmsg_type = SOCK_DIAG_BY_FAMILY;
  question.header.nlmsg_flags = NLM_F_REQUEST;
  inet_diag_sockid& id = question.body.id;
  id.idiag_cookie[0] = id.idiag_cookie[1] = INET_DIAG_NOCOOKIE;
  const int family = ReadEnd(connection, getpeername, id.idiag_sport, id.idiag_src);
  if (family == AF_UNSPEC ||
      ReadEnd(connection, getsockname, id.idiag_dport, id.idiag_dst) != family)
    return false;
  question.body.sdiag_family = family;
  question.body.sdiag_protocol = IPPROTO_TCP;
  question.body.idiag_states = 1U << TCP_ESTABLISHED;

  const int kernel = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC, NETLINK_SOCK_DIAG);
  if (kernel < 0) return false;
  const absl::Cleanup closer = [kernel] { close(kernel); };
  struct {
    nlmsghdr header;
    inet_diag_msg body;
  } answer{};
  return send(kernel, &question, sizeof question, 0) == sizeof question &&
         recv(kernel, &answer, sizeof answer, MSG_DONTWAIT) == sizeof answer &&
         answer.header.nlmsg_type == SOCK_DIAG_BY_FAMILY &&
         answer.body.idiag_state == TCP_ESTABLISHED && answer.body.idiag_uid == geteuid();
}

}  // namespace flowgrid
