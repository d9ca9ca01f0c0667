#include "worker/solvers/beam/lineage.h"

#include <algorithm>

namespace flowgrid {

Sequence Lineage::JobsUpTo(int link) const {
  Sequence jobs;
  for (; link != kRoot; link = links_[link].parent) jobs.push_back(links_[link].job);
  std::ranges::reverse(jobs);
  return jobs;
}

void Lineage::Prune(std::vector<int>& leaves) {
  // Shifted by one, so that the root has an entry. At first an entry says whether the link is used.
  numbers_.assign(links_.size() + 1, 0);
  for (const int leaf : leaves) numbers_[leaf + 1] = 1;
  for (size_t link = links_.size(); link-- > 0;)
    numbers_[links_[link].parent + 1] |= numbers_[link + 1];
  numbers_[0] = kRoot;
  int kept = 0;
  for (size_t link = 0; link < links_.size(); ++link) {
    if (numbers_[link + 1] == 0) continue;
    links_[kept] = {numbers_[links_[link].parent + 1], links_[link].job};
    numbers_[link + 1] = kept++;
  }
  links_.resize(kept);
  for (int& leaf : leaves) leaf = numbers_[leaf + 1];
}

}  // namespace flowgrid
