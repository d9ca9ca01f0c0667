// A program that runs flowgrid on a user's behalf, as the Python package does. It sets
// FLOWGRID_CALLER to its own process id.
#pragma once

namespace flowgrid {

// Whether this process is the child of such a program. Standard error then has further lines for it
// to read: "progress: TEXT", and "experiment: NAME" once a grid is stored.
bool HasCaller();

// If there is a caller, its death counts as an interrupt. So no grid runs on unseen.
void FollowCaller();

}  // namespace flowgrid
