#include "coordinator/service/tuning_answer.h"

#include "absl/strings/ascii.h"
#include "common/base/status.h"
#include "common/rpc/table_messages.h"
#include "common/text/words.h"
#include "coordinator/races/race_presentation.h"

namespace flowgrid {
namespace {

void FillConfiguration(const RaceResult& result, size_t number, v1::Configuration& message) {
  const Params& configuration = result.Configuration(number);
  message.set_params_json(ParamsJson(result.space().Stated(configuration)));
  message.set_grid_entry(result.space().GridEntry(configuration));
  message.set_label(result.space().Label(configuration));
  message.set_is_defaults(number == 0);
  message.set_runs(result.done_runs[number]);
}

void FillGain(const TuningGain& gain, v1::TuningResult::Gain& message) {
  const Difference& lead = gain.difference;
  message.set_points(lead.mean);
  if (lead.margin) {
    message.set_low(lead.mean - *lead.margin);
    message.set_high(lead.mean + *lead.margin);
  }
  message.set_pairs(lead.pairs());
  message.set_measure(absl::AsciiStrToLower(MeasureName(gain.measure)));
  message.set_optimistic(!gain.on_test_instances);
}

}  // namespace

absl::Status AnswerTuning(StoreReader& store, const v1::GetTuningRequest& request,
                          v1::TuningResult& response) {
  ASSIGN_OR_RETURN(const RaceResult result, RaceResult::Read(store, request.experiment()));
  response.set_algorithm(result.space().spec().name);
  response.set_finished(result.finished);
  response.set_runs(result.runs);
  response.set_test_runs(result.test_runs);
  response.set_configurations(std::ssize(result.evidence.configurations()));
  if (const auto winner = result.verdict.winner)
    FillConfiguration(result, *winner, *response.mutable_winner());
  response.set_winner_failed_in_tests(result.winner_fault.has_value());
  for (const size_t each : result.verdict.ties)
    FillConfiguration(result, each, *response.add_ties());
  const std::vector<int> crashes = result.evidence.Crashes();
  for (size_t each = 0; each < crashes.size(); ++each) {
    if (crashes[each] > 0) FillConfiguration(result, each, *response.add_crashed());
  }
  if (result.gain) FillGain(*result.gain, *response.mutable_gain());
  for (const std::string& sentence : ConclusionsOf(result))
    response.add_conclusions(Printable(sentence));
  for (const std::string& warning : WarningsOf(result)) response.add_warnings(Printable(warning));
  for (const TitledTable& table : TablesOf(result)) *response.add_tables() = ToProto(table);
  return absl::OkStatus();
}

}  // namespace flowgrid
