#pragma once

#include "worker/solvers/catalog.h"

namespace flowgrid {

// The whole flowgrid program, with further algorithms beside the built-in ones. Returns the exit
// status: 0 for success, 2 for bad usage or input, 1 for anything else.
int RunCommandLine(int argc, char** argv, const Catalog& further = {});

}  // namespace flowgrid
