#include "common/generators/families.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_format.h"
#include "common/base/fingerprint.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

int64_t TakeInteger(Params& params, const std::string& name) {
  return std::get<int64_t>(params.extract(name).mapped());
}

}  // namespace

absl::StatusOr<const Family*> FindFamily(absl::string_view name) {
  std::vector<std::string> names;
  for (const Family& family : Families()) {
    if (family.name == name) return &family;
    names.push_back(family.name);
  }
  return BadInput("unknown family ", Quoted(name), Suggest(name, names));
}

DrawPlanner::DrawPlanner(const Family& family)
    : family_(family),
      settings_{ParamSpec::Integer("jobs", 0, 1, kMaxJobs, ""),
                ParamSpec::Integer("stages", 0, 1, kMaxStages, ""),
                ParamSpec::Integer("seed", 1, 0, 1e15, ""),
                ParamSpec::Integer("count", 1, 1, kMaxInstancesPerGrid, "")} {
  settings_.insert(settings_.end(), family.params.begin(), family.params.end());
}

absl::Status DrawPlanner::Set(absl::string_view name, const std::vector<std::string>& levels) {
  return levels_.Add("the family " + family_.name, settings_, name, levels);
}

absl::StatusOr<std::vector<Draw>> DrawPlanner::Plan() const {
  ASSIGN_OR_RETURN(std::vector<Params> combinations,
                   levels_.Cross(settings_, kMaxInstancesPerGrid));
  std::vector<Draw> draws;
  for (Params& params : combinations) {
    const auto jobs = static_cast<int>(TakeInteger(params, "jobs"));
    const auto stages = static_cast<int>(TakeInteger(params, "stages"));
    const int64_t seed = TakeInteger(params, "seed");
    const int64_t count = TakeInteger(params, "count");
    if (jobs == 0 || stages == 0) return BadInput("give the numbers of \"jobs\" and \"stages\"");
    const auto longest_setup = params.find("max_setup");
    RETURN_IF_ERROR(CheckShopSize(jobs, stages,
                                  /*with_setups=*/longest_setup == params.end() ||
                                      std::get<int64_t>(longest_setup->second) > 0));
    if (std::ssize(draws) + count > kMaxInstancesPerGrid) {
      return BadInput("this makes more than the limit of ", kMaxInstancesPerGrid, " instances");
    }
    for (int number = 1; number <= count; ++number) {
      draws.push_back({&family_, jobs, stages, params, seed, number});
    }
  }
  return draws;
}

std::string Draw::Name() const {
  std::string name = absl::StrCat("gen-", family->name, "-", jobs, "x", stages);
  for (const ParamSpec& param : family->params) {
    absl::StrAppend(&name, "-", FormatParam(params.at(param.name)));
  }
  return absl::StrFormat("%s-s%d-%02d", name, seed, number);
}

absl::StatusOr<NamedInstance> Generate(const Draw& draw) {
  std::string name = draw.Name();
  Random random(Fingerprint(name));
  ASSIGN_OR_RETURN(Instance instance, Instance::Create(draw.family->draw(draw.jobs, draw.stages,
                                                                         draw.params, random)));
  return NamedInstance{std::move(name), std::move(instance)};
}

}  // namespace flowgrid
