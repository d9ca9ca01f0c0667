// An HTML page under construction. Everything that goes in is escaped.
#pragma once

#include <set>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "common/charts/drawing.h"
#include "common/text/table.h"

namespace flowgrid {

struct ReportFile {
  std::string name;  // Made of letters, digits, dashes and one dot.
  std::string content;
};

class Page {
 public:
  void Heading(int level, const std::string& text);
  // `kind` is a class of page.css, or empty.
  void Paragraph(const std::string& text, const char* kind = "");
  void Preformatted(const std::string& text);
  void Tables(const std::vector<TitledTable>& tables);
  // The same, folded away under a line.
  void FoldedTables(const std::string& summary, const std::vector<TitledTable>& tables);
  // What comes between these two is folded away under a line.
  void BeginFold(const std::string& summary);
  void EndFold() { body_ << "</details>\n"; }
  // `name` is one of ours, for the file.
  void Chart(const std::string& name, const std::string& caption, Drawing drawing);
  void Append(const Page& other);
  // A line of links, each with its text and its address.
  void Links(const std::vector<std::pair<std::string, std::string>>& links);

  // The rules of page.css.
  static const char* Style();
  std::string body() const { return body_.str(); }
  size_t bytes() const { return body_.view().size(); }

  // The page, and then each figure as a file in each of the formats.
  std::vector<ReportFile> Finish(const std::string& title,
                                 const std::set<std::string>& figure_formats) const;

 private:
  std::ostringstream body_;
  std::vector<std::pair<std::string, Drawing>> figures_;
};

}  // namespace flowgrid
