// What each family draws. Changing the order of the draws would change its instances.
#include <cmath>
#include <numeric>

#include "common/base/limits.h"
#include "common/generators/families.h"

namespace flowgrid {
namespace {

struct Range {
  int low;
  int high;
};

int IntegerOf(const Params& params, const char* name) {
  return static_cast<int>(std::get<int64_t>(params.at(name)));
}

std::vector<Time> DrawTimes(int count, Range range, Random& random) {
  std::vector<Time> times(count);
  for (Time& time : times) time = random.Between(range.low, range.high);
  return times;
}

InstanceData DrawLine(int jobs, int stages, Range processing, Range setup, Random& random) {
  InstanceData data;
  data.stages.resize(stages);
  for (StageData& stage : data.stages) stage.processing = DrawTimes(jobs, processing, random);
  for (StageData& stage : data.stages) {
    for (int previous = 0; previous < jobs; ++previous) {
      for (int next = 0; next < jobs; ++next) {
        // Setups of 0 are drawn too, since the draws after them must stay the same.
        const int time = previous == next ? 0 : random.Between(setup.low, setup.high);
        if (setup.high > 0) stage.setup.push_back(time);
      }
    }
  }
  return data;
}

Range SetupsOf(const Params& params) {
  const int longest = IntegerOf(params, "max_setup");
  return {std::min(1, longest), longest};
}

// The distributions of Ruiz, Maroto and Alcaraz (2005). These are not their instances.
InstanceData DrawRuiz(int jobs, int stages, const Params& params, Random& random) {
  return DrawLine(jobs, stages, {1, 99}, SetupsOf(params), random);
}

// Table 2 of Ríos-Mercado and Bard (1999).
InstanceData DrawRiosMercado(int jobs, int stages, const Params& params, Random& random) {
  const auto& name = std::get<std::string>(params.at("class"));
  const Range processing{name == "A" ? 10 : (name == "D" ? 20 : 50), 100};
  const Range setup = name == "D" ? Range{20, 40} : Range{1, name == "A" ? 10 : 50};
  InstanceData data = DrawLine(jobs, stages, processing, setup, random);
  for (StageData& stage : data.stages) stage.initial_setup = DrawTimes(jobs, setup, random);
  return data;
}

ParamSpec MachinesParam(const std::string& fallback) {
  return ParamSpec::Set("machines", fallback, 1, kMaxMachinesPerStage,
                        "Each stage has one of these numbers of machines.", /*whole=*/true);
}

int DrawMachines(const Params& params, Random& random) {
  const std::vector<double> counts = MembersOf(std::get<std::string>(params.at("machines")));
  return static_cast<int>(counts[random.Below(static_cast<int>(counts.size()))]);
}

// Table 1 of Naderi et al. The machines are identical, so they share their initial setups.
InstanceData DrawNaderi(int jobs, int stages, const Params& params, Random& random) {
  const Range setup = SetupsOf(params);
  InstanceData data = DrawLine(jobs, stages, {1, 99}, setup, random);
  for (StageData& stage : data.stages) {
    stage.machines = DrawMachines(params, random);
    const std::vector<Time> initial = DrawTimes(jobs, setup, random);
    for (int machine = 0; machine < stage.machines; ++machine) {
      stage.initial_setup.insert(stage.initial_setup.end(), initial.begin(), initial.end());
    }
    for (Time& processing : stage.processing) {
      stage.skipped.push_back(random.Chance(std::get<double>(params.at("skip"))));
      if (stage.skipped.back()) processing = 0;
    }
  }
  return data;
}

// Section 6 of Jungwattanakit et al., with speeds to three decimals and whole due dates.
InstanceData DrawJungwattanakit(int jobs, int stages, const Params& params, Random& random) {
  InstanceData data = DrawLine(jobs, stages, {10, 100}, {0, 50}, random);
  std::vector<Time> work(jobs);
  std::vector<Time> setups(jobs);  // All setups into the job.
  for (StageData& stage : data.stages) {
    stage.machines = DrawMachines(params, random);
    stage.speed = DrawTimes(stage.machines * jobs, {700, 1300}, random);
    for (double& speed : stage.speed) speed /= 1000;
    stage.initial_setup = DrawTimes(stage.machines * jobs, {0, 50}, random);
    stage.available = DrawTimes(stage.machines, {0, IntegerOf(params, "max_available")}, random);
    for (int job = 0; job < jobs; ++job) work[job] += stage.processing[job];
    for (size_t cell = 0; cell < stage.setup.size(); ++cell)
      setups[cell % jobs] += stage.setup[cell];
  }
  const Time mean_work = std::accumulate(work.begin(), work.end(), 0.0) / jobs;
  data.release = DrawTimes(jobs, {0, static_cast<int>(mean_work / 2)}, random);
  for (int job = 0; job < jobs; ++job) {
    const Time mean_setups = jobs > 1 ? setups[job] / (jobs - 1) : 0;
    const Time slack = (jobs - 1) * work[job] / stages * random.Unit();
    data.due.push_back(std::round(data.release[job] + work[job] + mean_setups + slack));  // (23)
  }
  return data;
}

}  // namespace

const std::vector<Family>& Families() {
  static const auto* const kFamilies = new std::vector<Family>{
      {"ruiz",
       {ParamSpec::Integer("max_setup", 49, 0, 1e6, "The longest setup; 0 for none.")},
       DrawRuiz},
      {"rios-mercado",
       {ParamSpec::Choice("class", {"D", "A", "C"}, "The data class, A, D or C.")},
       DrawRiosMercado},
      {"naderi",
       {MachinesParam("2"),
        ParamSpec::Integer("max_setup", 25, 0, 1e6, "The longest setup; 0 for none."),
        ParamSpec::Real("skip", 0.1, 0, 1, "The probability that a job skips a stage.")},
       DrawNaderi},
      {"jungwattanakit",
       {MachinesParam("1,2,3"),
        ParamSpec::Integer("max_available", 0, 0, 1e6,
                           "The latest time at which a machine becomes available.")},
       DrawJungwattanakit},
  };
  return *kFamilies;
}

}  // namespace flowgrid
