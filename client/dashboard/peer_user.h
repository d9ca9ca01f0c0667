#pragma once

namespace flowgrid {

// Whether the other end of this TCP connection is a socket on this machine that this user opened.
// False if the kernel does not tell.
bool IsPeerOwnUser(int connection);

}  // namespace flowgrid
