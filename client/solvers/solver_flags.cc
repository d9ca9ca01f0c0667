#include "client/solvers/solver_flags.h"

#include <algorithm>
#include <utility>

#include "client/solvers/manifest_file.h"
#include "common/base/status.h"
#include "common/text/words.h"

namespace flowgrid {

void SolverFlags::Declare(Flags& flags) {
  const auto add = [this](const std::string& path) {
    if (std::ranges::count(paths_, path) == 0) paths_.push_back(path);
    return absl::OkStatus();
  };
  flags.Add("--solver", "MANIFEST", "An external solver; may be repeated", add, Flags::kRepeated);
}

absl::StatusOr<Catalog> SolverFlags::Load(const Catalog& own, bool echo) const {
  if (!paths_.empty()) RETURN_IF_ERROR(CheckMachineForExternalSolvers());
  Catalog catalog = own;
  for (const std::string& path : paths_) {
    ASSIGN_OR_RETURN(Manifest manifest, ReadManifestFile(path));
    const AlgorithmSpec& spec = manifest.spec;
    if (FindAlgorithm(SpecsOf(own), spec.name).ok())
      return BadInput(path, ": ", Quoted(spec.name), " is built in; give the solver another name");
    if (FindAlgorithm(SpecsOf(catalog), spec.name, spec.version).ok()) {
      return BadInput(path, ": another manifest already defines version ", spec.version, " of ",
                      spec.name);
    }
    catalog.push_back(ExternalSolver(std::move(manifest), echo));
  }
  std::ranges::stable_sort(catalog.begin() + std::ssize(own), catalog.end(), std::greater(),
                           [](const Algorithm& algorithm) { return algorithm.spec.version; });
  return catalog;
}

}  // namespace flowgrid
