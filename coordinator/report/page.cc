#include "coordinator/report/page.h"

#include <utility>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/charts/figure_file.h"
#include "common/text/markup.h"

namespace flowgrid {
namespace {

constexpr char kTemplate[] =
#include "coordinator/report/page.html.inc"
    ;
constexpr char kStyle[] =
#include "coordinator/report/page.css.inc"
    ;

}  // namespace

void Page::Heading(int level, const std::string& text) {
  body_ << "<h" << level << ">" << XmlText(text) << "</h" << level << ">\n";
}

void Page::Paragraph(const std::string& text, const char* kind) {
  body_ << "<p class=\"" << kind << "\">" << XmlText(text) << "</p>\n";
}

void Page::Preformatted(const std::string& text) {
  body_ << "<pre>";
  for (const absl::string_view line : absl::StrSplit(text, '\n'))
    body_ << XmlText(absl::StrReplaceAll(line, {{"\t", "  "}})) << "\n";
  body_ << "</pre>\n";
}

void Page::Tables(const std::vector<TitledTable>& tables) {
  WriteTables(body_, Format::kHtml, tables);
}

void Page::FoldedTables(const std::string& summary, const std::vector<TitledTable>& tables) {
  BeginFold(summary);
  Tables(tables);
  EndFold();
}

void Page::BeginFold(const std::string& summary) {
  body_ << "<details>\n<summary>" << XmlText(summary) << "</summary>\n";
}

void Page::Chart(const std::string& name, const std::string& caption, Drawing drawing) {
  body_ << "<figure>\n<figcaption>" << XmlText(caption) << "</figcaption>\n"
        << ToSvg(drawing) << "</figure>\n";
  figures_.emplace_back(name, std::move(drawing));
}

void Page::Links(const std::vector<std::pair<std::string, std::string>>& links) {
  body_ << "<p class=\"links\">";
  for (const auto& [text, address] : links)
    body_ << "<a href=\"" << XmlText(address) << "\">" << XmlText(text) << "</a> ";
  body_ << "</p>\n";
}

const char* Page::Style() { return kStyle; }

void Page::Append(const Page& other) {
  body_ << other.body_.view();
  figures_.insert(figures_.end(), other.figures_.begin(), other.figures_.end());
}

std::vector<ReportFile> Page::Finish(const std::string& title,
                                     const std::set<std::string>& figure_formats) const {
  std::vector<ReportFile> files = {
      {"report.html", absl::StrReplaceAll(kTemplate, {{"{{title}}", XmlText(title)},
                                                      {"{{style}}", kStyle},
                                                      {"{{body}}", body_.str()}})}};
  for (int number = 1; const auto& [name, drawing] : figures_) {
    for (const std::string& format : figure_formats)
      files.push_back(
          {absl::StrFormat("%02d-%s.%s", number, name, format), FigureFile(drawing, format)});
    ++number;
  }
  return files;
}

}  // namespace flowgrid
