#include "common/formats/other_shops.h"

#include <algorithm>
#include <optional>

#include "common/base/limits.h"
#include "common/formats/pair_layouts.h"
#include "common/text/numbers.h"

namespace flowgrid {
namespace {

// Every `step`th number names a machine. Whether that is each machine once, and whether in order.
std::optional<bool> VisitsInOrder(const std::vector<double>& row, int stages, size_t step) {
  if (row.size() != step * stages) return std::nullopt;
  std::vector<double> machines;
  for (size_t i = 0; i < row.size(); i += step) machines.push_back(row[i]);
  const bool in_order = std::ranges::is_sorted(machines);
  std::ranges::sort(machines);
  for (int i = 0; i < stages; ++i) {
    if (machines[i] != (machines[0] == 0 ? 0 : 1) + i) return std::nullopt;
  }
  return in_order;
}

// Fails if the next rows are routes, of which one is out of order.
absl::Status CheckRoutes(Rows rows, ShopSize size, size_t step) {
  absl::Status status;
  for (int job = 0; job < size.jobs; ++job, rows.Advance()) {
    const std::optional<bool> in_order = VisitsInOrder(rows.Numbers(), size.stages, step);
    if (!in_order) return absl::OkStatus();
    if (*in_order || !status.ok()) continue;
    const std::string verdict = absl::StrCat(
        "this is a job shop: job ", job + 1,
        " has a route of its own through the machines, and flowgrid schedules only flow shops");
    status = step == 2
                 ? BadInput(CheckMachineOrder(rows, rows.Numbers()).message(), ", so ", verdict)
                 : rows.Error(verdict);
  }
  return status;
}

void SkipWords(Rows& rows) {
  for (int skipped = 0; skipped < 3 && !rows.done() && rows.Numbers().empty(); ++skipped)
    rows.Advance();
}

std::optional<ShopSize> TakeAnySize(Rows& rows) {
  constexpr size_t kLongestHeader = 6;
  SkipWords(rows);
  std::vector<double> numbers = rows.Numbers();
  rows.Advance();
  if (numbers.size() == 1 && rows.Numbers().size() == 1) {
    numbers.push_back(rows.Numbers()[0]);
    rows.Advance();
  }
  if (numbers.size() < 2 || numbers.size() > kLongestHeader || numbers[0] < 2 ||
      numbers[0] > kMaxJobs || numbers[1] < 2 || numbers[1] > kMaxStages) {
    return std::nullopt;
  }
  return ShopSize{static_cast<int>(numbers[0]), static_cast<int>(numbers[1])};
}

}  // namespace

absl::Status CheckForOtherShops(Rows rows) {
  const std::optional<ShopSize> size = TakeAnySize(rows);
  if (!size) return absl::OkStatus();
  Rows next = rows;
  next.Advance();
  const int64_t length = std::ssize(next.Numbers());
  const std::optional<int64_t> factories = ParseInteger(rows.text());
  if (factories >= 1 &&
      (VisitsInOrder(next.Numbers(), size->stages, 2) ||
       (length == size->stages && next.CountRemaining(size->jobs) == size->jobs))) {
    return rows.Error(
        "this is a distributed flow shop with ", *factories,
        *factories == 1 ? " factory" : " factories",
        ", which flowgrid does not schedule; to put all jobs in one factory, delete this line");
  }
  RETURN_IF_ERROR(CheckRoutes(rows, *size, 2));
  SkipWords(rows);
  for (int job = 0; job < size->jobs; ++job) rows.Advance();
  SkipWords(rows);
  return CheckRoutes(rows, *size, 1);
}

}  // namespace flowgrid
