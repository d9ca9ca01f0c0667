#include "common/text/numbers.h"

#include <charconv>
#include <cmath>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"

namespace flowgrid {
namespace {

template <typename T>
std::optional<T> ParseAll(absl::string_view text) {
  if (!absl::StartsWith(text, "+-")) absl::ConsumePrefix(&text, "+");
  T value{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

bool IsExactInteger(double value) {
  return std::abs(value) < 0x1p53 && static_cast<double>(static_cast<int64_t>(value)) == value;
}

}  // namespace

std::optional<double> ParseNumber(absl::string_view text) {
  if (const auto small = ParseAll<uint32_t>(text)) return *small;  // The common case, and quicker.
  const auto value = ParseAll<double>(text);
  if (!value || !std::isfinite(*value)) return std::nullopt;
  return *value + 0.0;  // Turns -0 into 0.
}

std::optional<int64_t> ParseInteger(absl::string_view text) {
  if (const auto integer = ParseAll<int64_t>(text)) return integer;
  const auto value = ParseNumber(text);
  if (!value || !IsExactInteger(*value)) return std::nullopt;
  return static_cast<int64_t>(*value);
}

std::optional<double> ParseWithMark(absl::string_view text, char mark) {
  if (const auto small = ParseAll<uint32_t>(text)) return *small;
  const std::pair<absl::string_view, absl::string_view> parts =
      absl::StrSplit(text, absl::MaxSplits(mark, 1));
  const std::vector<absl::string_view> groups =
      absl::StrSplit(parts.first, absl::ByAnyChar(mark == '.' ? ", '" : ". '"));
  std::string plain(groups[0]);
  if (groups.size() > 1) {
    const absl::string_view lead = absl::StripPrefix(absl::StripPrefix(groups[0], "-"), "+");
    if (lead.empty() || lead.size() > 3 || lead[0] == '0') return std::nullopt;
  }
  for (size_t i = 1; i < groups.size(); ++i) {
    if (groups[i].size() != 3) return std::nullopt;
    absl::StrAppend(&plain, groups[i]);
  }
  if (absl::StrContains(text, mark)) absl::StrAppend(&plain, ".", parts.second);
  return ParseNumber(plain);
}

void AppendNumber(double value, std::string* text) {
  char digits[48];
  char* const limit = digits + sizeof digits;
  char* end = nullptr;
  if (IsExactInteger(value)) {
    end = std::to_chars(digits, limit, static_cast<int64_t>(value)).ptr;
  } else if (std::abs(value) >= 1e-6 && std::abs(value) < 1e21) {
    end = std::to_chars(digits, limit, value, std::chars_format::fixed).ptr;
  } else {
    end = std::to_chars(digits, limit, value).ptr;
  }
  text->append(digits, end - digits);
}

std::string FormatNumber(double value) {
  std::string text;
  AppendNumber(value, &text);
  return text;
}

std::string Rounded(double value, int decimals) {
  const std::string text = absl::StrFormat("%.*f", decimals, value);
  return text.find_first_not_of("-0.") == std::string::npos && text[0] == '-' ? text.substr(1)
                                                                              : text;
}

}  // namespace flowgrid
