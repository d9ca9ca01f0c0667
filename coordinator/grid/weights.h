// An instance that gains weights stays the same member of its experiment, for as long as no stored
// run has read them. So a file whose weights an earlier grid or release left out keeps its runs.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "coordinator/grid/plan.h"
#include "flowgrid/v1/grid.pb.h"

namespace flowgrid {

// For a grid that has no weighted objective: replaces each of `facts` by the member of the
// experiment that differs from it only in weights, if there is one.
void AdoptStoredWeights(const v1::Grid& grid, const StoredExperiment& stored,
                        std::vector<InstanceFacts>& facts);

// For a grid that has one: by the digest of an instance with weights, that of the member without
// any whose place it takes.
std::map<std::string, std::string> MembersThatGainWeights(const v1::Grid& grid,
                                                          const StoredExperiment& stored,
                                                          const std::vector<InstanceFacts>& facts);

}  // namespace flowgrid
