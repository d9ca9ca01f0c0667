#pragma once

#include "coordinator/races/race_result.h"
#include "coordinator/report/page.h"

namespace flowgrid {

// The result of a tuning, the course of its race, and where its search went.
void AddRace(const RaceResult& result, Page& page);

}  // namespace flowgrid
