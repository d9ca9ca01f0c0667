#pragma once

namespace flowgrid {

// Whether a worker has been idle for long enough to leave, and why.
enum class Leisure {
  kNotYet,
  kNoWork,  // The coordinator has had nothing for it, or has said goodbye.
  kOutage,  // The coordinator has not been heard from.
};

}  // namespace flowgrid
