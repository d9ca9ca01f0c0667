#include "common/text/table.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/base/status.h"
#include "common/text/csv.h"
#include "common/text/json.h"
#include "common/text/markup.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

struct Renderer {
  std::string operator()(std::monostate) const { return format == Format::kJson ? "null" : ""; }
  std::string operator()(int64_t integer) const { return absl::StrCat(integer); }
  std::string operator()(double real) const {
    if (format == Format::kJson && !std::isfinite(real)) return "null";
    if (!IsForPeople(format)) return FormatNumber(real);
    if (real == std::floor(real)) return (*this)(Figure{FormatNumber(real)});
    if (std::abs(real) < 1e-4) return (*this)(Figure{absl::StrFormat("%.2e", real)});
    return (*this)(Figure{std::abs(real) < 100 ? absl::StrFormat("%.5g", real) : Rounded(real, 3)});
  }
  std::string operator()(const std::string& text) const {
    if (format == Format::kJson) return JsonString(text);
    return format == Format::kCsv ? CsvCell(text) : Escaped(text, format);
  }
  std::string operator()(const Figure& figure) const {
    std::string text = (*this)(figure.text);
    if (format == Format::kLatex)
      text = absl::StrReplaceAll(text, {{"-", text.ends_with('-') ? "--" : "$-$"},
                                        {" a", "$^a$"},
                                        {"$\\dagger$", "$^\\dagger$"}});
    if (format == Format::kHtml && !figure.link.empty())
      text = absl::StrCat("<a href=\"", XmlText(figure.link), "\">", text, "</a>");
    if (!figure.best) return text;
    if (format == Format::kLatex) return "\\textbf{" + text + "}";
    if (format == Format::kHtml) return "<b>" + text + "</b>";
    return format == Format::kMarkdown ? "**" + text + "**" : text;
  }

  Format format;
};

// What surrounds a titled table.
struct Frame {
  const char* before_title;
  const char* after_title;
  const char* after_rows;
  const char* before_note;
  const char* after_note;
  const char* end;
};

Frame FrameOf(Format format) {
  if (format == Format::kLatex) {
    return {"\\begin{table}[htbp]\n\\centering\n\\caption{",
            "}\n\\smallskip\n",
            "",
            "\\par{\\footnotesize\\raggedright ",
            "\\par}\n",
            "\\end{table}\n"};
  }
  if (format == Format::kHtml) {
    return {"<figure>\n<figcaption>",
            "</figcaption>\n<div class=\"wide\">\n",
            "</div>",
            "<p class=\"note\">",
            "</p>\n",
            "</figure>\n"};
  }
  return {"", "\n\n", "", "", format == Format::kMarkdown ? "  \n" : "\n", ""};
}

size_t Width(absl::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

std::vector<Cell> ForReading(const TitledTable& table, std::vector<Cell> row) {
  for (size_t i = 0; i < row.size() && !table.decimals.empty(); ++i) {
    const auto decimals = table.decimals.find(table.columns[i]);
    const auto* real = std::get_if<double>(&row[i]);
    if (real == nullptr || decimals == table.decimals.end()) continue;
    row[i] = Figure{decimals->second != kAsPValue ? Rounded(*real, decimals->second)
                                                  : (*real < 1e-4 ? "<0.0001" : Rounded(*real, 4))};
  }
  return row;
}

// The rows from `first` up to but not including `end`. The notes follow the last of all.
void WriteRows(std::ostream& out, Format format, const TitledTable& table, size_t first,
               size_t end) {
  const Frame frame = FrameOf(format);
  const bool for_people = IsForPeople(format);
  if (for_people) {
    out << frame.before_title << Escaped(table.title, format) << (first > 0 ? " (continued)" : "")
        << frame.after_title;
  }
  TableWriter writer(out, format, table.columns, table.headings);
  for (size_t i = first; i < end; ++i)
    writer.Add(for_people ? ForReading(table, table.rows[i]) : table.rows[i]);
  writer.Finish();
  if (!for_people) return;
  out << frame.after_rows;
  if (end == table.rows.size() && !table.notes.empty()) {
    out << (format == Format::kLatex ? "\\par\\smallskip\n" : "\n");
    for (const std::string& note : table.notes)
      out << frame.before_note << Escaped(note, format) << frame.after_note;
  }
  out << frame.end;
}

}  // namespace

