#include "common/formats/tables/sheet_choice.h"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/formats/instance_locator.h"
#include "common/formats/tables/changeover_table.h"
#include "common/formats/tables/label.h"
#include "common/formats/tables/table_view.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

enum class SheetKind { kTable, kChangeovers, kOther };

SheetKind KindOfSheet(const Sheet& sheet) {
  // A cover sheet may have a date or a version.
  constexpr int kFewestValues = 3;
  const auto values = std::ranges::count_if(sheet.cells, HoldsValue);
  if (values > 0 &&
      (ReadLabel(sheet.name).meaning == Meaning::kChangeover || LooksLikeChangeovers(sheet))) {
    return SheetKind::kChangeovers;
  }
  return values >= kFewestValues ? SheetKind::kTable : SheetKind::kOther;
}

absl::StatusOr<size_t> SheetCalled(const std::vector<Sheet>& sheets, const std::string& wanted) {
  std::vector<std::string> names;
  for (const Sheet& sheet : sheets) {
    if (Folded(sheet.name) == Folded(wanted)) return names.size();
    names.push_back(sheet.name);
  }
  const int64_t position = ParseInteger(wanted).value_or(0);
  if (position >= 1 && position <= std::ssize(sheets)) return position - 1;
  return BadInput(sheets[0].file, ": there is no sheet ", Quoted(wanted),
                  names[0].empty() ? "; only workbooks have sheets" : Suggest(wanted, names));
}

absl::StatusOr<size_t> OnlySheetOfJobs(const std::vector<Sheet>& sheets,
                                       const std::vector<SheetKind>& kinds) {
  std::vector<std::string> names;
  std::vector<size_t> filled;
  size_t found = 0;
  for (size_t i = 0; i < sheets.size(); ++i) {
    if (sheets[i].hidden || sheets[i].cells.empty()) continue;
    filled.push_back(i);
    if (kinds[i] != SheetKind::kTable) continue;
    names.push_back(Quoted(sheets[i].name));
    found = i;
  }
  if (names.size() == 1) return found;
  if (names.size() > 1) {
    return BadInput(sheets[0].file, ": the sheets ", ListOf(names, "and"),
                    " all have numbers; choose the one with the jobs, with --sheet NAME");
  }
  if (filled.empty())
    return BadInput(sheets[0].file, ": there is no table in it that is not hidden or empty");
  if (filled.size() == 1 && kinds[filled[0]] == SheetKind::kOther) return filled[0];
  return BadInput(sheets[0].file,
                  ": this seems to hold changeovers but no jobs; give it as --setup-table beside a "
                  "table of jobs, or choose the jobs with --sheet 1");
}

}  // namespace

absl::StatusOr<ChosenSheets> ChooseSheets(std::vector<Sheet> sheets, const std::string& wanted) {
  std::vector<SheetKind> kinds;
  for (const Sheet& sheet : sheets) kinds.push_back(KindOfSheet(sheet));
  ASSIGN_OR_RETURN(const size_t jobs,
                   wanted.empty() ? OnlySheetOfJobs(sheets, kinds) : SheetCalled(sheets, wanted));
  ChosenSheets chosen{std::move(sheets[jobs])};
  for (size_t i = 0; i < sheets.size(); ++i) {
    if (i == jobs || sheets[i].cells.empty()) continue;
    if (kinds[i] == SheetKind::kChangeovers) {
      chosen.changeovers.push_back({std::move(sheets[i])});
    } else {
      chosen.left_out.push_back(Quoted(sheets[i].name) + (sheets[i].hidden ? " (hidden)" : ""));
    }
  }
  return chosen;
}

std::pair<std::string, std::string> SplitStageOfSetupTable(const std::string& text) {
  const size_t mark = text.find('=');
  std::error_code ignored;
  if (mark == std::string::npos || std::filesystem::exists(SplitSelector(text).first, ignored)) {
    return {"", text};
  }
  return {text.substr(0, mark), text.substr(mark + 1)};
}

absl::StatusOr<std::vector<ChangeoverSheet>> LoadSetupTables(const ReadOptions& options) {
  std::vector<ChangeoverSheet> loaded;
  for (const std::string& text : options.setup_tables) {
    if (text == "none") continue;
    const auto [stage, locator] = SplitStageOfSetupTable(text);
    const auto [path, name] = SplitSelector(locator);
    ASSIGN_OR_RETURN(std::vector<Sheet> sheets,
                     ReadSheets(path, kMaxInstanceFileBytes, options.decimal_mark));
    if (!name.empty() || sheets.size() == 1) {
      ASSIGN_OR_RETURN(const size_t index, SheetCalled(sheets, name.empty() ? "1" : name));
      loaded.push_back({std::move(sheets[index]), stage});
      continue;
    }
    std::erase_if(sheets, [](const Sheet& sheet) { return sheet.hidden || sheet.cells.empty(); });
    if (sheets.size() > 1) {
      std::erase_if(
          sheets, [](const Sheet& sheet) { return KindOfSheet(sheet) != SheetKind::kChangeovers; });
    }
    if (sheets.empty())
      return BadInput(path,
                      ": no sheet looks like changeovers; choose one with #NAME after the path");
    for (Sheet& sheet : sheets) loaded.push_back({std::move(sheet), stage});
  }
  return loaded;
}

}  // namespace flowgrid
