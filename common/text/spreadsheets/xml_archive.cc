#include "common/text/spreadsheets/xml_archive.h"

#include <expat.h>
#include <unzip.h>

#include <array>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"

namespace flowgrid {
namespace {

constexpr size_t kMostParts = 20'000;
constexpr int kMostXmlDepth = 100;
// Far more than the 32,767 characters that a cell holds.
constexpr int64_t kMostBytesBetweenTags = int64_t{4} << 20;

absl::Status DamagedArchive() {
  return BadInput("the workbook is damaged or cut short; save or copy it again");
}

absl::string_view WithoutPrefix(absl::string_view name) { return name.substr(name.rfind(':') + 1); }

std::string PartKey(absl::string_view name) {
  return absl::AsciiStrToLower(absl::StripPrefix(absl::StrReplaceAll(name, {{"\\", "/"}}), "/"));
}

struct MemoryStream {
  absl::string_view bytes;
  uint64_t position = 0;
};

zlib_filefunc64_def FunctionsOf(MemoryStream* memory) {
  zlib_filefunc64_def functions{};
  functions.opaque = memory;
  functions.zopen64_file = [](void* opaque, const void*, int) { return opaque; };
  functions.zread_file = [](void* opaque, void*, void* buffer, uLong size) -> uLong {
    auto& stream = *static_cast<MemoryStream*>(opaque);
    const size_t read = stream.bytes.copy(static_cast<char*>(buffer), size, stream.position);
    stream.position += read;
    return read;
  };
  functions.ztell64_file = [](void* opaque, void*) -> ZPOS64_T {
    return static_cast<MemoryStream*>(opaque)->position;
  };
  functions.zseek64_file = [](void* opaque, void*, ZPOS64_T offset, int origin) -> long {
    auto& stream = *static_cast<MemoryStream*>(opaque);
    if (origin == ZLIB_FILEFUNC_SEEK_CUR) offset += stream.position;
    if (origin == ZLIB_FILEFUNC_SEEK_END) offset += stream.bytes.size();
    if (offset > stream.bytes.size()) return -1;
    stream.position = offset;
    return 0;
  };
  functions.zclose_file = [](void*, void*) { return 0; };
  functions.zerror_file = [](void*, void*) { return 0; };
  return functions;
}

class XmlStream {
 public:
  explicit XmlStream(XmlVisitor& visitor)
      : visitor_(visitor), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), OnOpen, OnClose);
    XML_SetCharacterDataHandler(parser_.get(), OnText);
    XML_SetStartDoctypeDeclHandler(parser_.get(), OnDoctype);
  }

  // An empty piece ends the document.
  absl::Status Feed(const char* piece, int size) {
    since_tag_ += size;
    const bool parsed = XML_Parse(parser_.get(), piece, size, size == 0) == XML_STATUS_OK;
    RETURN_IF_ERROR(status_);
    return parsed && since_tag_ <= kMostBytesBetweenTags ? absl::OkStatus() : DamagedArchive();
  }

 private:
  static void OnOpen(void* self, const char* name, const char** attributes) {
    auto& stream = *static_cast<XmlStream*>(self);
    stream.AfterTag(++stream.depth_ > kMostXmlDepth ? DamagedArchive()
                                                    : stream.visitor_.Open({name, attributes}));
  }
  static void OnClose(void* self, const char* name) {
    auto& stream = *static_cast<XmlStream*>(self);
    --stream.depth_;
    stream.AfterTag(stream.visitor_.Close(WithoutPrefix(name), stream.text_));
  }
  static void OnText(void* self, const char* text, int size) {
    static_cast<XmlStream*>(self)->text_.append(text, size);
  }
  // Workbooks have none, and its entities could grow without end.
  static void OnDoctype(void* self, const char*, const char*, const char*, int) {
    static_cast<XmlStream*>(self)->AfterTag(DamagedArchive());
  }

  void AfterTag(const absl::Status& status) {
    text_.clear();
    since_tag_ = 0;
    status_.Update(status);
    if (!status.ok()) XML_StopParser(parser_.get(), XML_FALSE);
  }

  XmlVisitor& visitor_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  absl::Status status_;
  std::string text_;
  int64_t since_tag_ = 0;
  int depth_ = 0;
};

}  // namespace

XmlElement::XmlElement(const char* name, const char** attributes)
    : name_(WithoutPrefix(name)), attributes_(attributes) {}

absl::string_view XmlElement::Attribute(absl::string_view key) const {
  for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
    if (WithoutPrefix(pair[0]) == key) return pair[1];
  }
  return "";
}

absl::StatusOr<XmlArchive> XmlArchive::Open(absl::string_view bytes, size_t max_bytes) {
  XmlArchive archive;
  archive.max_bytes_ = max_bytes;
  const auto stream = std::make_shared<MemoryStream>(MemoryStream{bytes});
  archive.stream_ = stream;
  zlib_filefunc64_def functions = FunctionsOf(stream.get());
  unzFile zip = unzOpen2_64("", &functions);
  if (zip == nullptr) return DamagedArchive();
  archive.zip_ = std::shared_ptr<void>(zip, unzClose);
  RETURN_IF_ERROR(archive.List());
  return archive;
}

absl::Status XmlArchive::TooLarge() const {
  return BadInput("unpacked, the workbook is larger than the limit of ", max_bytes_ >> 20,
                  " MiB; copy the table into a new workbook");
}

absl::Status XmlArchive::List() {
  uint64_t declared = 0;
  size_t count = 0;
  int result = unzGoToFirstFile(zip_.get());
  for (; result == UNZ_OK && count < kMostParts; result = unzGoToNextFile(zip_.get()), ++count) {
    unz_file_info64 info{};
    unz64_file_pos position{};
    std::array<char, 512> name{};
    if (unzGetCurrentFileInfo64(zip_.get(), &info, name.data(), name.size() - 1, nullptr, 0,
                                nullptr, 0) != UNZ_OK ||
        unzGetFilePos64(zip_.get(), &position) != UNZ_OK) {
      return DamagedArchive();
    }
    if (info.uncompressed_size > max_bytes_ - declared) return TooLarge();
    declared += info.uncompressed_size;
    parts_[PartKey(name.data())] = {position.pos_in_zip_directory, position.num_of_file};
  }
  return result == UNZ_END_OF_LIST_OF_FILE ? absl::OkStatus() : DamagedArchive();
}

bool XmlArchive::Has(absl::string_view part) const { return parts_.contains(PartKey(part)); }

absl::Status XmlArchive::Visit(absl::string_view part, XmlVisitor& visitor) {
  const auto found = parts_.find(PartKey(part));
  if (found == parts_.end()) return DamagedArchive();
  const unz64_file_pos position{found->second.offset, found->second.index};
  if (unzGoToFilePos64(zip_.get(), &position) != UNZ_OK ||
      unzOpenCurrentFile(zip_.get()) != UNZ_OK) {
    return DamagedArchive();
  }
  XmlStream stream(visitor);
  std::vector<char> piece(size_t{1} << 18);
  for (int size = 1; size > 0;) {
    size = unzReadCurrentFile(zip_.get(), piece.data(), piece.size());
    if (size < 0) return DamagedArchive();
    unpacked_ += size;
    if (unpacked_ > max_bytes_) return TooLarge();
    RETURN_IF_ERROR(stream.Feed(piece.data(), size));
  }
  return unzCloseCurrentFile(zip_.get()) == UNZ_OK ? absl::OkStatus() : DamagedArchive();
}

}  // namespace flowgrid
