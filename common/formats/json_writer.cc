#include <span>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/formats/json_layout.h"
#include "common/text/json.h"
#include "common/text/numbers.h"

namespace flowgrid {
namespace {

template <typename T>
void AppendRow(std::span<const T> values, std::string* text) {
  text->push_back('[');
  for (size_t i = 0; i < values.size(); ++i) {
    if (i > 0) text->push_back(',');
    AppendNumber(values[i], text);
  }
  text->push_back(']');
}

void AppendList(absl::string_view indent, absl::string_view key, std::span<const double> values,
                std::string* text) {
  if (values.empty()) return;
  absl::StrAppend(text, ",\n", indent, "\"", key, "\": ");
  AppendRow(values, text);
}

template <typename T>
void AppendMatrix(absl::string_view key, std::span<const T> values, size_t columns,
                  std::string* text) {
  if (values.empty()) return;
  absl::StrAppend(text, ",\n   \"", key, "\": [");
  for (size_t first = 0; first < values.size(); first += columns) {
    absl::StrAppend(text, first > 0 ? "," : "", "\n    ");
    AppendRow(values.subspan(first, columns), text);
  }
  text->push_back(']');
}

void AppendStage(const StageData& stage, absl::string_view name, std::string* text) {
  const size_t jobs = stage.processing.size();
  std::vector<double> skipped;
  for (int job = 0; job < std::ssize(stage.skipped); ++job) {
    if (stage.skipped[job]) skipped.push_back(job + 1);
  }
  text->append("\n  {");
  if (!name.empty()) absl::StrAppend(text, "\"name\": ", JsonString(name), ", ");
  absl::StrAppend(text, "\"machines\": ", stage.machines);
  AppendList("   ", "processing", stage.processing, text);
  AppendList("   ", "skipped", skipped, text);
  AppendList("   ", "available", stage.available, text);
  AppendMatrix<double>("speed", stage.speed, jobs, text);
  AppendMatrix<double>("initial_setup", stage.initial_setup, jobs, text);
  stage.setup.Visit([&](auto setups) { AppendMatrix("setup", setups, jobs, text); });
  text->push_back('}');
}

}  // namespace

std::string WriteJsonInstance(const Instance& instance, absl::string_view name,
                              const ShopNames& names) {
  std::string text = "{";
  if (!name.empty()) absl::StrAppend(&text, "\"name\": ", JsonString(name), ",\n ");
  for (size_t job = 0; job < names.jobs.size(); ++job) {
    absl::StrAppend(&text, job == 0 ? "\"jobs\": [" : ", ", JsonString(names.jobs[job]));
  }
  if (!names.jobs.empty()) text += "],\n ";
  text += "\"stages\": [";
  for (int stage = 0; stage < instance.stages(); ++stage) {
    if (stage > 0) text.push_back(',');
    AppendStage(instance.data().stages[stage], names.stages.empty() ? "" : names.stages[stage],
                &text);
  }
  text.push_back(']');
  AppendList(" ", "release", instance.data().release, &text);
  AppendList(" ", "due", instance.data().due, &text);
  AppendList(" ", "weight", instance.data().weight, &text);
  text += "}\n";
  return text;
}

}  // namespace flowgrid
