#pragma once

#include <cstddef>
#include <vector>

namespace flowgrid {

// Zeroed memory, aligned for the widest vector.
class LaneBuffer {
 public:
  template <typename Cell>
  Cell* Reset(size_t cells) {
    blocks_.assign(cells * sizeof(Cell) / sizeof(Block) + 1, Block{});
    return reinterpret_cast<Cell*>(blocks_.data());
  }

 private:
  struct alignas(64) Block {
    unsigned char bytes[64];
  };
  std::vector<Block> blocks_;
};

}  // namespace flowgrid
