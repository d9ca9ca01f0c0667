#include "coordinator/store/merge.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/rpc/messages.h"
#include "common/shop/digest.h"
#include "common/text/json.h"
#include "common/text/numbers.h"
#include "common/text/words.h"
#include "coordinator/grid/known_solvers.h"
#include "coordinator/grid/labels.h"
#include "coordinator/grid/variants.h"
#include "coordinator/store/columns.h"
#include "coordinator/store/merge_runs.h"
#include "coordinator/store/races.h"

namespace flowgrid {
namespace {

struct SourceExperiment {
  int64_t id = 0;
  std::string name;
  bool paused = false;
};

struct MemberRow {
  int64_t id = 0;
  std::string digest;
  std::string name;
  std::string tags;
  Size size;
  std::string digest_without_due_dates;
  std::string job_names;
  std::string stage_names;
};

absl::StatusOr<std::vector<MemberRow>> ListMemberRows(StoreReader& store, int64_t experiment) {
  std::vector<MemberRow> members;
  RETURN_IF_ERROR(
      store.database().ForEach("list_members_in_full", {experiment}, [&members](const SqlRow& row) {
        members.push_back({row.Integer(0), row.Text(1), row.Text(2), row.Text(3),
                           Size(row.Int(4), row.Int(5)), row.Text(6), row.Text(7), row.Text(8)});
        return absl::OkStatus();
      }));
  return members;
}

class StoreMerger {
 public:
  StoreMerger(StoreReader& source, std::string source_name, StoreWriter& target)
      : source_(source), source_name_(std::move(source_name)), target_(target) {}

  absl::StatusOr<std::vector<Merged>> Merge(const std::vector<AlgorithmSpec>& own) {
    ASSIGN_OR_RETURN(const std::vector<SourceExperiment> experiments, ListExperiments());
    RETURN_IF_ERROR(CopySolvers());
    ASSIGN_OR_RETURN(catalog_, KnownAlgorithms(own, target_));
    RETURN_IF_ERROR(source_.database().ForEach("list_workers", {}, [this](const SqlRow& row) {
      ASSIGN_OR_RETURN(counterparts_.workers[row.Integer(0)],
                       target_.RegisterWorker({row.Text(1), row.Text(2), row.Int(3), row.Text(4)}));
      return absl::OkStatus();
    }));
    std::vector<Merged> all;
    for (const SourceExperiment& experiment : experiments) {
      merged_ = {experiment.name, !target_.FindExperiment(experiment.name).ok()};
      RETURN_IF_ERROR(At(source_name_, MergeExperiment(experiment)));
      all.push_back(std::move(merged_));
    }
    if (obstacles_.empty()) return all;
    return BadInput(source_name_, " conflicts with ", target_.path(), ": ",
                    absl::StrJoin(obstacles_, ". Also, "));
  }

 private:
  absl::StatusOr<std::vector<SourceExperiment>> ListExperiments() {
    std::vector<SourceExperiment> experiments;
    RETURN_IF_ERROR(source_.database().ForEach("list_experiments", {}, [&](const SqlRow& row) {
      experiments.push_back({row.Integer(0), row.Text(1), row.Int(2) != 0});
      if (row.Bytes(3).empty()) return absl::OkStatus();
      return BadInput(
          source_name_, ": a ", row.Bytes(3), " of ", Quoted(row.Bytes(1)),
          " is under way. Wait for it, or start a coordinator on that database to finish it");
    }));
    if (experiments.empty()) return BadInput(source_name_, ": it holds no experiment");
    return experiments;
  }

