// The nodes of a beam that have the same number of jobs.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "worker/solvers/beam/lineage.h"
#include "worker/solvers/beam/shortlist.h"
#include "worker/solvers/beam/twins.h"

namespace flowgrid {

// `set` has a bit for each job.
inline bool HasJob(const uint64_t* set, int job) { return (set[job >> 6] >> (job & 63) & 1) != 0; }
inline void AddJob(uint64_t* set, int job) { set[job >> 6] |= uint64_t{1} << (job & 63); }

// Each node has its own part of `cells` and its set of jobs. The most promising come first.
template <typename Node, typename Cell>
class Layer {
 public:
  // A search with two such layers takes at most `bytes`, or what a width of 1 needs.
  Layer(int jobs, size_t cells_per_node, size_t bytes)
      : cells_per_node_(cells_per_node), words_((jobs + 63) / 64) {
    const size_t node = sizeof(Node) + cells_per_node * sizeof(Cell) + words_ * sizeof(uint64_t);
    const size_t each =
        2 * node + Shortlist::kBytesPerNode + Twins::kBytesPerNode + Lineage::kBytesPerNode;
    max_width_ = std::clamp<size_t>(bytes / each, 1, ChildKey::kMaxParents);
  }

  int max_width() const { return static_cast<int>(max_width_); }
  size_t words() const { return words_; }

  // Empties the layer, and makes room for so many nodes.
  void Restart(size_t count) {
    nodes.clear();
    if (nodes.capacity() < count) {
      // Nothing is copied, and the old memory goes first.
      nodes = std::vector<Node>();
      cells_ = std::vector<Cell>();
      sets_ = std::vector<uint64_t>();
      const size_t room = std::min(2 * count, max_width_);
      nodes.reserve(room);
      cells_.reserve(room * cells_per_node_);
      sets_.reserve(room * words_);
    }
    cells_.resize(std::max(cells_.size(), count * cells_per_node_));
    sets_.resize(std::max(sets_.size(), count * words_));
  }

  Cell* Cells(size_t node) { return &cells_[node * cells_per_node_]; }
  uint64_t* Placed(size_t node) { return &sets_[node * words_]; }

  void Prefetch(size_t node) {
    __builtin_prefetch(&nodes[node]);
    Prefetch(Cells(node), cells_per_node_);
    Prefetch(Placed(node), words_);
  }

  std::vector<Node> nodes;

 private:
  template <typename Item>
  static void Prefetch(const Item* items, size_t count) {
    constexpr size_t kCacheLine = 64;
    for (size_t item = 0; item < count; item += kCacheLine / sizeof(Item))
      __builtin_prefetch(items + item);
    __builtin_prefetch(items + count - 1);
  }

  size_t cells_per_node_;
  size_t words_;
  size_t max_width_;
  std::vector<Cell> cells_;
  std::vector<uint64_t> sets_;
};

}  // namespace flowgrid
