#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/formats/json_layout.h"
#include "common/formats/shop_names.h"
#include "common/text/json.h"
#include "common/text/numbers.h"
#include "common/text/text_file.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using Kind = JsonValue::Kind;
using Fault = const char* (*)(double);

// The length a list must have, and what it has one entry for.
struct Extent {
  size_t size;
  const char* per;
};

class JsonReader {
 public:
  explicit JsonReader(absl::string_view file) : file_(file) {}

  absl::StatusOr<NamedInstance> Read(const JsonValue& root) {
    RETURN_IF_ERROR(
        CheckObject(root, "an instance", {"name", "stages", "release", "due", "weight", "jobs"}));
    ASSIGN_OR_RETURN(std::string name, Name(root));
    const JsonValue* stages = Field(root, "stages");
    if (stages == nullptr) return Error(root, "\"stages\" is missing");
    if (stages->kind != Kind::kArray || !stages->numbers.empty() || stages->children.empty()) {
      return Error(*stages, "\"stages\" must be a list with an object for each stage");
    }
    stages_ = std::ssize(stages->children);
    InstanceData data;
    std::vector<std::string> stage_names;
    for (const JsonValue& stage : stages->children) {
      context_ = absl::StrCat("stage ", data.stages.size() + 1, ": ");
      ASSIGN_OR_RETURN(data.stages.emplace_back(), ReadStage(stage));
      ASSIGN_OR_RETURN(stage_names.emplace_back(), Name(stage));
    }
    context_.clear();
    ASSIGN_OR_RETURN(data.release, List(root, "release", jobs_));
    ASSIGN_OR_RETURN(data.due, List(root, "due", jobs_));
    ASSIGN_OR_RETURN(data.weight, List(root, "weight", jobs_));
    ASSIGN_OR_RETURN(Instance instance,
                     At(absl::StrCat(file_, ":", root.line), Instance::Create(std::move(data))));
    ASSIGN_OR_RETURN(std::vector<std::string> job_names, JobNames(root));
    return NamedInstance{std::move(name),
                         std::move(instance),
                         {TidyNames(std::move(job_names)), TidyNames(std::move(stage_names))}};
  }

 private:
  template <typename... Parts>
  absl::Status Error(const JsonValue& at, const Parts&... parts) const {
    return BadInputAt(file_, at.line, context_, parts...);
  }

  // A null counts as absent.
  static const JsonValue* Field(const JsonValue& object, absl::string_view key) {
    const JsonValue* value = object.Find(key);
    return value != nullptr && value->kind != Kind::kNull ? value : nullptr;
  }

  absl::Status CheckObject(const JsonValue& value, absl::string_view what,
                           const std::vector<std::string>& keys) const {
    if (value.kind != Kind::kObject) return Error(value, what, " must be an object");
    for (const JsonValue& member : value.children) {
      if (std::ranges::count(keys, member.key) == 0) {
        return Error(member, "unknown key ", Quoted(member.key), Suggest(member.key, keys));
      }
    }
    return absl::OkStatus();
  }

  absl::StatusOr<std::string> Name(const JsonValue& object) const {
    const JsonValue* name = Field(object, "name");
    if (name == nullptr) return "";
    if (name->kind == Kind::kString || name->kind == Kind::kNumber) return name->text;
    return Error(*name, "\"name\" must be text");
  }

  absl::StatusOr<std::vector<std::string>> JobNames(const JsonValue& root) const {
    std::vector<std::string> names;
    const JsonValue* list = Field(root, "jobs");
    if (list == nullptr) return names;
    for (const double number : list->numbers.Unpack()) names.push_back(FormatNumber(number));
    for (const JsonValue& name : list->children) {
      if (name.kind == Kind::kString && list->numbers.empty()) names.push_back(name.text);
    }
    if (list->kind == Kind::kArray && names.size() == jobs_.size &&
        names.size() == list->numbers.size() + list->children.size()) {
      return names;
    }
    return Error(*list, "\"jobs\" must be a list of ",
                 Count(static_cast<int64_t>(jobs_.size), "name"), " in quotes, one per job");
  }

  absl::Status CheckNumbers(const JsonValue& list, absl::string_view what) const {
    if (list.kind == Kind::kArray && list.children.empty()) return absl::OkStatus();
    return Error(list.children.empty() ? list : list.children[0], what,
                 " must be a list of numbers");
  }

  absl::Status CheckRow(const JsonValue& row, absl::string_view what, Extent extent,
                        Fault fault) const {
    RETURN_IF_ERROR(CheckNumbers(row, what));
    if (row.numbers.size() != extent.size) {
      return Error(row, what, " has ", Count(std::ssize(row.numbers), "value"), " instead of ",
                   extent.size, ", one per ", extent.per);
    }
    return row.numbers.Visit([&](auto values) {
      for (size_t i = 0; i < values.size(); ++i) {
        if (const char* cause = fault(values[i])) {
          return Error(row, "the value ", FormatNumber(values[i]), " for ", extent.per, " ", i + 1,
                       " in ", what, " ", cause);
        }
      }
      return absl::OkStatus();
    });
  }

