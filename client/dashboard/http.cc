#include "client/dashboard/http.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"

namespace flowgrid {

std::string HttpRequest::Parameter(const std::string& name) const {
  const auto found = query.find(name);
  return found != query.end() ? found->second : "";
}

HttpResponse HttpResponse::Text(int status, absl::string_view text) {
  return {status, "text/plain; charset=utf-8", absl::StrCat(text, "\n")};
}

void SplitTarget(absl::string_view target, HttpRequest& request) {
  using Halves = std::pair<std::string, std::string>;
  const Halves halves = absl::StrSplit(target, absl::MaxSplits('?', 1));
  request.path = halves.first;
  for (const absl::string_view entry : absl::StrSplit(halves.second, '&', absl::SkipEmpty())) {
    const Halves pair = absl::StrSplit(entry, absl::MaxSplits('=', 1));
    request.query[pair.first] = PercentDecoded(absl::StrReplaceAll(pair.second, {{"+", " "}}));
  }
}

std::string PercentEncoded(absl::string_view text) {
  std::string encoded;
  for (const char byte : text) {
    if (absl::ascii_isalnum(byte) || byte == '-' || byte == '_' || byte == '.') {
      encoded += byte;
    } else {
      absl::StrAppendFormat(&encoded, "%%%02X", static_cast<unsigned char>(byte));
    }
  }
  return encoded;
}

std::string PercentDecoded(absl::string_view text) {
  std::string decoded;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '%' && i + 2 < text.size() && absl::ascii_isxdigit(text[i + 1]) &&
        absl::ascii_isxdigit(text[i + 2])) {
      decoded += static_cast<char>(std::stoi(std::string(text.substr(i + 1, 2)), nullptr, 16));
      i += 2;
    } else {
      decoded += text[i];
    }
  }
  return decoded;
}

}  // namespace flowgrid
