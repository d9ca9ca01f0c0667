// The largest inputs accepted. docs/limits.md lists them for users.
#pragma once

#include <cstddef>
#include <cstdint>

namespace flowgrid {

inline constexpr int kMaxJobs = 5000;
inline constexpr int kMaxStages = 500;
inline constexpr int kMaxMachinesPerStage = 1000;
// Jobs x jobs x stages, in an instance that has setups.
inline constexpr int64_t kMaxSetups = 50'000'000;
inline constexpr double kMaxTime = 1e12;
// No schedule may be able to end later: doubles hold every whole number up to here.
inline constexpr double kMaxHorizon = 9e15;

// File sizes count bytes after decompression.
inline constexpr size_t kMaxInstanceFileBytes = size_t{512} << 20;
inline constexpr size_t kMaxReferenceFileBytes = size_t{16} << 20;
inline constexpr size_t kMaxDataFileBytes = size_t{256} << 20;
inline constexpr size_t kMaxGridFileBytes = size_t{4} << 20;

// In all sheets of a CSV file or a workbook. Empty rows and columns do not count.
inline constexpr int64_t kMaxTableCells = 10'000'000;
inline constexpr int64_t kMaxTableTextBytes = int64_t{128} << 20;
inline constexpr int kMaxTableColumns = 16'384;
inline constexpr size_t kMaxSheets = 1000;

inline constexpr int64_t kMaxRunsPerGrid = 100'000'000;
inline constexpr int kMaxInstancesPerGrid = 100'000;
inline constexpr int kMaxVariantsPerGrid = 100'000;
inline constexpr int kMaxProblemsPerGrid = 1000;
inline constexpr int kMaxSlots = 4096;
inline constexpr size_t kMaxNameBytes = 250;

}  // namespace flowgrid
