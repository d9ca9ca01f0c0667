// The cells of one sheet of an xlsx workbook.
#pragma once

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "common/text/sheets.h"
#include "common/text/spreadsheets/sheet_builder.h"
#include "common/text/spreadsheets/xml_archive.h"

namespace flowgrid {

// What the sheets of a workbook share.
struct WorkbookContext {
  std::vector<std::string> strings;
  std::vector<bool> date_styles;
  bool dates_from_1904 = false;
  // Libraries that cannot calculate ask for this, and may save 0 as the value of each formula.
  bool recalculates_on_load = false;
  SheetAllowance allowance;
};

// Joins the runs of a rich text, without its guides to pronunciation.
class RichText {
 public:
  void Open(absl::string_view name) { phonetic_ |= name == "rPh"; }
  void Close(absl::string_view name, absl::string_view text);
  std::string Take();

 private:
  std::string text_;
  bool phonetic_ = false;
};

absl::Status ReadWorksheet(XmlArchive& archive, const std::string& part, WorkbookContext& context,
                           Sheet& sheet);

}  // namespace flowgrid