  // One name and version is one solver, in all of a database.
  absl::Status CopySolvers() {
    ASSIGN_OR_RETURN(const std::vector<AlgorithmSpec> theirs, ReadSolvers(source_));
    ASSIGN_OR_RETURN(const std::vector<AlgorithmSpec> ours, ReadSolvers(target_));
    ASSIGN_OR_RETURN(const std::vector<StoredQueue> queues, source_.ListQueues());
    for (const AlgorithmSpec& spec : theirs) {
      const bool used = std::ranges::any_of(queues, [&spec](const StoredQueue& queue) {
        return queue.algorithm == spec.name && queue.version == spec.version;
      });
      const auto known = FindAlgorithm(ours, spec.name, spec.version);
      if (!known.ok()) {
        RETURN_IF_ERROR(
            target_.SaveSolver({spec.name, spec.version}, ToProto(spec).SerializeAsString()));
      } else if (const char* difference = DifferenceOfSpecs(spec, **known);
                 used && difference != nullptr) {
        obstacles_.push_back(absl::StrCat("it has version ", spec.version, " of the solver ",
                                          spec.name, " with ", difference,
                                          ", so its runs may be of another program"));
      }
    }
    return absl::OkStatus();
  }

  absl::Status MergeExperiment(const SourceExperiment& experiment) {
    Database& database = target_.database();
    ASSIGN_OR_RETURN(id_, database.Integer("put_experiment", {experiment.name}));
    ASSIGN_OR_RETURN(const bool fits, RaceIsPartOf(source_, experiment.id, target_, id_));
    if (!merged_.is_new && !fits) {
      obstacles_.push_back(absl::StrCat("both have an experiment ", Quoted(experiment.name),
                                        ", and a tuning cannot be joined with another; rename it "
                                        "in one database to keep both"));
      return absl::OkStatus();
    }
    if (merged_.is_new) RETURN_IF_ERROR(target_.SetPaused(id_, experiment.paused).status());
    ASSIGN_OR_RETURN(const std::set<Size> sizes, MergeInstances(experiment.id));
    RETURN_IF_ERROR(MergeVariants(experiment.id, sizes));
    if (!obstacles_.empty()) return absl::OkStatus();
    RETURN_IF_ERROR(MergeRuns(source_, experiment.id, counterparts_, target_, merged_));
    if (merged_.is_new)
      RETURN_IF_ERROR(CopyRace(source_, experiment.id, counterparts_, target_, id_));
    RETURN_IF_ERROR(
        source_.database().ForEach("list_submissions", {experiment.id}, [&](const SqlRow& row) {
          return database.Run("copy_submission", {id_, row.Value(0), row.Value(1), row.Value(2)});
        }));
    RETURN_IF_ERROR(
        source_.database().ForEach("list_edits", {experiment.id}, [&](const SqlRow& row) {
          return database.Run("copy_edit", {id_, row.Value(0), row.Value(1)});
        }));
    if (merged_.added + merged_.completed == 0) return absl::OkStatus();
    return database.Run(
        "add_edit", {id_, absl::StrCat("Merged ", Count(merged_.added + merged_.completed, "run"),
                                       " from ", Printable(source_name_), ".")});
  }

  // Returns the sizes that the experiment then has.
  absl::StatusOr<std::set<Size>> MergeInstances(int64_t experiment) {
    ASSIGN_OR_RETURN(const std::vector<MemberRow> theirs, ListMemberRows(source_, experiment));
    ASSIGN_OR_RETURN(const std::vector<MemberRow> ours, ListMemberRows(target_, id_));
    std::map<std::string, const MemberRow*> by_digest;
    std::set<std::string> names;
    std::set<Size> sizes;
    for (const MemberRow& member : ours) {
      by_digest[member.digest] = &member;
      names.insert(member.name);
      sizes.insert(member.size);
    }
    RETURN_IF_ERROR(MatchAcrossWeights(theirs, ours, by_digest));
    std::vector<std::string> clashing;
    for (const MemberRow& member : theirs) {
      sizes.insert(member.size);
      MemberRow own = member;
      if (const auto found = by_digest.find(member.digest); found != by_digest.end()) {
        own = *found->second;
        RETURN_IF_ERROR(Reconcile(member, own));
      } else {
        if (names.contains(member.name)) clashing.push_back(member.name);
        RETURN_IF_ERROR(CopyInstance(member.digest));
        ASSIGN_OR_RETURN(own.id, target_.database().Integer(
                                     "put_member", {id_, member.digest, member.name, member.tags}));
        RETURN_IF_ERROR(target_.database().Run("set_member_names",
                                               {own.id, member.job_names, member.stage_names}));
      }
      if (!member.digest_without_due_dates.empty()) {
        RETURN_IF_ERROR(target_.database().Run("put_digest_without_due_dates",
                                               {own.id, member.digest_without_due_dates}));
      }
      RETURN_IF_ERROR(CopyCells(member, own));
    }
    if (!clashing.empty()) {
      obstacles_.push_back(absl::StrCat(
          "its experiment ", Quoted(merged_.experiment), " has other data under the name ",
          ListOf(clashing, "and", 6), "; rename the experiment in one database to keep both"));
    }
    for (auto& [kind, cases] : std::exchange(disagreements_, {}))
      merged_.conflicts.push_back(absl::StrCat(kind, ": ", ListOf(cases, "and", 4)));
    return sizes;
  }

