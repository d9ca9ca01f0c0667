// Small xlsx files, written as Excel does.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

namespace flowgrid {

// The bytes of a zip archive with these files.
std::string ZipOf(const std::map<std::string, std::string>& files);

// The <sheetData> of rows of cells between commas. A cell that starts with < is the rest of a <c>
// element: its attributes, a >, and its content. Style 1 is a date, 2 is h:mm, and 3 is 0 "min".
std::string SheetData(const std::string& csv);

// Sheets by name, each with the XML inside its <worksheet>. A name that ends in ? is hidden.
std::string WorkbookOf(const std::vector<std::pair<std::string, std::string>>& sheets,
                       const std::string& shared_strings = "");

}  // namespace flowgrid
