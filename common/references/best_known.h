// The best values published for the benchmark sets of Taillard, of Vallada, Ruiz and Framinan, of
// Ruiz, Maroto and Alcaraz, and of Vallada, Ruiz and Minella. They are found by an instance's
// content, and never by its name. docs/references.md credits the sources.
#pragma once

#include <optional>
#include <string>

#include "common/shop/instance.h"
#include "common/shop/problem.h"

namespace flowgrid {

// What stands for these values where a file of reference values can be named.
inline constexpr char kBestKnownWord[] = "best-known";

struct BestKnown {
  std::string instance;  // Its published name.
  double value = 0;
  std::string source;   // Such as "Libralesso et al. 2021".
  bool proved = false;  // We hold a proof that it is optimal. Some of the others are optimal too.
  // The lower value that docs/records.csv lists, if flowgrid has beaten this one before.
  std::optional<double> own_record = {};
};

// `digest` is an InstanceDigest or a DigestWithWeights.
std::optional<BestKnown> FindBestKnown(const std::string& digest, const Problem& problem);

// Also finds a benchmark instance to which due dates were added, if the objective ignores them.
std::optional<BestKnown> FindBestKnown(const Instance& instance, const Problem& problem);

// The same from digests. The second may be empty.
std::optional<BestKnown> FindBestKnown(const std::string& digest,
                                       const std::string& digest_without_due_dates,
                                       const Problem& problem);

// The InstanceDigest that the instance would have without its due dates.
std::string DigestWithoutDueDates(const Instance& instance);

// "1278 (ta001, Timefold 2026)".
std::string Describe(const BestKnown& known);

// Whether `value` is below the published value, and below flowgrid's own record too.
bool IsNewRecord(double value, const BestKnown& known);

// What a value below the published one amounts to, such as "a new record: 3880 is below ...".
// Empty for any other value.
std::string RecordNotice(double value, const BestKnown& known);

}  // namespace flowgrid
