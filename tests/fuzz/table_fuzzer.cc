// Tables, workbooks, changeovers and written sequences. Any answer is fine but a crash, a hang, or
// an instance or a name that changes on its way through JSON.
#include <cstdint>
#include <cstdlib>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/formats/instance_file.h"
#include "common/formats/json_layout.h"
#include "common/formats/rows.h"
#include "common/formats/tables/changeovers.h"
#include "common/formats/written_sequence.h"
#include "common/shop/digest.h"
#include "tests/support/workbooks.h"

namespace flowgrid {
namespace {

void ReadAndWrite(const std::string& bytes, const ReadOptions& options) {
  const auto all = ReadInstanceFile(bytes, "f", options);
  if (!all.ok()) return;
  for (const auto& [named, reading] : *all) {
    const auto again = ReadJsonInstance(WriteJsonInstance(named.instance, "", named.names), "f");
    if (!again.ok() || again->names != named.names ||
        DigestWithWeights(again->instance) != DigestWithWeights(named.instance)) {
      std::abort();
    }
  }
}

void ReadAsChangeovers(const std::string& bytes) {
  auto sheets = ParseSheets(bytes, "f", size_t{1} << 20);
  if (!sheets.ok()) return;
  ShopDraft draft{EmptyShop({3, 2}),
                  {{"A", "B", "C"}, {"M1", "M2"}},
                  {{"names", {"A", "B", "C"}}, {"families", {"x", "y", "x"}}}};
  AddChangeovers({{std::move(sheets->front())}}, draft).IgnoreError();
}

// A changed zip archive fails its checksums, so the input is also packed as the sheets of one.
std::string AsWorkbook(const std::string& bytes) {
  std::vector<std::pair<std::string, std::string>> sheets;
  for (const absl::string_view part : absl::StrSplit(bytes, absl::MaxSplits('\f', 2))) {
    const std::string text(part);
    sheets.emplace_back(absl::StrCat("M", sheets.size()),
                        text.starts_with('<') ? text : SheetData(text));
  }
  return WorkbookOf(sheets, "<si><t>Job</t></si>");
}

// The length chooses the way, so that an input costs one reading.
void ReadInOneWay(const std::string& bytes) {
  switch (bytes.size() % 6) {
    case 0:
      return ReadAndWrite(bytes, {.transpose = true});
    case 1:
      return ReadAndWrite(bytes,
                          {.layout = Layout::kJobRows, .columns = {{"B", LineRole::kIgnore}}});
    case 2:
      return ReadAndWrite(AsWorkbook(bytes), {.read_hidden = false});
    case 3:
      ReadWrittenSequence(bytes.substr(0, 100), 3, {{"A", "2", "Job 1"}}).IgnoreError();
      return ReadAsChangeovers(bytes);
    default:
      return ReadAndWrite(bytes, {});
  }
}

}  // namespace
}  // namespace flowgrid

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  flowgrid::ReadInOneWay({data, data + size});
  return 0;
}