  // Two namesakes that differ only in weights are one, unless runs on both have read them.
  absl::Status MatchAcrossWeights(const std::vector<MemberRow>& theirs,
                                  const std::vector<MemberRow>& ours,
                                  std::map<std::string, const MemberRow*>& by_digest) {
    ASSIGN_OR_RETURN(const StoredExperiment source, source_.ReadExperiment(merged_.experiment));
    ASSIGN_OR_RETURN(const StoredExperiment target, target_.ReadExperiment(merged_.experiment));
    std::map<std::string, const MemberRow*> unmatched;
    for (const MemberRow& own : ours) unmatched[own.name] = &own;
    for (const MemberRow& member : theirs) {
      if (by_digest.contains(member.digest)) unmatched.erase(by_digest[member.digest]->name);
    }
    for (const MemberRow& member : theirs) {
      if (by_digest.contains(member.digest) || !unmatched.contains(member.name)) continue;
      const MemberRow& own = *unmatched[member.name];
      if (DigestWithoutWeights(own.digest) != DigestWithoutWeights(member.digest)) continue;
      if (source.with_weighted_runs.contains(member.digest)) {
        if (target.with_weighted_runs.contains(own.digest)) continue;
        RETURN_IF_ERROR(CopyInstance(member.digest));
        RETURN_IF_ERROR(target_.database().Run("set_member_instance", {own.id, member.digest}));
      }
      by_digest[member.digest] = &own;
    }
    return absl::OkStatus();
  }

  // The instance gains the tags that it lacks.
  absl::Status Reconcile(const MemberRow& theirs, const MemberRow& own) {
    if (theirs.name != own.name)
      disagreements_["instances have other names"].push_back(theirs.name + " stays " + own.name);
    if (theirs.tags == own.tags) return absl::OkStatus();
    ASSIGN_OR_RETURN(KeyValues tags, ParseFlatJsonObject(own.tags));
    ASSIGN_OR_RETURN(const KeyValues others, ParseFlatJsonObject(theirs.tags));
    for (const auto& [tag, value] : others) {
      if (const std::string& kept = tags.emplace(tag, value).first->second; kept != value)
        disagreements_["tags differ"].push_back(
            absl::StrCat(own.name, " keeps ", tag, "=", kept, " against ", value));
    }
    return target_.database().Run("update_member", {own.id, own.name, FlatJsonObject(tags)});
  }

  absl::Status CopyInstance(const std::string& digest) {
    ASSIGN_OR_RETURN(const std::optional<InstanceFacts> stored, target_.FindInstance(digest));
    if (stored) return absl::OkStatus();
    ASSIGN_OR_RETURN(const std::optional<InstanceFacts> facts, source_.FindInstance(digest));
    if (!facts) return absl::DataLossError("the instance " + digest + " is missing");
    RETURN_IF_ERROR(target_.AddInstance(*facts));
    for (int part = 0, parts = 1; part < parts; ++part) {
      std::string bytes;
      ASSIGN_OR_RETURN(parts, source_.ReadInstancePart(digest, part, &bytes));
      RETURN_IF_ERROR(target_.database().Run("add_instance_part", {digest, part, Blob{bytes}}));
    }
    return absl::OkStatus();
  }

