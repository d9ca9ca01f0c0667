#include "common/text/key_homes.h"

#include <span>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace flowgrid {
namespace {

struct Home {
  const char* keys;
  const char* place;
};

constexpr Home kGridHomes[] = {
    {"instances problem algorithms seeds reference", "at the top of the grid"},
    {"budget", R"(at the top of the grid, or beside the "name" of an algorithm)"},
    {"runs cpu_hours test_instances parallel", R"(under "tune")"},
    {"version label params", R"(beside the "name" of an algorithm)"},
    {"cpu_ms iterations", R"(under "budget")"},
    {"shop objective lambda λ setups order", R"(under "problem")"},
    {"files taillard generate tags layout", R"(in an entry of "instances")"},
    {"transpose setup_table sheet column row hidden decimal_mark",
     R"(in an entry of "instances", beside "files")"},
    {"family jobs stages count max_setup max_available class skip", R"(under "generate")"}};

constexpr Home kManifestHomes[] = {
    {"command instance_format shops objectives params budget deterministic limits",
     "at the top of the manifest"},
    {"cpu_ms iterations", R"(under "budget")"},
    {"memory_mb output_mb wall_seconds", R"(under "limits")"},
    {"type default min max choices help when", R"(in a parameter, under "params")"},
    {"instances algorithms seeds problem reference", "in the grid"}};

constexpr Home kTuningHomes[] = {
    {"instances problem seeds budget reference", "at the top of the grid"},
    {"algorithm runs cpu_hours test_instances parallel", R"(under "tune")"},
    {"min max log integer levels when", R"(in a parameter, under "params")"}};

std::string HomeAmong(std::span<const Home> homes, absl::string_view key) {
  for (const Home& home : homes) {
    for (const absl::string_view known : absl::StrSplit(home.keys, ' ')) {
      if (known == key) return absl::StrCat("; it belongs ", home.place);
    }
  }
  return "";
}

}  // namespace

std::string HomeInGrid(absl::string_view key) { return HomeAmong(kGridHomes, key); }

std::string HomeInTuning(absl::string_view key) { return HomeAmong(kTuningHomes, key); }

std::string HomeInManifest(absl::string_view key) { return HomeAmong(kManifestHomes, key); }

}  // namespace flowgrid
