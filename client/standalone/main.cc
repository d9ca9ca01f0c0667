// The statically linked program. It must load no library of the machine that it runs on.
#include <nss.h>
#include <openssl/crypto.h>

#include "client/cli/command_line.h"

int main(int argc, char** argv) {
  // These two sources of host names are built in. /etc/nsswitch.conf may name others, which are
  // not.
  __nss_configure_lookup("hosts", "files dns");
  // The machine's openssl.cnf is for its own OpenSSL, and may ask for modules.
  OPENSSL_init_crypto(OPENSSL_INIT_NO_LOAD_CONFIG, nullptr);
  return flowgrid::RunCommandLine(argc, argv);
}
