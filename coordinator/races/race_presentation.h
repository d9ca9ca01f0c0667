// The result of a tuning in words and tables, for the command and the report alike.
#pragma once

#include <string>
#include <vector>

#include "common/text/table.h"
#include "coordinator/races/race_result.h"

namespace flowgrid {

// "RPD", "RDI" or "excess".
const char* MeasureName(GainMeasure measure);

// Who won, and by how much. A sentence or two each.
std::vector<std::string> ConclusionsOf(const RaceResult& result);
// Crashes, and what else limits the conclusions.
std::vector<std::string> WarningsOf(const RaceResult& result);
// Those that tie with the winner, which parameters matter, and the crashes.
std::vector<TitledTable> TablesOf(const RaceResult& result);

}  // namespace flowgrid
