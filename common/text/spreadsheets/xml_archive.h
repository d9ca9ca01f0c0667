// A zip archive of XML documents, which are read as streams and never held whole.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace flowgrid {

// Names of elements and attributes come without their namespace prefix.
class XmlElement {
 public:
  XmlElement(const char* name, const char** attributes);

  absl::string_view name() const { return name_; }
  // Empty if it is absent.
  absl::string_view Attribute(absl::string_view key) const;
  bool Flag(absl::string_view key) const {
    return Attribute(key) == "1" || Attribute(key) == "true";
  }

 private:
  absl::string_view name_;
  const char** attributes_;
};

class XmlVisitor {
 public:
  virtual ~XmlVisitor() = default;
  virtual absl::Status Open(const XmlElement& element) = 0;
  // `text` is what stood since the last tag.
  virtual absl::Status Close(absl::string_view /*name*/, absl::string_view /*text*/) {
    return absl::OkStatus();
  }
};

class XmlArchive {
 public:
  // `bytes` must outlive the archive. No more than `max_bytes` are ever unpacked from it.
  static absl::StatusOr<XmlArchive> Open(absl::string_view bytes, size_t max_bytes);

  bool Has(absl::string_view part) const;
  absl::Status Visit(absl::string_view part, XmlVisitor& visitor);

 private:
  struct Position {
    uint64_t offset, index;
  };

  absl::Status List();
  absl::Status TooLarge() const;

  std::shared_ptr<void> stream_;
  std::shared_ptr<void> zip_;  // It reads from stream_.
  std::map<std::string, Position> parts_;
  size_t max_bytes_ = 0;
  size_t unpacked_ = 0;
};

}  // namespace flowgrid
