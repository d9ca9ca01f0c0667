#include "common/text/spreadsheets/workbook.h"

#include <algorithm>
#include <filesystem>
#include <functional>
#include <map>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/base/status.h"
#include "common/text/numbers.h"
#include "common/text/spreadsheets/worksheet.h"
#include "common/text/spreadsheets/xml_archive.h"
#include "common/text/text_file.h"

namespace flowgrid {
namespace {

struct Relationship {
  std::string type;
  std::string part;
};
using Relationships = std::map<std::string, Relationship>;  // By their ids.

// For the small parts, in which only attributes matter.
absl::Status ForEachElement(XmlArchive& archive, const std::string& part,
                            const std::function<void(const XmlElement&)>& action) {
  struct Visitor final : XmlVisitor {
    absl::Status Open(const XmlElement& element) override {
      (*take)(element);
      return --allowed > 0 ? absl::OkStatus()
                           : BadInput("the workbook has too many styles or names");
    }
    const std::function<void(const XmlElement&)>* take = nullptr;
    int allowed = 2'000'000;
  } visitor;
  visitor.take = &action;
  return archive.Visit(part, visitor);
}

absl::StatusOr<Relationships> RelationshipsOf(XmlArchive& archive, const std::string& part) {
  const std::filesystem::path path = part;
  const std::string list = path.parent_path() / "_rels" / (path.filename().string() + ".rels");
  Relationships found;
  if (!archive.Has(list)) return found;
  RETURN_IF_ERROR(ForEachElement(archive, list, [&](const XmlElement& element) {
    const absl::string_view type = element.Attribute("Type");
    found[std::string(element.Attribute("Id"))] = {
        std::string(type.substr(type.rfind('/') + 1)),
        (path.parent_path() / std::string(element.Attribute("Target"))).lexically_normal()};
  }));
  return found;
}

std::string PartOfType(const Relationships& relationships, absl::string_view type) {
  for (const auto& [id, relationship] : relationships) {
    if (relationship.type == type) return relationship.part;
  }
  return "";
}

bool IsBuiltInDateFormat(int64_t id) {
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
         (id >= 50 && id <= 58) || (id >= 71 && id <= 81);
}

// The first placeholder decides: d, m, y, h or s, or else one for a digit.
bool IsDateFormat(absl::string_view written) {
  const std::string code = absl::AsciiStrToLower(written);
  for (size_t i = 0; i < code.size(); ++i) {
    if (absl::StrContains("dmyhs", code[i])) return true;
    if (absl::StrContains("0#?@", code[i]) || code.compare(i, 7, "general") == 0) return false;
    if (absl::StrContains("\\_*", code[i])) {
      ++i;
    } else if (code[i] == '"' || code[i] == '[') {
      const size_t end = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
      if (code[i] == '[' && code.find_first_not_of("hms", i + 1) == end) return true;
      i = end;
    }
  }
  return false;
}

absl::Status ReadStyles(XmlArchive& archive, const std::string& part, WorkbookContext& context) {
  std::map<int64_t, bool> custom;
  bool in_cell_styles = false;
  return ForEachElement(archive, part, [&](const XmlElement& element) {
    const absl::string_view name = element.name();
    const int64_t id = ParseInteger(element.Attribute("numFmtId")).value_or(0);
    if (name == "numFmt") custom.emplace(id, IsDateFormat(element.Attribute("formatCode")));
    if (name == "cellXfs" || name == "cellStyleXfs") in_cell_styles = name == "cellXfs";
    if (name == "xf" && in_cell_styles) {
      context.date_styles.push_back(custom.contains(id) ? custom[id] : IsBuiltInDateFormat(id));
    }
  });
}

class SharedStringsVisitor final : public XmlVisitor {
 public:
  explicit SharedStringsVisitor(std::vector<std::string>& strings) : strings_(strings) {}

