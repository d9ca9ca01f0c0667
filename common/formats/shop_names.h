// Names of jobs and stages, made fit to be shown.
#pragma once

#include <string>
#include <vector>

namespace flowgrid {

// Puts each UTF-8 name on one line, and cuts a long one short. A name that is used again becomes
// "Vanilla (2)". If the names say no more than 1, 2, 3, the result is empty.
std::vector<std::string> TidyNames(std::vector<std::string> names);

}  // namespace flowgrid
