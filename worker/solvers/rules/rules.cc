#include "worker/solvers/rules/rules.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

namespace flowgrid {
namespace {

using Orders = std::vector<Sequence>;

int JobsOf(const OperatingTimes& times) { return static_cast<int>(times.size()); }
int StagesOf(const OperatingTimes& times) { return static_cast<int>(times[0].size()); }

Time Due(const SolverContext& context, int job) {
  return context.instance.traits().due_dates ? context.instance.due(job) : 0;
}

// 0 / 0 is 0 here, so that every key can be compared.
double Ratio(double a, double b) { return a == 0 ? 0 : a / b; }

Time Weighted(const std::vector<Time>& stages, const std::function<double(int)>& weight) {
  Time sum = 0;
  for (int stage = 0; stage < std::ssize(stages); ++stage) sum += weight(stage) * stages[stage];
  return sum;
}

Orders Spt(const SolverContext&, const OperatingTimes& times) {
  return {OrderBy(JobsOf(times), [&](int job) { return TotalOf(times[job]); })};
}

Orders Lpt(const SolverContext&, const OperatingTimes& times) {
  return {OrderBy(JobsOf(times), [&](int job) { return -TotalOf(times[job]); })};
}

Orders Erd(const SolverContext& context, const OperatingTimes& times) {
  return {OrderBy(JobsOf(times), [&](int job) { return context.instance.release(job); })};
}

Orders Edd(const SolverContext& context, const OperatingTimes& times) {
  return {OrderBy(JobsOf(times), [&](int job) { return Due(context, job); })};
}

// The order in which NEH inserts. For the tardiness it is that of Kim (1993), with weights.
Orders InsertionOrder(const SolverContext& context, const OperatingTimes& times) {
  const ObjectiveTerms terms(context.instance, context.problem);
  if (terms.job_cost() != JobCost::kTardiness) return Lpt(context, times);
  return {OrderBy(JobsOf(times), [&](int job) {
    return terms.Weight(job) > 0 ? Due(context, job) / terms.Weight(job) : kInfinity;
  })};
}

Orders Mst(const SolverContext& context, const OperatingTimes& times) {
  return {OrderBy(JobsOf(times), [&](int job) { return Due(context, job) - TotalOf(times[job]); })};
}

Orders SlackPerProcessing(const SolverContext& context, const OperatingTimes& times) {
  return {OrderBy(JobsOf(times), [&](int job) {
    return Ratio(Due(context, job) - TotalOf(times[job]), TotalOf(times[job]));
  })};
}

Orders Hse(const SolverContext& context, const OperatingTimes& times) {
  Time longest = 0;
  Time latest = 0;
  for (int job = 0; job < JobsOf(times); ++job) {
    longest = std::max(longest, TotalOf(times[job]));
    latest = std::max(latest, Due(context, job));
  }
  const double lambda = context.problem.lambda;
  return {OrderBy(JobsOf(times), [&](int job) {
    return lambda * Ratio(TotalOf(times[job]), longest) +
           (1 - lambda) * Ratio(Due(context, job), latest);
  })};
}

Orders Palmer(const SolverContext&, const OperatingTimes& times) {
  const auto slope = [last = StagesOf(times) - 1](int stage) { return 2 * stage - last; };
  return {OrderBy(JobsOf(times), [&](int job) { return -Weighted(times[job], slope); })};
}

Orders Cds(const SolverContext&, const OperatingTimes& times) {
  const int stages = StagesOf(times);
  Orders orders;
  for (int count = 1; count < std::max(stages, 2); ++count) {
    orders.push_back(JohnsonOrder(
        times, [=](int stage) { return stage < count ? 1 : 0; },
        [=](int stage) { return stage >= stages - count ? 1 : 0; }));
  }
  return orders;
}

Orders Gupta(const SolverContext&, const OperatingTimes& times) {
  return {OrderBy(JobsOf(times), [&](int job) {
    const std::vector<Time>& stages = times[job];
    Time least = kInfinity;
    for (size_t stage = 1; stage < stages.size(); ++stage)
      least = std::min(least, stages[stage - 1] + stages[stage]);
    return (stages.front() < stages.back() ? -1 : 1) / least;
  })};
}

Orders Dannenbring(const SolverContext&, const OperatingTimes& times) {
  return {JohnsonOrder(
      times, [stages = StagesOf(times)](int stage) { return stages - stage; },
      [](int stage) { return stage + 1; })};
}

}  // namespace

const std::vector<Rule>& Rules() {
  static const auto* const kRules = new std::vector<Rule>{
      {"spt", true, "The shortest total operating time first.", "Jungwattanakit et al.", Spt},
      {"lpt", true, "The longest total operating time first.", "Jungwattanakit et al.", Lpt},
      {"erd", true, "The earliest release date first.", "Jungwattanakit et al.", Erd},
      {"edd", true, "The earliest due date first.", "Jungwattanakit et al.", Edd},
      {"mst", true,
       "The least slack first. A job's slack is its due date minus its total operating time.",
       "Jungwattanakit et al.", Mst},
      {"sp", true, "The least slack per unit of operating time first.", "Jungwattanakit et al.",
       SlackPerProcessing},
      {"hse", true,
       "By λ times the relative operating time plus 1 − λ times the relative due date.",
       "Jungwattanakit et al.", Hse},
      {"palmer", false, "First the jobs whose times rise most from stage to stage.",
       "Palmer (1965), as in Jungwattanakit et al.", Palmer},
      {"cds", false, "The best of Johnson's orders for the first k and the last k stages.",
       "Campbell, Dudek and Smith (1970), as in Jungwattanakit et al.", Cds},
      {"gupta", false, "By a slope index over the shortest pair of adjacent stages.",
       "Gupta (1971), as in Jungwattanakit et al.", Gupta},
      {"dannenbring", false, "Johnson's order for two weighted sums of the times.",
       "Dannenbring (1977), as in Jungwattanakit et al.", Dannenbring},
      {"neh", false, "Inserts the jobs one by one, longest first, each at its best position.",
       "Nawaz, Enscore and Ham (1983)", InsertionOrder}};
  return *kRules;
}

const Rule& RuleNamed(std::string_view name) {
  return *std::ranges::find_if(Rules(), [&name](const Rule& rule) { return rule.name == name; });
}

Candidate ApplyRule(SolverContext& context, const Rule& rule,
                    const std::vector<OperatingTimes>& representatives) {
  const bool inserts = &rule == &RuleNamed("neh");
  Candidate best{{}, kInfinity};
  std::set<Sequence> seen;
  for (const OperatingTimes& times : representatives) {
    for (const Sequence& order : rule.orders(context, times)) {
      if (context.stopper.ShouldStop() && !seen.empty()) return best;
      if (!seen.insert(order).second) continue;
      Candidate built = inserts ? Candidate() : Evaluated(context, order);
      if (inserts) InsertGreedily(context, order, built);
      if (built.value < best.value) best = std::move(built);
    }
  }
  return best;
}

Sequence OrderBy(int jobs, const std::function<double(int)>& key) {
  std::vector<std::pair<double, int>> keyed(jobs);
  for (int job = 0; job < jobs; ++job) keyed[job] = {key(job), job};
  std::ranges::sort(keyed);
  Sequence order(jobs);
  std::ranges::transform(keyed, order.begin(), &std::pair<double, int>::second);
  return order;
}

Sequence JohnsonOrder(const OperatingTimes& times, const std::function<double(int)>& first_weight,
                      const std::function<double(int)>& second_weight) {
  std::vector<std::pair<bool, Time>> keys(times.size());
  for (size_t job = 0; job < times.size(); ++job) {
    const Time first = Weighted(times[job], first_weight);
    const Time second = Weighted(times[job], second_weight);
    keys[job] = first < second ? std::pair(false, first) : std::pair(true, -second);
  }
  Sequence order(times.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&keys](int job) { return keys[job]; });
  return order;
}

}  // namespace flowgrid
