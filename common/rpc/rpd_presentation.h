// An RPD table, laid out for reading.
#pragma once

#include <string>
#include <vector>

#include "common/text/table.h"
#include "flowgrid/v1/experiments.pb.h"

namespace flowgrid {

// A table per problem and entry of `metrics`, which have passed CheckMetrics. The best variant of
// each group is marked, and notes say what is missing. The variants are the columns, or the rows if
// there are many. Without `metrics` it is the ARPD, after the RDI where that is preferred.
std::vector<TitledTable> RpdTablesForPeople(const v1::RpdTable& table,
                                            const std::vector<std::string>& metrics);

}  // namespace flowgrid