  absl::StatusOr<std::vector<double>> List(const JsonValue& object, absl::string_view key,
                                           Extent extent) const {
    const JsonValue* list = Field(object, key);
    if (list == nullptr) return std::vector<double>();
    RETURN_IF_ERROR(CheckRow(*list, Quoted(key), extent, TimeFault));
    return list->numbers.Unpack();
  }

  // A row per `rows`, and in each a value per job.
  absl::StatusOr<PackedNumbers> Matrix(const JsonValue& object, absl::string_view key, Extent rows,
                                       Fault fault = TimeFault) const {
    PackedNumbers values;
    const JsonValue* matrix = Field(object, key);
    if (matrix == nullptr) return values;
    if (matrix->kind != Kind::kArray || !matrix->numbers.empty()) {
      return Error(*matrix, Quoted(key), " must be a list of rows, one per ", rows.per);
    }
    if (matrix->children.size() != rows.size) {
      return Error(*matrix, Quoted(key), " has ", Count(std::ssize(matrix->children), "row"),
                   " instead of ", rows.size, ", one per ", rows.per);
    }
    for (size_t i = 0; i < rows.size; ++i) {
      const JsonValue& row = matrix->children[i];
      RETURN_IF_ERROR(
          CheckRow(row, absl::StrCat("row ", i + 1, " of ", Quoted(key)), jobs_, fault));
      values.Append(row.numbers);
    }
    return values;
  }

  static bool IsWholeFromOneTo(double value, double most) {
    return value >= 1 && value <= most && value == std::floor(value);
  }

  absl::StatusOr<std::vector<bool>> Skipped(const JsonValue& stage) const {
    std::vector<bool> skipped(jobs_.size);
    const JsonValue* list = Field(stage, "skipped");
    if (list == nullptr) return skipped;
    RETURN_IF_ERROR(CheckNumbers(*list, "\"skipped\""));
    for (const double job : list->numbers.Unpack()) {
      if (!IsWholeFromOneTo(job, static_cast<double>(jobs_.size))) {
        return Error(*list, "\"skipped\" names job ", FormatNumber(job), ", but the jobs are 1 to ",
                     jobs_.size);
      }
      skipped[static_cast<size_t>(job) - 1] = true;
    }
    return skipped;
  }

  absl::StatusOr<StageData> ReadStage(const JsonValue& object) {
    RETURN_IF_ERROR(CheckObject(object, "a stage",
                                {"machines", "processing", "skipped", "speed", "setup",
                                 "initial_setup", "available", "name"}));
    const JsonValue* processing = Field(object, "processing");
    if (processing == nullptr) return Error(object, "\"processing\" is missing");
    RETURN_IF_ERROR(CheckNumbers(*processing, "\"processing\""));
    if (jobs_.size == 0) jobs_.size = processing->numbers.size();
    const absl::Status size =
        CheckShopSize(static_cast<int64_t>(jobs_.size), stages_, Field(object, "setup") != nullptr);
    if (!size.ok()) return Error(*processing, size.message());

    StageData stage;
    if (const JsonValue* count = Field(object, "machines")) {
      if (count->kind != Kind::kNumber || !IsWholeFromOneTo(count->number, kMaxMachinesPerStage)) {
        return Error(*count, "\"machines\" must be a whole number from 1 to ",
                     kMaxMachinesPerStage);
      }
      stage.machines = static_cast<int>(count->number);
    }
    const Extent machines{static_cast<size_t>(stage.machines), "machine"};
    ASSIGN_OR_RETURN(stage.processing, List(object, "processing", jobs_));
    ASSIGN_OR_RETURN(stage.skipped, Skipped(object));
    ASSIGN_OR_RETURN(stage.available, List(object, "available", machines));
    ASSIGN_OR_RETURN(stage.setup, Matrix(object, "setup", jobs_));
    ASSIGN_OR_RETURN(const PackedNumbers speed, Matrix(object, "speed", machines, SpeedFault));
    stage.speed = speed.Unpack();
    ASSIGN_OR_RETURN(const PackedNumbers initial, Matrix(object, "initial_setup", machines));
    stage.initial_setup = initial.Unpack();
    return stage;
  }

  absl::string_view file_;
  std::string context_;
  Extent jobs_{0, "job"};
  int64_t stages_ = 0;
};

}  // namespace

absl::StatusOr<NamedInstance> ReadJsonInstance(absl::string_view text, absl::string_view file) {
  RETURN_IF_ERROR(RequireUtf8(text, file));
  ASSIGN_OR_RETURN(const JsonValue root, ParseJson(text, file, kMaxJobs));
  return JsonReader(file).Read(root);
}

}  // namespace flowgrid
