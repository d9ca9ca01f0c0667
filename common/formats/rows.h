// A cursor over the rows of a benchmark file, with errors that name the file and the line.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/base/status.h"
#include "common/shop/instance.h"

namespace flowgrid {

struct ShopSize {
  int jobs = 0;
  int stages = 0;
};

// Blank lines and lines that start with # are skipped. Copy the cursor to look ahead. The text and
// the file name must outlive it.
class Rows {
 public:
  Rows(absl::string_view text, absl::string_view file);

  bool done() const { return row_.empty(); }
  // The current row, trimmed; empty at the end.
  absl::string_view text() const { return row_; }
  // The first words of the current row: enough to tell that it is longer than any valid one.
  std::vector<absl::string_view> Words() const;
  // The current row as numbers; empty if any word is not one.
  std::vector<double> Numbers() const;
  // Counts the rows from here on, up to `most`.
  int64_t CountRemaining(int64_t most) const;
  void Advance();

  // From now on, a row with too few words is read as columns three wide, whose values may touch.
  void AllowTouchingColumns() { touching_columns_ = true; }

  // From now on, a size is "stages jobs".
  void TurnSizes() { turned_ = true; }
  bool turned() const { return turned_; }

  // Takes a row "jobs stages", which may go on with up to `extra` other numbers, or with a name.
  absl::StatusOr<ShopSize> TakeSize(int extra = 0);
  // The name in a row "jobs stages name"; empty if the row is not like that.
  absl::string_view NameAfterSize() const;
  // Takes a row with just the number of `what`.
  absl::StatusOr<int64_t> TakeCount(absl::string_view what);

  // Reads the current row as `columns` numbers, without advancing. It is row `index` of `count` in
  // the table that errors call `what`. The span is valid until the next call.
  absl::StatusOr<std::span<const double>> Read(int columns, absl::string_view what, int index,
                                               int count);
  // As Read, for a row of times, and advances.
  absl::StatusOr<std::span<const double>> TakeTimes(int columns, absl::string_view what, int index,
                                                    int count);
  // Takes a jobs x jobs matrix.
  absl::Status TakeSetups(int stage, ShopSize size, PackedNumbers* setups);

  absl::Status CheckTime(double value, absl::string_view what) const;
  absl::Status ExpectEnd(absl::string_view after) const;
  absl::StatusOr<Instance> Finish(InstanceData data) const;

  // At the current row, or at the last one once there are no more.
  template <typename... Parts>
  absl::Status Error(const Parts&... parts) const {
    return BadInputAt(file_, line_, parts...);
  }

 private:
  bool SplitTouchingColumns(int columns);

  absl::string_view file_;
  absl::string_view rest_;
  absl::string_view row_;
  int line_ = 1;
  int lines_taken_ = 0;
  bool touching_columns_ = false;
  bool turned_ = false;
  std::vector<double> values_;
};

// Stages with one machine each and processing times of 0, for a reader to fill.
InstanceData EmptyShop(ShopSize size);

}  // namespace flowgrid
