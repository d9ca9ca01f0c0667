#include <iostream>

#include "absl/strings/str_split.h"
#include "client/cli/command.h"
#include "client/cli/shared_flags.h"
#include "client/remote/source_flags.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/rpc/table_messages.h"
#include "common/text/text_file.h"
#include "common/text/words.h"
#include "coordinator/analysis/findings.h"

namespace flowgrid {
namespace {

// The outcome for one problem.
struct Analysis {
  std::string problem;
  std::vector<TitledTable> tables;
};

class AnalyzeCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Text("EXPERIMENT", "", "The name in its grid", &experiment_);
    source_.Declare(flags);
    flags.Text("--csv", "FILE", "Analyse this file instead, with a row per observation", &csv_);
    flags.Text("--test", "TEST", ListOf(TestNames(), "or") + "; by default anova", &test_.test);
    flags.Text("--response", "NAME",
               "The column to analyse. For an experiment: rpd (the default), value, cpu_ms or gap",
               &response_);
    flags.List("--factors", "NAMES",
               "Columns; or algorithm, variant, size, lambda, parameters and tags", &factors_);
    flags.Text("--block", "NAME",
               "What pairs the observations. For an experiment, instance by default, or none",
               &block_);
    flags.Integer("--interactions", "The most factors in a term; by default 1", 1, 100,
                  &interactions_);
    flags.Number("--significance", "X", "By default 0.05", &significance_);
    flags.Add(
        "--where", "NAME=LEVEL", "Only these runs of the experiment; may be repeated",
        [this](const std::string& text) { return AddCondition(text); }, Flags::kRepeated);
    flags.Switch("--pool", "Analyse different problems together", &pool_);
    DeclareFormat(flags, &format_);
  }

  absl::Status Run() override {
    if (experiment_.empty() == csv_.empty())
      return BadInput("give either an EXPERIMENT or --csv FILE");
    test_.interactions = static_cast<int>(interactions_.value_or(test_.interactions));
    test_.alpha = significance_.value_or(test_.alpha);
    RETURN_IF_ERROR(CheckTestRequest(test_));
    return csv_.empty() ? AnalyseExperiment() : AnalyseFile();
  }

 private:
  absl::Status AddCondition(const std::string& text) {
    if (text.find('=') == std::string::npos)
      return BadInput("expected NAME=LEVEL, not ", Quoted(text));
    where_.emplace_back(absl::StrSplit(text, absl::MaxSplits('=', 1)));
    return absl::OkStatus();
  }

  absl::Status AnalyseFile() const {
    if (response_.empty() || factors_.empty())
      return BadInput("with --csv, name the columns with --response and --factors");
    if (pool_ || !where_.empty()) return BadInput("--pool and --where go with an experiment");
    ASSIGN_OR_RETURN(const std::string text, ReadTextFile(csv_, kMaxDataFileBytes));
    ASSIGN_OR_RETURN(const Dataset data, ReadCsvDataset(text, csv_, response_, factors_, block_));
    ASSIGN_OR_RETURN(const std::vector<TitledTable> tables, At(csv_, RunTest(data, test_)));
    Print({{"", tables}}, false);
    return absl::OkStatus();
  }

  absl::Status AnalyseExperiment() const {
    v1::AnalyzeRequest request;
    request.set_experiment(Printable(experiment_));
    request.set_test(test_.test);
    request.set_response(Printable(response_));
    for (const std::string& factor : factors_) request.add_factors(Printable(factor));
    request.set_block(Printable(block_));
    request.set_interactions(test_.interactions);
    request.set_significance(test_.alpha);
    request.set_pool(pool_);
    for (const auto& [name, level] : where_) {
      v1::AnalyzeRequest::Condition& condition = *request.add_where();
      condition.set_name(Printable(name));
      condition.set_level(Printable(level));
    }
    ASSIGN_OR_RETURN(const Client client, source_.Open());
    ASSIGN_OR_RETURN(const v1::AnalyzeResponse response, client.Analyze(request));
    std::vector<Analysis> analyses;
    for (const v1::AnalyzeResponse::Analysis& each : response.analyses()) {
      if (each.tables().empty()) {
        std::cerr << "No test for " << each.problem() << ": " << Printable(each.obstacle()) << "\n";
        continue;
      }
      Analysis& analysis = analyses.emplace_back(Analysis{each.problem(), {}});
      for (const v1::Table& table : each.tables()) analysis.tables.push_back(FromProto(table));
    }
    Print(analyses, response.analyses_size() > 1);
    return absl::OkStatus();
  }

  // Programs get the test's own table, and the notes on standard error.
  void Print(std::vector<Analysis> analyses, bool several) const {
    std::vector<TitledTable> all;
    TitledTable records{"", analyses[0].tables[0].columns, {}, {}};
    if (several) records.columns.emplace_back("problem");
    for (Analysis& analysis : analyses) {
      TitledTable& own = analysis.tables[0];
      if (!analysis.problem.empty()) own.title = analysis.problem + ": " + own.title;
      all.insert(all.end(), analysis.tables.begin(), analysis.tables.end());
      for (std::vector<Cell>& row : own.rows) {
        if (several) row.emplace_back(analysis.problem);
        records.rows.push_back(row);
      }
    }
    if (IsForPeople(format_)) return WriteTables(std::cout, format_, all);
    WriteTables(std::cout, format_, {records});
    for (const TitledTable& table : all) {
      for (const std::string& note : table.notes) std::cerr << "note: " << Printable(note) << "\n";
    }
  }

  std::string experiment_;
  SourceFlags source_;
  std::string csv_;
  TestRequest test_;
  std::string response_;
  std::vector<std::string> factors_;
  std::string block_;
  std::optional<int64_t> interactions_;
  std::optional<double> significance_;
  std::vector<std::pair<std::string, std::string>> where_;
  bool pool_ = false;
  Format format_ = Format::kTable;
};

}  // namespace

std::unique_ptr<Command> MakeAnalyzeCommand() { return std::make_unique<AnalyzeCommand>(); }

}  // namespace flowgrid
