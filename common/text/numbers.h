// Numbers as text, independent of the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "absl/strings/string_view.h"

namespace flowgrid {

// A finite decimal number that fills all of `text`.
std::optional<double> ParseNumber(absl::string_view text);

// A whole number. "3.0" and "1e6" count.
std::optional<int64_t> ParseInteger(absl::string_view text);

// A number with the given decimal mark, '.' or ','. The other mark, a space or an apostrophe may
// separate groups of three digits.
std::optional<double> ParseWithMark(absl::string_view text, char mark);

// The shortest text that reads back as `value`. Whole numbers have no point and no exponent.
std::string FormatNumber(double value);
void AppendNumber(double value, std::string* text);

// With so many decimals, and never as "-0.00".
std::string Rounded(double value, int decimals);

}  // namespace flowgrid
