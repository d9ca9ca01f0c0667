#include <iostream>

#include "client/cli/command.h"
#include "client/cli/shared_flags.h"
#include "client/output/schedule_output.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/formats/schedule_file.h"
#include "common/formats/written_sequence.h"
#include "common/shop/checker.h"
#include "common/text/numbers.h"
#include "common/text/text_file.h"
#include "common/text/words.h"
#include "worker/solvers/evaluation/machine_plan.h"

namespace flowgrid {
namespace {

absl::StatusOr<JobsBy> ParseJobsBy(const std::string& word) {
  if (word == "name") return JobsBy::kName;
  if (word == "position") return JobsBy::kPosition;
  return BadInput("expected name or position, not ", Quoted(word));
}

class EvaluateCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    problem_.Declare(flags);
    flags.Text("--sequence", "JOBS", "Every job once, by number as in 4,2,3,1, or by name",
               &sequence_);
    DeclareParsed(
        flags, "--jobs-by", "WORD",
        "For jobs whose names are numbers: whether --sequence gives each one's name or position",
        ParseJobsBy, &jobs_by_);
    flags.Text("--schedule", "FILE",
               "Check these operations instead: JSON, as solve --json prints it", &file_);
    output_.Declare(flags);
  }

  absl::Status Run() override {
    if (sequence_.empty() == file_.empty())
      return BadInput("give either --sequence JOBS or --schedule FILE");
    RETURN_IF_ERROR(output_.Check());
    ASSIGN_OR_RETURN(const PosedProblem posed, problem_.Load());
    ASSIGN_OR_RETURN(ScheduleFile given, ReadGiven(posed.located));
    const Instance& instance = posed.located.instance;
    Schedule& schedule = given.schedule;
    if (schedule.sequence.empty() && !file_.empty())
      schedule.sequence = JobsByFirstStart(instance, schedule.operations);
    ASSIGN_OR_RETURN(const CheckedSchedule checked,
                     At(file_, CheckSchedule(instance, posed.problem, schedule)));
    output_.Print(std::cout, posed, schedule.sequence, checked, nullptr);
    if (!file_.empty() && schedule.operations.empty())
      std::cerr << "note: " << Printable(file_)
                << " has no operations, so its sequence was timed\n";
    if (given.value && !CheckClaim(instance, posed.problem, schedule, *given.value).ok()) {
      std::cerr << "warning: " << Printable(file_) << " states the value "
                << FormatNumber(*given.value) << ", but the schedule has "
                << FormatNumber(checked.score.value) << " in this problem\n";
    }
    return output_.Draw(posed, checked);
  }

 private:
  absl::StatusOr<ScheduleFile> ReadGiven(const LocatedInstance& located) const {
    if (file_.empty()) {
      ASSIGN_OR_RETURN(
          const WrittenSequence written,
          ReadWrittenSequence(sequence_, located.instance.jobs(), located.names, jobs_by_));
      if (!written.note.empty()) std::cerr << "note: " << written.note << "\n";
      return ScheduleFile{{written.sequence}};
    }
    ASSIGN_OR_RETURN(const std::string text, ReadTextFile(file_, kMaxInstanceFileBytes));
    return ReadScheduleFile(text, file_);
  }

  ProblemFlags problem_;
  std::string sequence_;
  std::optional<JobsBy> jobs_by_;
  std::string file_;
  ScheduleOutput output_;
};

}  // namespace

std::unique_ptr<Command> MakeEvaluateCommand() { return std::make_unique<EvaluateCommand>(); }

}  // namespace flowgrid
