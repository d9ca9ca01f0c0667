#pragma once

#include <string>

#include "common/shop/instance.h"

namespace flowgrid {

// The identity of an instance: SHA-256, in hexadecimal, over a canonical form of its numbers.
// It is independent of names, the file layout, the platform and the jobs' weights. Databases and
// random streams depend on it, so the digest of an existing instance must never change.
std::string InstanceDigest(const Instance& instance);

// What an instance is stored and fetched under: its InstanceDigest, and then, if it has weights,
// their SHA-256.
std::string DigestWithWeights(const Instance& instance);

// The InstanceDigest within either kind of digest.
std::string DigestWithoutWeights(const std::string& digest);

}  // namespace flowgrid