const std::vector<std::string>& FormatNames() {
  static const auto* const kNames =
      new std::vector<std::string>{"table", "csv", "json", "markdown", "latex", "html"};
  return *kNames;
}

absl::StatusOr<Format> ParseFormat(absl::string_view name) {
  const std::vector<std::string>& names = FormatNames();
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) return BadInput("unknown format ", Quoted(name), Suggest(name, names));
  return static_cast<Format>(found - names.begin());
}

std::string Escaped(absl::string_view text, Format format) {
  if (format == Format::kLatex) return LatexText(text);
  if (format == Format::kHtml) return XmlText(text);
  return format == Format::kMarkdown ? MarkdownText(text) : Printable(text);
}

TableWriter::TableWriter(std::ostream& out, Format format, std::vector<std::string> columns,
                         const std::vector<std::string>& headings)
    : out_(out), format_(format), columns_(std::move(columns)), holds_text_(columns_.size()) {
  const bool spans = format_ == Format::kLatex || format_ == Format::kHtml;
  std::vector<std::string>& header = lines_.emplace_back();
  for (size_t i = 0; i < columns_.size(); ++i) {
    const bool prefixed = !spans && !headings.empty() && !headings[i].empty();
    header.push_back(Renderer{format_}(prefixed ? headings[i] + " " + columns_[i] : columns_[i]));
    if (!spans || headings.empty()) continue;
    if (i == 0 || headings[i] != headings[i - 1])
      headings_.push_back({Escaped(headings[i], format_)});
    ++headings_.back().span;
  }
  if (format_ == Format::kCsv) out_ << absl::StrJoin(header, ",") << "\n";
  if (format_ == Format::kJson) out_ << "[";
}

void TableWriter::Add(const std::vector<Cell>& row) {
  std::vector<std::string> texts(row.size());
  for (size_t i = 0; i < row.size(); ++i) {
    texts[i] = std::visit(Renderer{format_}, row[i]);
    if (format_ == Format::kJson) texts[i] = absl::StrCat(lines_[0][i], ": ", texts[i]);
    if (std::holds_alternative<std::string>(row[i])) holds_text_[i] = true;
  }
  if (format_ == Format::kCsv) {
    out_ << absl::StrJoin(texts, ",") << "\n";
  } else if (format_ == Format::kJson) {
    out_ << (empty_ ? "\n  {" : ",\n  {") << absl::StrJoin(texts, ", ") << "}";
  } else {
    lines_.push_back(std::move(texts));
  }
  empty_ = false;
}

void TableWriter::Finish() {
  if (format_ == Format::kJson) out_ << (empty_ ? "]\n" : "\n]\n");
  if (format_ == Format::kTable || format_ == Format::kMarkdown) WriteAligned();
  if (format_ == Format::kLatex) WriteLatex();
  if (format_ == Format::kHtml) WriteHtml();
}

// A wide table is set smaller. Where graphicx is loaded, it is also scaled to the line if need be.
void TableWriter::WriteLatex() {
  constexpr size_t kLettersInALine = 66;
  size_t letters = 0;
  for (size_t i = 0; i < columns_.size(); ++i) {
    size_t widest = 0;
    for (const std::vector<std::string>& line : lines_) widest = std::max(widest, Width(line[i]));
    letters += widest + 2;
  }
  const bool wide = letters > kLettersInALine;
  if (wide) {
    out_ << "{\\footnotesize\\setlength{\\tabcolsep}{3pt}\\providecommand{\\resizebox}[3]{#3}%\n"
            "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n";
  }
  out_ << "\\begin{tabular}{";
  for (const bool text : holds_text_) out_ << (text ? 'l' : 'r');
  out_ << "}\n\\toprule\n";
  if (!headings_.empty()) WriteLatexHeadings();
  for (const std::vector<std::string>& line : lines_) {
    out_ << absl::StrJoin(line, " & ") << " \\\\\n"
         << (&line == lines_.data() ? "\\midrule\n" : "");
  }
  out_ << "\\bottomrule\n\\end{tabular}" << (wide ? "}}\n" : "\n");
}

