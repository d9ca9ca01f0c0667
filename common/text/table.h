// Rows in each output format. Users' text stays text in all of them.
#pragma once

#include <cstdint>
#include <map>
#include <ostream>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace flowgrid {

enum class Format { kTable, kCsv, kJson, kMarkdown, kLatex, kHtml };

const std::vector<std::string>& FormatNames();
absl::StatusOr<Format> ParseFormat(absl::string_view name);

inline bool IsForPeople(Format format) { return format != Format::kCsv && format != Format::kJson; }

// A number that is already rounded and marked for reading. It aligns as numbers do.
struct Figure {
  std::string text;
  bool best = false;      // In bold, where the format has that.
  std::string link = {};  // Where it leads in HTML. Never a user's text.
};

using Cell = std::variant<std::monostate, int64_t, double, std::string, Figure>;

// In place of a number of decimals: a p-value, of which the smallest show as "<0.0001".
inline constexpr int kAsPValue = -1;

struct TitledTable {
  std::string title;
  std::vector<std::string> columns;
  std::vector<std::vector<Cell>> rows;
  std::vector<std::string> notes;
  std::map<std::string, int> decimals = {};  // By column, in the formats for people.
  // Empty, or one for each column. Neighbours with the same heading share it.
  std::vector<std::string> headings = {};
};

// CSV and JSON are written row by row, at full precision. The other formats wait for Finish, to
// align their columns. LaTeX needs the package booktabs.
class TableWriter {
 public:
  TableWriter(std::ostream& out, Format format, std::vector<std::string> columns,
              const std::vector<std::string>& headings = {});

  void Add(const std::vector<Cell>& row);
  void Finish();

 private:
  struct Heading {
    std::string text;
    size_t span = 0;
  };

  void WriteAligned();
  void WriteLatex();
  void WriteLatexHeadings();
  void WriteHtml();

  std::ostream& out_;
  const Format format_;
  const std::vector<std::string> columns_;
  std::vector<Heading> headings_;  // Only in LaTeX and HTML. Elsewhere they start the names.
  std::vector<bool> holds_text_;
  std::vector<std::vector<std::string>> lines_;
  bool empty_ = true;
};

// CSV and JSON get only the columns and the rows.
void WriteTables(std::ostream& out, Format format, const std::vector<TitledTable>& tables);

// In a format for people.
void WriteParagraph(std::ostream& out, Format format, absl::string_view text);

// Text that shows as written, in a format for people.
std::string Escaped(absl::string_view text, Format format);

}  // namespace flowgrid