  absl::Status CopyCells(const MemberRow& theirs, const MemberRow& own) {
    return source_.database().ForEach("list_cells_of_member", {theirs.id}, [&](const SqlRow& row) {
      ASSIGN_OR_RETURN(const Problem problem, ProblemOf(row));
      const std::optional<double> reference = row.OptionalReal(6);
      return target_.database().ForEach(
          "copy_cell", {own.id, row.Value(0), row.Value(1), row.Value(2), row.Value(3), reference},
          [&](const SqlRow& cell) {
            counterparts_.cells[row.Integer(5)] = {cell.Integer(0), own.name, own.digest, problem,
                                                   row.Real(7)};
            if (reference && *reference != cell.Real(1)) {
              disagreements_["reference values differ"].push_back(
                  absl::StrCat(own.name, " keeps ", FormatNumber(cell.Real(1)), " against ",
                               FormatNumber(*reference)));
            }
            return absl::OkStatus();
          });
    });
  }

  absl::Status MergeVariants(int64_t experiment, const std::set<Size>& sizes) {
    ASSIGN_OR_RETURN(const std::vector<Variant> theirs, source_.ListVariants(experiment));
    ASSIGN_OR_RETURN(std::vector<Variant> variants, target_.ListVariants(id_));
    const size_t before = variants.size();
    const std::vector<size_t> places = AdoptVariants(theirs, sizes, variants);
    if (before > 0 && variants.size() > before) {
      if (const absl::Status labelled = LabelVariants(catalog_, sizes, variants); !labelled.ok())
        obstacles_.push_back(
            absl::StrCat("in ", Quoted(merged_.experiment), ", ", labelled.message()));
    }
    std::vector<int64_t> queues;
    Database& database = target_.database();
    for (Variant& variant : variants) {
      ASSIGN_OR_RETURN(queues.emplace_back(),
                       database.Integer("put_queue", {id_, variant.algorithm, variant.version}));
      ASSIGN_OR_RETURN(
          variant.id,
          database.Integer("put_variant",
                           {variant.id, queues.back(), variant.params,
                            kBudgetKindNames[static_cast<size_t>(variant.budget.kind)],
                            variant.budget.expression, variant.given_label, variant.label}));
      RETURN_IF_ERROR(
          database.Run("update_variant", {variant.id, variant.given_label, variant.label}));
    }
    std::vector<std::string> relabelled;
    for (size_t i = 0; i < theirs.size(); ++i) {
      const Variant& own = variants[places[i]];
      counterparts_.variants[theirs[i].id] = {own.id, queues[places[i]], own.label};
      if (!theirs[i].given_label.empty() && theirs[i].given_label != own.given_label)
        relabelled.push_back(theirs[i].label + " stays " + own.label);
    }
    if (!relabelled.empty())
      merged_.conflicts.push_back("variants have other labels: " + ListOf(relabelled, "and", 4));
    return absl::OkStatus();
  }

  StoreReader& source_;
  const std::string source_name_;
  StoreWriter& target_;
  std::vector<AlgorithmSpec> catalog_;
  Counterparts counterparts_;
  std::vector<std::string> obstacles_;  // Each forbids the merge.
  // Of the current experiment.
  int64_t id_ = 0;
  Merged merged_;
  std::map<std::string, std::vector<std::string>> disagreements_;  // By kind.
};

}  // namespace

absl::StatusOr<std::vector<Merged>> MergeStores(StoreReader& source, const std::string& source_name,
                                                const std::vector<AlgorithmSpec>& catalog,
                                                StoreWriter& target) {
  std::vector<Merged> merged;
  RETURN_IF_ERROR(source.database().Snapshot([&] {
    return target.Transact([&] {
      ASSIGN_OR_RETURN(merged, StoreMerger(source, source_name, target).Merge(catalog));
      return absl::OkStatus();
    });
  }));
  return merged;
}

}  // namespace flowgrid
