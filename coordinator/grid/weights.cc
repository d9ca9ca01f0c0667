#include "coordinator/grid/weights.h"

#include <set>

#include "common/shop/digest.h"

namespace flowgrid {

void AdoptStoredWeights(const v1::Grid& grid, const StoredExperiment& stored,
                        std::vector<InstanceFacts>& facts) {
  std::map<std::string, const InstanceFacts*> by_shop;
  for (const auto& [name, member] : stored.instances)
    by_shop.emplace(DigestWithoutWeights(member.digest), &member);
  for (int i = 0; i < grid.instances_size(); ++i) {
    const std::string shop = DigestWithoutWeights(facts[i].digest);
    const auto namesake = stored.instances.find(grid.instances(i).name());
    if (namesake != stored.instances.end() &&
        DigestWithoutWeights(namesake->second.digest) == shop) {
      facts[i] = namesake->second;
    } else if (const auto same = by_shop.find(shop); same != by_shop.end()) {
      facts[i] = *same->second;
    }
  }
}

std::map<std::string, std::string> MembersThatGainWeights(const v1::Grid& grid,
                                                          const StoredExperiment& stored,
                                                          const std::vector<InstanceFacts>& facts) {
  std::set<std::string> members;
  std::map<std::string, std::string> free;  // The names of those that may gain weights.
  for (const auto& [name, member] : stored.instances) {
    members.insert(member.digest);
    if (!stored.with_weighted_runs.contains(member.digest)) free[member.digest] = name;
  }
  for (const InstanceFacts& listed : facts) free.erase(listed.digest);
  std::map<std::string, std::string> gains;
  // Of several instances that differ only in weights, the member's namesake comes first.
  for (const bool by_name : {true, false}) {
    for (int i = 0; i < grid.instances_size(); ++i) {
      const std::string& digest = facts[i].digest;
      const auto member = free.find(DigestWithoutWeights(digest));
      if (member == free.end() || members.contains(digest) || gains.contains(digest) ||
          (by_name && member->second != grid.instances(i).name()))
        continue;
      gains[digest] = free.extract(member).key();
    }
  }
  return gains;
}

}  // namespace flowgrid