  absl::Status Open(const XmlElement& element) override {
    text_.Open(element.name());
    return std::ssize(strings_) < kMaxTableCells ? absl::OkStatus()
                                                 : BadInput("the workbook has too many texts");
  }
  absl::Status Close(absl::string_view name, absl::string_view text) override {
    text_.Close(name, text);
    if (name == "si") strings_.push_back(text_.Take());
    return absl::OkStatus();
  }

 private:
  std::vector<std::string>& strings_;
  RichText text_;
};

absl::Status ReadSharedParts(XmlArchive& archive, const Relationships& relationships,
                             WorkbookContext& context) {
  if (const std::string part = PartOfType(relationships, "styles"); archive.Has(part)) {
    RETURN_IF_ERROR(ReadStyles(archive, part, context));
  }
  const std::string part = PartOfType(relationships, "sharedStrings");
  SharedStringsVisitor visitor(context.strings);
  return archive.Has(part) ? archive.Visit(part, visitor) : absl::OkStatus();
}

absl::StatusOr<std::string> FindWorkbookPart(XmlArchive& archive) {
  ASSIGN_OR_RETURN(const Relationships top, RelationshipsOf(archive, ""));
  std::string part = PartOfType(top, "officeDocument");
  if (absl::EndsWith(part, ".xml") && !absl::StrContains(part, "word/")) return part;
  if (archive.Has("content.xml") || absl::EndsWith(part, ".bin")) {
    return BadInput(
        "this is an .ods or .xlsb workbook; open it in LibreOffice or Excel, and use Save As to "
        "make an .xlsx file");
  }
  return BadInput("this is a zip archive but no xlsx workbook; unpack it, or export it as xlsx");
}

struct SheetTab {
  Sheet sheet;
  std::string relationship;
};

absl::StatusOr<std::vector<SheetTab>> ReadTabs(XmlArchive& archive, const std::string& part,
                                               absl::string_view file, WorkbookContext& context) {
  std::vector<SheetTab> tabs;
  RETURN_IF_ERROR(ForEachElement(archive, part, [&](const XmlElement& element) {
    context.dates_from_1904 |= element.Flag("date1904");
    context.recalculates_on_load |= element.Flag("fullCalcOnLoad");
    if (element.name() != "sheet" || tabs.size() > kMaxSheets) return;
    const std::string name = OnOneLine(element.Attribute("name"));
    tabs.push_back({{std::string(file), name.empty() ? absl::StrCat(tabs.size() + 1) : name,
                     absl::EndsWithIgnoreCase(element.Attribute("state"), "hidden")},
                    std::string(element.Attribute("id"))});
  }));
  if (tabs.size() > kMaxSheets) return BadInput("more than the limit of ", kMaxSheets, " sheets");
  return tabs;
}

}  // namespace

absl::StatusOr<std::vector<Sheet>> ParseWorkbook(absl::string_view bytes, absl::string_view file,
                                                 size_t max_bytes) {
  ASSIGN_OR_RETURN(XmlArchive archive, At(file, XmlArchive::Open(bytes, max_bytes)));
  ASSIGN_OR_RETURN(const std::string part, At(file, FindWorkbookPart(archive)));
  ASSIGN_OR_RETURN(Relationships relationships, At(file, RelationshipsOf(archive, part)));
  WorkbookContext context;
  ASSIGN_OR_RETURN(std::vector<SheetTab> tabs, At(file, ReadTabs(archive, part, file, context)));
  RETURN_IF_ERROR(At(file, ReadSharedParts(archive, relationships, context)));
  std::vector<Sheet> sheets;
  for (SheetTab& tab : tabs) {
    const Relationship& target = relationships[tab.relationship];
    if (!target.type.empty() && target.type != "worksheet") continue;
    RETURN_IF_ERROR(At(tab.sheet.Place(), ReadWorksheet(archive, target.part, context, tab.sheet)));
    sheets.push_back(std::move(tab.sheet));
  }
  if (sheets.empty()) return BadInput(file, ": the workbook has no sheet of cells");
  return sheets;
}

}  // namespace flowgrid
