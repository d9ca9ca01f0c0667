#pragma once

namespace flowgrid {

// The note under every table and test that shows it.
inline constexpr char kRdiDefinition[] =
    "RDI, the relative deviation index, is 100 (value - best) / (worst - best) on each instance, "
    "or 0 where all are equal. The worst is that of all runs of the experiment, and the best is "
    "theirs or the reference value, whichever is lower.";

}  // namespace flowgrid
