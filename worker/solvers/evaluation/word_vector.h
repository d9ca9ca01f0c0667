// Vectors of unsigned 16-bit numbers, whose lanes never meet. Sums and differences saturate. See
// lane_vector.h for the rules of this file.
#pragma once

#include "worker/solvers/evaluation/lane_vector.h"

namespace flowgrid {
namespace {  // NOLINT(google-build-namespaces)

template <int kBytes>
struct WordLanes {
  using Base = Lanes<uint16_t, kBytes, kBytes / 16>;
  using Vector = typename Base::Vector;
  static constexpr int kCount = kBytes / 2;

  // `values` need not be aligned.
  static FLOWGRID_INLINE Vector Load(const uint16_t* values) {
    Vector vector;
    __builtin_memcpy(&vector, values, kBytes);
    return vector;
  }

  // A number twice over. From memory, it fills a vector without a shuffle.
  static FLOWGRID_INLINE uint32_t Twice(uint32_t value) { return value << 16 | value; }
  static FLOWGRID_INLINE Vector Fill(uint32_t twice) {
    return Vector(typename VectorOf<uint32_t, kBytes>::Type{} + twice);
  }

  static FLOWGRID_INLINE Vector Add(Vector a, Vector b) { return Base::Add(a, b); }

  static FLOWGRID_INLINE Vector Subtract(Vector a, Vector b) {
#ifdef __AVX512BW__
    if constexpr (kBytes == 64) return Vector(_mm512_subs_epu16(__m512i(a), __m512i(b)));
#endif
#ifdef __AVX2__
    if constexpr (kBytes == 32) return Vector(_mm256_subs_epu16(__m256i(a), __m256i(b)));
#endif
#ifdef __SSE2__
    if constexpr (kBytes == 16) return Vector(_mm_subs_epu16(__m128i(a), __m128i(b)));
#endif
    return (a > b ? a : b) - b;
  }

  static FLOWGRID_INLINE Vector Max(Vector a, Vector b) { return Base::Max(a, b); }

  // a * b / 2^16, rounded down.
  static FLOWGRID_INLINE Vector Scale(Vector a, Vector b) {
#ifdef __AVX512BW__
    if constexpr (kBytes == 64) return Vector(_mm512_mulhi_epu16(__m512i(a), __m512i(b)));
#endif
#ifdef __AVX2__
    if constexpr (kBytes == 32) return Vector(_mm256_mulhi_epu16(__m256i(a), __m256i(b)));
#endif
#ifdef __SSE2__
    if constexpr (kBytes == 16) return Vector(_mm_mulhi_epu16(__m128i(a), __m128i(b)));
#endif
    Vector scaled{};
    for (int lane = 0; lane < kCount; ++lane) scaled[lane] = uint32_t{a[lane]} * b[lane] >> 16;
    return scaled;
  }

  // Bit 2 * k says whether lane k is at most its limit. The odd bits are 0.
  static FLOWGRID_INLINE uint64_t AtMost(Vector a, Vector limit) {
    const auto within = Subtract(a, limit) == 0;
    constexpr uint64_t kEven = 0x5555555555555555;
#ifdef __AVX512BW__
    if constexpr (kBytes == 64) return _mm512_movepi8_mask(__m512i(within)) & kEven;
#endif
#ifdef __AVX2__
    if constexpr (kBytes == 32)
      return static_cast<uint32_t>(_mm256_movemask_epi8(__m256i(within))) & kEven;
#endif
#ifdef __SSE2__
    if constexpr (kBytes == 16) return _mm_movemask_epi8(__m128i(within)) & kEven;
#endif
    uint64_t bits = 0;
    for (int lane = 0; lane < kCount; ++lane) bits |= uint64_t{within[lane] != 0} << 2 * lane;
    return bits & kEven;
  }
};

}  // namespace
}  // namespace flowgrid
