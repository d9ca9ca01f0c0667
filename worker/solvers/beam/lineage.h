// The jobs of a beam's nodes, as a tree in which they share their beginnings.
#pragma once

#include <algorithm>
#include <vector>

#include "common/shop/schedule.h"

namespace flowgrid {

class Lineage {
 public:
  static constexpr int kRoot = -1;
  // The tree is pruned when it has so many links for each node that a layer may hold.
  static constexpr size_t kLinksPerNode = 12;
  // A link has two numbers, and a third during a pruning.
  static constexpr size_t kBytesPerNode = kLinksPerNode * 3 * sizeof(int);

  Lineage(size_t jobs, size_t max_width)
      : jobs_(jobs), most_(2 * jobs + kLinksPerNode * max_width) {}

  void Clear() { links_.clear(); }

  // Makes room for the next layer. The nodes of a beam soon share their ancestors. Where they do
  // not, the worse half of them is given up.
  template <typename Node>
  void MakeRoom(size_t links, std::vector<Node>& nodes) {
    links_.reserve(most_);
    // Pruning early keeps the tree of a narrow beam in the cache.
    if (links_.size() + links <= std::min(most_, 4 * pruned_ + 2 * kLinksPerNode * links + jobs_))
      return;
    while (true) {
      std::vector<int> leaves(nodes.size());
      std::ranges::transform(nodes, leaves.begin(), &Node::link);
      Prune(leaves);
      for (size_t node = 0; node < nodes.size(); ++node) nodes[node].link = leaves[node];
      pruned_ = links_.size();
      if (pruned_ + 2 * links <= most_) return;
      nodes.resize((nodes.size() + 1) / 2);
    }
  }

  // Returns the number of the new link.
  int Add(int parent, int job) {
    links_.push_back({parent, job});
    return static_cast<int>(links_.size()) - 1;
  }

  // From the root to `link`.
  Sequence JobsUpTo(int link) const;

 private:
  struct Link {
    int parent;
    int job;
  };

  // Drops the links that lead to none of `leaves`, and renumbers those.
  void Prune(std::vector<int>& leaves);

  size_t jobs_;
  size_t most_;
  size_t pruned_ = 0;  // How many links the last pruning left.
  std::vector<Link> links_;
  std::vector<int> numbers_;
};

}  // namespace flowgrid
