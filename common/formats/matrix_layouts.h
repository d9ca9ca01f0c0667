// The layouts whose processing times form a bare table: Taillard's, plain, plain hybrid, and a
// matrix with rows of jobs or of machines.
#pragma once

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/layout.h"
#include "common/formats/rows.h"
#include "common/shop/instance.h"

namespace flowgrid {

// Blocks that equal a published instance get its name, such as ta051.
absl::StatusOr<std::vector<NamedInstance>> ReadTaillard(Rows rows);

// For a file that starts with one number on a line: kPlain, or one of its kin with a further row.
absl::StatusOr<Layout> DetectPlainLayout(Rows rows);
absl::StatusOr<Instance> ReadPlain(Rows rows, Layout layout);

// With as many jobs as stages: the first or the last job, if it is far longer than the others.
std::optional<int> JobLikeDueDates(const Instance& instance);

// Whether the current row, which follows the size, counts the machines of each stage, as in the
// files of Carlier and Néron. The times that follow it may have either orientation.
bool StartsWithMachineCounts(Rows rows, ShopSize size);

// `layout` is kJobRows or kMachineRows.
absl::StatusOr<Instance> ReadMatrix(Rows rows, Layout layout);

// Whether the current row is a label such as "data.000:", and the size follows it.
bool StartsDataBlock(Rows rows);
// Each block is a label, a size and a matrix. Results under other labels are passed over.
absl::StatusOr<std::vector<NamedInstance>> ReadDataBlocks(Rows rows, Layout layout);

}  // namespace flowgrid
