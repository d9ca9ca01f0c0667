// What the text of a cell stands for: a number in any locale, a date or an error.
#pragma once

#include <optional>

#include "common/text/sheets.h"

namespace flowgrid {

// Gives the cells of kind kText their true kind.
void RecogniseValues(std::optional<char> decimal_mark, Sheet& sheet);

}  // namespace flowgrid
