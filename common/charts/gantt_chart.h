#pragma once

#include <string>

#include "common/charts/drawing.h"
#include "common/shop/checker.h"
#include "common/shop/instance.h"

namespace flowgrid {

// It has a row per machine in use. Setups are narrow dark bars, and late jobs have a red frame. A
// job's name or number shows where it fits, and in a tooltip unless the schedule is very large.
// With names or due dates, a second part has a row per job, unless there are hundreds.
Drawing GanttChart(const Instance& instance, const ShopNames& names, const CheckedSchedule& checked,
                   const std::string& title);

// "ta001: makespan 1278".
std::string GanttTitle(const std::string& instance, const Problem& problem,
                       const CheckedSchedule& checked);

// The chart of a larger schedule is left out of a web page, to keep that small.
inline constexpr int kMostOperationsOnAPage = 20'000;

}  // namespace flowgrid
