#include "common/text/text_file.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <system_error>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/match.h"
#include "common/base/status.h"
#include "common/text/gzip.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

struct WideEncoding {
  size_t unit_bytes;
  bool little_endian;
};

std::string LastError() { return std::generic_category().message(errno); }

int LineOf(absl::string_view text, size_t offset) {
  return 1 + static_cast<int>(std::count(text.begin(), text.begin() + offset, '\n'));
}

// By the byte-order mark, or else by the zero bytes of a first ASCII character.
std::optional<WideEncoding> DetectWideEncoding(absl::string_view bytes) {
  if (bytes.size() < 2) return std::nullopt;
  const auto zero = [bytes](size_t i) { return i < bytes.size() && bytes[i] == 0; };
  if (zero(0) && zero(1)) return zero(3) ? std::nullopt : std::optional(WideEncoding{4, false});
  if (absl::StartsWith(bytes, "\xff\xfe") || zero(1)) {
    return WideEncoding{zero(2) && zero(3) ? size_t{4} : size_t{2}, true};
  }
  if (absl::StartsWith(bytes, "\xfe\xff") || zero(0)) return WideEncoding{2, false};
  return std::nullopt;
}

void AppendUtf8(uint32_t code, std::string* text) {
  const int extra = code < 0x80 ? 0 : (code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3));
  constexpr uint32_t kLead[] = {0, 0xc0, 0xe0, 0xf0};
  text->push_back(static_cast<char>(kLead[extra] | code >> (6 * extra)));
  for (int i = extra - 1; i >= 0; --i) {
    text->push_back(static_cast<char>(0x80 | (code >> (6 * i) & 0x3f)));
  }
}

absl::StatusOr<std::string> ToUtf8(absl::string_view bytes, WideEncoding encoding,
                                   absl::string_view file) {
  const auto take = [&] {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit_bytes; ++i) {
      const size_t at = encoding.little_endian ? encoding.unit_bytes - 1 - i : i;
      unit = unit << 8 | static_cast<uint8_t>(bytes[at]);
    }
    bytes.remove_prefix(encoding.unit_bytes);
    return unit;
  };
  std::string text;
  bool damaged = false;
  while (bytes.size() >= encoding.unit_bytes && !damaged) {
    uint32_t code = take();
    if (code >> 10 == 0x36 && bytes.size() >= encoding.unit_bytes) {
      const uint32_t low = take();
      if (low >> 10 == 0x37) code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
    }
    damaged = code > 0x10ffff || code >> 11 == 0x1b;
    if (!damaged) AppendUtf8(code, &text);
  }
  if (damaged || (!bytes.empty() && bytes != "\x1a")) {
    return BadInputAt(file, LineOf(text, text.size()), "the UTF-", encoding.unit_bytes * 8,
                      " text is damaged or cut short");
  }
  return text;
}

