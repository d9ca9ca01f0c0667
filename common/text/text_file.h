// The one place where users' files become text.
#pragma once

#include <cstddef>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace flowgrid {

// Undoes what editors and operating systems add to a text: gzip, a byte-order mark, UTF-16 or
// UTF-32, CRLF or CR line ends, and a DOS end-of-file mark. Line numbers are kept. Bytes of a
// legacy code page pass through; see RequireUtf8. `file` is the name used in errors.
absl::StatusOr<std::string> DecodeText(std::string bytes, absl::string_view file, size_t max_bytes);

// The content of a file or a pipe, as it is.
absl::StatusOr<std::string> ReadFileBytes(const std::string& path, size_t max_bytes);

// Reads and decodes a file or a pipe.
absl::StatusOr<std::string> ReadTextFile(const std::string& path, size_t max_bytes);

// For formats that hold names, where guessing a code page could change one.
absl::Status RequireUtf8(absl::string_view text, absl::string_view file);

// UTF-8, from the code page in which Windows saves text in Western Europe and the Americas.
std::string FromWindows1252(absl::string_view bytes);

// Trims UTF-8 text, drops invisible marks, and makes one space of each run of white space or
// control characters.
std::string OnOneLine(absl::string_view text);

// Replaces the file in one step, so that a failure leaves an earlier file whole.
absl::Status WriteFile(const std::string& path, absl::string_view bytes);

}  // namespace flowgrid
