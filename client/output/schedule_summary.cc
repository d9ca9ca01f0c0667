#include "client/output/schedule_summary.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/text/json.h"
#include "common/text/numbers.h"

namespace flowgrid {
namespace {

std::optional<double> ValueIfDecodedOtherwise(const PosedProblem& posed, const Sequence& sequence,
                                              const CheckedSchedule& checked) {
  const auto decoded = CheckSchedule(posed.located.instance, posed.problem, {sequence});
  if (!decoded.ok()) return std::nullopt;
  const auto by_job = [](std::vector<Operation> operations) {
    std::ranges::sort(operations, {},
                      [](const Operation& each) { return std::tuple(each.job, each.stage); });
    return operations;
  };
  const auto alike = [](const Operation& a, const Operation& b) {
    return a.machine == b.machine && std::abs(a.end - b.end) <= 1e-11 * std::abs(a.end);
  };
  if (std::ranges::equal(by_job(decoded->operations), by_job(checked.operations), alike))
    return std::nullopt;
  return decoded->score.value;
}

std::string NotDecoded(double value) {
  return absl::StrFormat(
      "the sequence does not decode to this schedule, but to another with the value %.16g. "
      "Keep the operations that --json prints, and check them with evaluate --schedule",
      value);
}

std::string Digits(double value) { return absl::StrFormat("%.16g", value); }

// A bound on fractional times is lowered in its eleventh digit, to allow for rounding.
double Unshaded(double bound) {
  if (bound == std::floor(bound)) return bound;
  return ParseNumber(absl::StrFormat("%.10g", bound)).value_or(bound);
}

// A limit is never rounded down.
std::string RoundedUp(double value, int decimals) {
  const double scale = std::pow(10, decimals);
  return absl::StrFormat("%.15g", std::ceil(value * scale * (1 - 1e-12)) / scale);
}

std::string NamesOfJobs(const ShopNames& names, const Sequence& jobs) {
  return absl::StrJoin(jobs, ", ", [&names](std::string* text, int job) {
    const std::string name = names.Job(job);
    *text += name.find(',') == std::string::npos ? name : "\"" + name + "\"";
  });
}

}  // namespace

ScheduleSummary::ScheduleSummary(const PosedProblem& posed, const Sequence& sequence,
                                 const CheckedSchedule& checked, const RunOutcome* outcome)
    : instance_(posed.located.instance),
      names_(posed.located.names),
      problem_(posed.problem),
      sequence_(sequence),
      checked_(checked),
      outcome_(outcome),
      known_(FindBestKnown(instance_, problem_)),
      decoded_value_(ValueIfDecodedOtherwise(posed, sequence, checked)) {}

std::string ScheduleSummary::Gap(double bound) const {
  if (known_ && known_->proved) bound = std::max(bound, known_->value);
  const double gap = checked_.score.value - bound;
  if (outcome_->optimal || gap <= 0) return "none: no schedule has a lower value";
  return absl::StrCat("at most ", RoundedUp(gap, 4),
                      bound > 0 ? " (" + RoundedUp(100 * gap / bound, 2) + "%)" : "",
                      " above the optimum");
}

std::string ScheduleSummary::AgainstBestKnown(const BestKnown& known) const {
  const double excess = checked_.score.value - known.value;
  std::string text = Describe(known);
  if (excess == 0) text += "; this schedule equals it";
  if (excess > 0) {
    absl::StrAppend(&text, "; this schedule is ", Digits(excess),
                    known.value > 0 ? " (" + Rounded(100 * excess / known.value, 2) + "%)" : "",
                    " above it");
  }
  return text;
}

std::vector<ScheduleSummary::Line> ScheduleSummary::Lines() const {
  const Score& score = checked_.score;
  std::vector<Line> lines = {
      {"problem", Describe(problem_)},
      {"value",
       Digits(score.value) + (outcome_ != nullptr && outcome_->optimal ? " (optimal)" : "")}};
  if (outcome_ != nullptr && outcome_->lower_bound) {
    lines.emplace_back("lower bound", Digits(Unshaded(*outcome_->lower_bound)));
    lines.emplace_back("gap", Gap(Unshaded(*outcome_->lower_bound)));
  }
  if (known_) lines.emplace_back("best known", AgainstBestKnown(*known_));
  lines.emplace_back("makespan", Digits(score.makespan));
  lines.emplace_back("total completion", Digits(score.total_completion));
  if (instance_.traits().due_dates) {
    lines.emplace_back("tardy jobs", absl::StrCat(score.tardy_jobs));
    lines.emplace_back("total tardiness", Digits(score.total_tardiness));
    if (instance_.has_weights())
      lines.emplace_back("weighted tardiness", Digits(score.weighted_tardiness));
  }
  lines.emplace_back("sequence", FormatSequence(sequence_));
  if (!names_.jobs.empty()) lines.emplace_back("by name", NamesOfJobs(names_, sequence_));
  for (const std::string& note : Notes()) lines.emplace_back("note", note);
  if (outcome_ == nullptr) return lines;
  lines.emplace_back("CPU time", absl::StrFormat("%.1f ms", outcome_->cpu_ms));
  lines.emplace_back("iterations", absl::StrCat(outcome_->iterations));
  return lines;
}

std::vector<std::string> ScheduleSummary::Notes() const {
  std::vector<std::string> notes;
  if (known_ && checked_.score.value < known_->value)
    notes.push_back(RecordNotice(checked_.score.value, *known_));
  if (decoded_value_) notes.push_back(NotDecoded(*decoded_value_));
  return notes;
}

std::string ScheduleSummary::JsonOfJobs() const {
  std::vector<std::string> jobs;
  for (int job = 0; job < instance_.jobs(); ++job) {
    const Time end = checked_.completions[job];
    std::string& text = jobs.emplace_back(absl::StrCat("{\"job\": ", job + 1));
    if (!names_.jobs.empty()) absl::StrAppend(&text, ", \"name\": ", JsonString(names_.Job(job)));
    absl::StrAppend(&text, ", \"completion\": ", FormatNumber(end));
    if (instance_.traits().due_dates) {
      const Time tardiness = TardinessOf(instance_, job, end);
      absl::StrAppend(&text, ", \"due\": ", FormatNumber(instance_.due(job)),
                      ", \"weight\": ", FormatNumber(instance_.weight(job)),
                      ", \"tardiness\": ", FormatNumber(tardiness),
                      ", \"late\": ", tardiness > 0 ? "true" : "false");
    }
    text += "}";
  }
  return absl::StrJoin(jobs, ",\n  ");
}

std::string ScheduleSummary::Json() const {
  const Score& score = checked_.score;
  const bool due_dates = instance_.traits().due_dates;
  std::string text = absl::StrCat("{\"value\": ", FormatNumber(score.value),
                                  ", \"makespan\": ", FormatNumber(score.makespan),
                                  ", \"total_completion\": ", FormatNumber(score.total_completion),
                                  ", \"tardy_jobs\": ", score.tardy_jobs, ",\n");
  if (due_dates) {
    absl::StrAppend(&text, " \"total_tardiness\": ", FormatNumber(score.total_tardiness),
                    ", \"weighted_tardiness\": ", FormatNumber(score.weighted_tardiness), ",\n");
  }
  if (outcome_ != nullptr) {
    absl::StrAppend(&text, " \"cpu_ms\": ", FormatNumber(outcome_->cpu_ms),
                    ", \"iterations\": ", outcome_->iterations, ", \"lower_bound\": ",
                    outcome_->lower_bound ? FormatNumber(*outcome_->lower_bound) : "null",
                    ", \"optimal\": ", outcome_->optimal ? "true" : "false", ",\n");
  }
  if (known_) {
    absl::StrAppend(&text, " \"best_known\": ", FormatNumber(known_->value),
                    ", \"best_known_source\": ", JsonString(known_->source), ",\n");
  }
  absl::StrAppend(&text, " \"sequence\": [", FormatSequence(sequence_),
                  "], \"sequence_decodes\": ", decoded_value_ ? "false" : "true", ",\n");
  if (due_dates || !names_.jobs.empty())
    absl::StrAppend(&text, " \"jobs\": [\n  ", JsonOfJobs(), "],\n");
  text += " \"operations\": [";
  const char* separator = "\n";
  for (const auto& [job, stage, machine, setup_start, start, end] : checked_.operations) {
    absl::StrAppend(&text, std::exchange(separator, ",\n"), "  {\"job\": ", job + 1,
                    ", \"stage\": ", stage + 1, ", \"machine\": ", machine + 1,
                    ", \"setup_start\": ", FormatNumber(setup_start),
                    ", \"start\": ", FormatNumber(start), ", \"end\": ", FormatNumber(end));
    if (!names_.jobs.empty())
      absl::StrAppend(&text, ", \"job_name\": ", JsonString(names_.Job(job)));
    if (!names_.stages.empty())
      absl::StrAppend(&text, ", \"stage_name\": ", JsonString(names_.Stage(stage)));
    text += "}";
  }
  return text + "]}\n";
}

}  // namespace flowgrid