void NormaliseLineEnds(std::string& text) {
  size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (size_t i = kept; i < text.size(); ++i) {
    if (text[i] != '\r') {
      text[kept++] = text[i];
    } else if (text[i + 1] != '\n') {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

bool IsSpaceOrControl(char32_t code) {
  return code <= ' ' || (code >= 0x7f && code <= 0xa0) || (code >= 0x2000 && code <= 0x200a) ||
         code == 0x2028 || code == 0x2029 || code == 0x202f || code == 0x3000;
}

bool IsInvisibleMark(char32_t code) {
  return code == 0x200b || code == 0x200e || code == 0x200f || (code >= 0x202a && code <= 0x202e) ||
         code == 0x2060 || code == 0xfeff || code == 0xfffe || code == 0xffff;
}

bool WriteAndClose(std::FILE* file, absl::string_view bytes) {
  if (file == nullptr) return false;
  const bool written = std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
  return std::fclose(file) == 0 && written;
}

}  // namespace

absl::StatusOr<std::string> DecodeText(std::string bytes, absl::string_view file,
                                       size_t max_bytes) {
  if (IsGzip(bytes)) {
    ASSIGN_OR_RETURN(bytes, At(file, Gunzip(bytes, max_bytes)));
  }
  if (absl::StartsWith(bytes, "PK\x03\x04")) {
    return BadInputAt(file, 1, "this is a zip archive or a workbook; save its content as text");
  }
  if (const auto encoding = DetectWideEncoding(bytes)) {
    ASSIGN_OR_RETURN(bytes, ToUtf8(bytes, *encoding, file));
  }
  while (absl::StartsWith(bytes, "\xef\xbb\xbf")) bytes.erase(0, 3);
  NormaliseLineEnds(bytes);
  if (const size_t mark = bytes.find('\x1a'); mark != std::string::npos) {
    if (bytes.find_first_not_of("\x1a\n\t ", mark) != std::string::npos) {
      return BadInputAt(file, LineOf(bytes, mark), "text follows a DOS end-of-file mark");
    }
    bytes.resize(mark);
  }
  if (const size_t zero = bytes.find('\0'); zero != std::string::npos) {
    return BadInputAt(file, LineOf(bytes, zero), "this is not a text file: it holds a zero byte");
  }
  return bytes;
}

absl::StatusOr<std::string> ReadFileBytes(const std::string& path, size_t max_bytes) {
  std::FILE* file = std::fopen(path.c_str(), "rbe");
  if (file == nullptr) return BadInput(path, ": cannot open it: ", LastError());
  const absl::Cleanup close = [file] { std::fclose(file); };
  const auto too_large = [&] {
    return BadInput(path, ": the file is larger than the limit of ", max_bytes >> 20, " MiB");
  };
  std::string bytes;
  if (struct stat info{}; fstat(fileno(file), &info) == 0 && S_ISREG(info.st_mode)) {
    if (static_cast<size_t>(info.st_size) > max_bytes) return too_large();
    bytes.reserve(info.st_size);
  }
  std::vector<char> buffer(size_t{1} << 16);
  while (const size_t read = std::fread(buffer.data(), 1, buffer.size(), file)) {
    if (bytes.size() + read > max_bytes) return too_large();
    bytes.append(buffer.data(), read);
  }
  if (std::ferror(file) != 0) return BadInput(path, ": cannot read it: ", LastError());
  return bytes;
}

absl::StatusOr<std::string> ReadTextFile(const std::string& path, size_t max_bytes) {
  ASSIGN_OR_RETURN(std::string bytes, ReadFileBytes(path, max_bytes));
  return DecodeText(std::move(bytes), path, max_bytes);
}

std::string FromWindows1252(absl::string_view bytes) {
  // The characters from 0x80 to 0x9f. All others have their number in Unicode too.
  constexpr char16_t kOwn[] = u"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
  std::string text;
  for (const char byte : bytes) {
    const auto code = static_cast<uint8_t>(byte);
    AppendUtf8(code >= 0x80 && code < 0xa0 ? kOwn[code - 0x80] : code, &text);
  }
  return text;
}

std::string OnOneLine(absl::string_view text) {
  std::string line;
  bool gap = false;
  for (text = text.substr(0, ValidUtf8Prefix(text)); !text.empty();) {
    const char32_t code = TakeCharacter(text);
    if (IsInvisibleMark(code)) continue;
    if (IsSpaceOrControl(code)) {
      gap = !line.empty();
      continue;
    }
    if (std::exchange(gap, false)) line += ' ';
    AppendUtf8(code, &line);
  }
  return line;
}

absl::Status RequireUtf8(absl::string_view text, absl::string_view file) {
  const size_t valid = ValidUtf8Prefix(text);
  if (valid == text.size()) return absl::OkStatus();
  return BadInputAt(file, LineOf(text, valid), "the byte ", Printable(text.substr(valid, 1)),
                    " is not UTF-8; save the file as UTF-8");
}

absl::Status WriteFile(const std::string& path, absl::string_view bytes) {
  // A link, a pipe or a device is written through rather than replaced.
  std::error_code ignored;
  const auto existing = std::filesystem::symlink_status(path, ignored);
  const bool in_place = exists(existing) && !is_regular_file(existing);
  const std::string draft = in_place ? path : absl::StrCat(path, ".", getpid(), ".tmp");
  if (WriteAndClose(std::fopen(draft.c_str(), "wbe"), bytes) &&
      (in_place || std::rename(draft.c_str(), path.c_str()) == 0)) {
    return absl::OkStatus();
  }
  const std::string cause = LastError();
  if (!in_place) std::remove(draft.c_str());
  return absl::UnknownError(absl::StrCat(path, ": cannot write it: ", cause));
}

}  // namespace flowgrid
