#include <iostream>

#include "client/cli/command.h"
#include "client/cli/shared_flags.h"
#include "client/remote/source_flags.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/rpc/table_messages.h"
#include "common/text/text_file.h"
#include "common/text/words.h"
#include "coordinator/analysis/csv_dataset.h"
#include "coordinator/analysis/grouped_findings.h"

namespace flowgrid {
namespace {

// The outcome for one problem.
struct Analysis {
  std::string problem;
  Findings findings;
};

class AnalyzeCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Text("EXPERIMENT", "", "The name in its grid", &experiment_);
    source_.Declare(flags);
    flags.Text("--csv", "FILE", "Analyse this file instead, with a row per observation", &csv_);
    flags.Text("--test", "TEST", ListOf(TestNames(), "or") + "; by default anova", &test_name_);
    flags.Text("--control", "VARIANT", "Compare this one with each of the others", &test_.control);
    flags.Text("--response", "NAME",
               "The column to analyse. For an experiment: rpd, rdi, value, cpu_ms or gap; by "
               "default rpd, or rdi where a best tardiness is 0",
               &units_.response);
    flags.List("--factors", "NAMES",
               "Columns; or algorithm, variant, size, lambda, budget, parameters and tags",
               &units_.factors);
    flags.Text("--block", "NAME",
               "What pairs the observations. For an experiment, instance by default, or none",
               &units_.block);
    flags.Integer("--interactions", "The most factors in a term; by default 1", 1, 100,
                  &interactions_);
    flags.Number("--significance", "X", "By default 0.05", &significance_);
    DeclareWhere(flags, "The runs or rows to use", &where_);
    flags.List("--by", "KEYS", "Test each group by itself, and join the results in one table",
               &units_.by);
    flags.Switch("--pool", "Analyse different problems together", &units_.pool);
    DeclareFormat(flags, &format_);
  }

  absl::Status Run() override {
    if (experiment_.empty() == csv_.empty())
      return BadInput("give either an EXPERIMENT or --csv FILE");
    test_.test = !test_name_.empty() ? test_name_ : (test_.control.empty() ? "anova" : "control");
    test_.interactions = static_cast<int>(interactions_.value_or(test_.interactions));
    test_.alpha = significance_.value_or(test_.alpha);
    RETURN_IF_ERROR(CheckTestRequest(test_));
    return csv_.empty() ? AnalyseExperiment() : AnalyseFile();
  }

 private:
  absl::Status AnalyseFile() const {
    if (units_.response.empty() || units_.factors.empty())
      return BadInput("with --csv, name the columns with --response and --factors");
    if (units_.pool) return BadInput("--pool goes with an experiment");
    ASSIGN_OR_RETURN(const std::string text, ReadTextFile(csv_, kMaxDataFileBytes));
    ASSIGN_OR_RETURN(const std::vector<Dataset> groups,
                     ReadCsvDatasets(text, csv_, units_, where_));
    ASSIGN_OR_RETURN(const Findings findings, At(csv_, RunTestByGroup(groups, units_.by, test_)));
    Print({{"", findings}}, false);
    return absl::OkStatus();
  }

  absl::Status AnalyseExperiment() const {
    v1::AnalyzeRequest request;
    request.set_experiment(Printable(experiment_));
    request.set_test(test_.test);
    request.set_control(Printable(test_.control));
    request.set_response(Printable(units_.response));
    for (const std::string& factor : units_.factors) request.add_factors(Printable(factor));
    for (const std::string& key : units_.by) request.add_by(Printable(key));
    request.set_block(Printable(units_.block));
    request.set_interactions(test_.interactions);
    request.set_significance(test_.alpha);
    request.set_pool(units_.pool);
    AddConditions(where_, *request.mutable_where());
    ASSIGN_OR_RETURN(const Client client, source_.Open());
    ASSIGN_OR_RETURN(const v1::AnalyzeResponse response, client.Analyze(request));
    std::vector<Analysis> analyses;
    for (const v1::AnalyzeResponse::Analysis& each : response.analyses()) {
      if (each.tables().empty()) {
        std::cerr << "No test for " << each.problem() << ": " << Printable(each.obstacle()) << "\n";
        continue;
      }
      Findings& findings =
          analyses.emplace_back(Analysis{each.problem(), {each.conclusion(), {}}}).findings;
      for (const v1::Table& table : each.tables()) findings.tables.push_back(FromProto(table));
    }
    Print(analyses, response.analyses_size() > 1);
    return absl::OkStatus();
  }

  void Print(std::vector<Analysis> analyses, bool several) const {
    for (auto& [problem, findings] : analyses) {
      if (!problem.empty()) findings.tables[0].title.insert(0, problem + ": ");
      if (several && !findings.conclusion.empty()) findings.conclusion.insert(0, problem + ": ");
    }
    if (!IsForPeople(format_)) return PrintRecords(analyses, several);
    for (const Analysis& analysis : analyses) {
      if (&analysis != analyses.data()) std::cout << "\n";
      if (!analysis.findings.conclusion.empty())
        WriteParagraph(std::cout, format_, analysis.findings.conclusion);
      WriteTables(std::cout, format_, analysis.findings.tables);
    }
  }

  // Programs get the test's own table, and the sentences on standard error.
  void PrintRecords(const std::vector<Analysis>& analyses, bool several) const {
    TitledTable records{"", analyses[0].findings.tables[0].columns, {}, {}};
    if (several) records.columns.emplace_back("problem");
    for (const auto& [problem, findings] : analyses) {
      for (const std::vector<Cell>& row : findings.tables[0].rows) {
        records.rows.push_back(row);
        if (several) records.rows.back().emplace_back(problem);
      }
      if (!findings.conclusion.empty()) records.notes.push_back(findings.conclusion);
      for (const TitledTable& table : findings.tables)
        records.notes.insert(records.notes.end(), table.notes.begin(), table.notes.end());
    }
    WriteTables(std::cout, format_, {records});
    for (const std::string& note : records.notes) std::cerr << "note: " << Printable(note) << "\n";
  }

  std::string experiment_;
  SourceFlags source_;
  std::string csv_;
  TestRequest test_;
  std::string test_name_;
  DatasetRequest units_;
  std::optional<int64_t> interactions_;
  std::optional<double> significance_;
  Conditions where_;
  Format format_ = Format::kTable;
};

}  // namespace

std::unique_ptr<Command> MakeAnalyzeCommand() { return std::make_unique<AnalyzeCommand>(); }

}  // namespace flowgrid
