#include "tests/support/workbooks.h"

#include <minizip/zip.h>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/text/numbers.h"
#include "common/text/sheets.h"
#include "tests/support/files.h"

namespace flowgrid {
namespace {

std::string RelationshipTo(const std::string& id, const std::string& type,
                           const std::string& target) {
  return absl::StrCat("<Relationship Id='", id, "' Type='http://schemas.openxmlformats.org/",
                      "officeDocument/2006/relationships/", type, "' Target='", target, "'/>");
}

std::string RestOfCell(absl::string_view cell) {
  if (absl::ConsumePrefix(&cell, "<")) return std::string(cell);
  if (ParseNumber(cell)) return absl::StrCat("><v>", cell, "</v>");
  return absl::StrCat("t='inlineStr'><is><t>", cell, "</t></is>");
}

}  // namespace

std::string ZipOf(const std::map<std::string, std::string>& files) {
  const Scratch scratch;
  zipFile zip = zipOpen(scratch.Path("zip").c_str(), APPEND_STATUS_CREATE);
  for (const auto& [name, content] : files) {
    zipOpenNewFileInZip(zip, name.c_str(), nullptr, nullptr, 0, nullptr, 0, nullptr, Z_DEFLATED,
                        Z_BEST_SPEED);
    zipWriteInFileInZip(zip, content.data(), content.size());
    zipCloseFileInZip(zip);
  }
  zipClose(zip, nullptr);
  return ReadBytes(scratch.Path("zip"));
}

std::string SheetData(const std::string& csv) {
  std::string xml = "<sheetData>";
  int row = 0;
  for (const absl::string_view line : absl::StrSplit(csv, '\n')) {
    absl::StrAppend(&xml, "<row r='", ++row, "'>");
    int column = 0;
    for (const absl::string_view cell : absl::StrSplit(line, ',')) {
      const std::string address = absl::StrCat(ColumnLetters(++column), row);
      if (!cell.empty()) absl::StrAppend(&xml, "<c r='", address, "' ", RestOfCell(cell), "</c>");
    }
    xml += "</row>";
  }
  return xml + "</sheetData>";
}

std::string WorkbookOf(const std::vector<std::pair<std::string, std::string>>& sheets,
                       const std::string& shared_strings) {
  std::map<std::string, std::string> files;
  std::string tabs;
  std::string relationships = RelationshipTo("a", "styles", "styles.xml") +
                              RelationshipTo("b", "sharedStrings", "/xl/sharedStrings.xml");
  for (const auto& [name, xml] : sheets) {
    const std::string id = absl::StrCat("sheet", files.size() + 1);
    absl::StrAppend(&tabs, "<sheet name='", absl::StripSuffix(name, "?"), "' r:id='", id, "'",
                    name.ends_with('?') ? " state='hidden'/>" : "/>");
    relationships += RelationshipTo(id, "worksheet", "worksheets/" + id + ".xml");
    files["xl/worksheets/" + id + ".xml"] = "<worksheet>" + xml + "</worksheet>";
  }
  files["_rels/.rels"] = "<Relationships>" +
                         RelationshipTo("a", "officeDocument", "xl/workbook.xml") +
                         "</Relationships>";
  files["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relationships + "</Relationships>";
  files["xl/workbook.xml"] = "<workbook xmlns:r='r'><sheets>" + tabs + "</sheets></workbook>";
  files["xl/sharedStrings.xml"] = "<sst>" + shared_strings + "</sst>";
  files["xl/styles.xml"] =
      "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[$-409]h:mm'/>"
      "<numFmt numFmtId='165' formatCode='[Red]0 \"min\"'/></numFmts>"
      "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/>"
      "<xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>";
  return ZipOf(files);
}

}  // namespace flowgrid