void TableWriter::WriteLatexHeadings() {
  std::string rules;
  size_t columns = 0;
  for (const auto& [text, span] : headings_) {
    out_ << (columns > 0 ? " & " : "") << "\\multicolumn{" << span << "}{c}{" << text << "}";
    if (!text.empty())
      absl::StrAppend(&rules, "\\cmidrule(lr){", columns + 1, "-", columns + span, "}");
    columns += span;
  }
  out_ << " \\\\\n" << rules << "\n";
}

void TableWriter::WriteHtml() {
  out_ << "<table>\n";
  if (!headings_.empty()) {
    out_ << "<tr>";
    for (const auto& [text, span] : headings_)
      out_ << "<th class=\"heading\" colspan=\"" << span << "\">" << text << "</th>";
    out_ << "</tr>\n";
  }
  for (const std::vector<std::string>& line : lines_) {
    const char* tag = &line == lines_.data() ? "th" : "td";
    out_ << "<tr>";
    for (size_t i = 0; i < line.size(); ++i) {
      out_ << "<" << tag << (holds_text_[i] ? " class=\"text\">" : ">") << line[i] << "</" << tag
           << ">";
    }
    out_ << "</tr>\n";
  }
  out_ << "</table>\n";
}

void TableWriter::WriteAligned() {
  const bool markdown = format_ == Format::kMarkdown;
  std::vector<size_t> widths(columns_.size(), markdown ? 3 : 1);
  for (const std::vector<std::string>& line : lines_) {
    for (size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], Width(line[i]));
  }
  std::vector<std::string> rule;
  for (size_t i = 0; i < widths.size(); ++i) {
    rule.emplace_back(widths[i], '-').back() = markdown && !holds_text_[i] ? ':' : '-';
  }
  lines_.insert(lines_.begin() + 1, std::move(rule));
  for (std::vector<std::string>& line : lines_) {
    for (size_t i = 0; i < line.size(); ++i) {
      line[i].insert(holds_text_[i] ? line[i].size() : 0, widths[i] - Width(line[i]), ' ');
    }
    if (markdown) {
      out_ << "| " << absl::StrJoin(line, " | ") << " |\n";
    } else {
      out_ << absl::StripTrailingAsciiWhitespace(absl::StrJoin(line, "  ")) << "\n";
    }
  }
}

void WriteTables(std::ostream& out, Format format, const std::vector<TitledTable>& tables) {
  // LaTeX cuts off a table that is longer than the page, so a long one becomes several.
  constexpr size_t kRowsOnAPage = 36;
  if (format == Format::kLatex) out << "% Needs \\usepackage{booktabs}.\n";
  for (const TitledTable& table : tables) {
    if (&table != tables.data()) out << "\n";
    const size_t rows = table.rows.size();
    const size_t parts = format == Format::kLatex && rows > 0 ? 1 + (rows - 1) / kRowsOnAPage : 1;
    for (size_t part = 0; part < parts; ++part) {
      WriteRows(out, format, table, rows * part / parts, rows * (part + 1) / parts);
      if (parts > 1) out << "\\clearpage\n";  // LaTeX holds only so many tables back.
    }
  }
}

void WriteParagraph(std::ostream& out, Format format, absl::string_view text) {
  const bool html = format == Format::kHtml;
  out << (html ? "<p>" : "") << Escaped(text, format) << (html ? "</p>\n" : "\n\n");
}

}  // namespace flowgrid
