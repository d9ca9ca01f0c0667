// Vector operations for lane_kernel_body.h, on the compiler's vector extensions.
//
// Each file that includes this is compiled for another instruction set. So everything here has
// internal linkage and calls no library template: the linker could otherwise hand an AVX-512 copy
// of a function to code that runs on any processor.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#ifdef __SSE2__
#include <immintrin.h>
#endif

#define FLOWGRID_INLINE inline __attribute__((always_inline))

namespace flowgrid {
namespace {  // NOLINT(google-build-namespaces)

template <typename Lane, int kBytes>
struct VectorOf {
  typedef Lane Type __attribute__((vector_size(kBytes), may_alias));  // NOLINT(modernize-use-using)
};

// Scans cover only the first kBlocks 128-bit blocks.
template <typename Lane, int kBytes, int kBlocks>
struct Lanes {
  using Vector = typename VectorOf<Lane, kBytes>::Type;
  static constexpr int kCount = kBytes / sizeof(Lane);
  static constexpr bool kWords = std::is_same_v<Lane, uint16_t>;

  static FLOWGRID_INLINE Vector Max(Vector a, Vector b) {
#if defined(__SSE2__) && !defined(__SSE4_1__)
    if constexpr (kWords && kBytes == 16) return Vector(_mm_subs_epu16(__m128i(a), __m128i(b))) + b;
#endif
    return a > b ? a : b;
  }

  // Saturates in 16-bit lanes.
  static FLOWGRID_INLINE Vector Add(Vector a, Vector b) {
#ifdef __AVX512BW__
    if constexpr (kWords && kBytes == 64) return Vector(_mm512_adds_epu16(__m512i(a), __m512i(b)));
#endif
#ifdef __AVX2__
    if constexpr (kWords && kBytes == 32) return Vector(_mm256_adds_epu16(__m256i(a), __m256i(b)));
#endif
#ifdef __SSE2__
    if constexpr (kWords && kBytes == 16) return Vector(_mm_adds_epu16(__m128i(a), __m128i(b)));
#endif
    if constexpr (kWords) return a + (b < ~a ? b : ~a);
    return a + b;
  }

  static FLOWGRID_INLINE bool AllBelow(Vector a, Vector limit) {
#ifdef __AVX512BW__
    if constexpr (kWords && kBytes == 64)
      return !_mm512_cmpge_epu16_mask(__m512i(a), __m512i(limit));
#endif
    const auto reached = a >= limit;
#ifdef __AVX512BW__
    if constexpr (kBytes == 64) return !_mm512_test_epi32_mask(__m512i(reached), __m512i(reached));
#endif
#ifdef __AVX2__
    if constexpr (kBytes == 32) return _mm256_movemask_epi8(__m256i(reached)) == 0;
#endif
    if constexpr (kBytes == 16) {
#ifdef __SSE2__
      return _mm_movemask_epi8(__m128i(reached)) == 0;
#else
      const auto halves = typename VectorOf<uint64_t, 16>::Type(reached);
      return (halves[0] | halves[1]) == 0;
#endif
    }
  }

  static FLOWGRID_INLINE Vector Load(const Lane* values) {
    return *reinterpret_cast<const Vector*>(values);
  }

  static FLOWGRID_INLINE Vector Load(const uint8_t* bytes) {
    using Narrow = typename VectorOf<uint8_t, kCount>::Type;
    const Narrow narrow = *reinterpret_cast<const Narrow*>(bytes);
#ifdef __AVX512BW__
    if constexpr (kBytes == 64 && kWords) return Vector(_mm512_cvtepu8_epi16(__m256i(narrow)));
    if constexpr (kBytes == 64 && !kWords) {
      return Vector(_mm512_maskz_cvtepu8_epi32(0xffff, __m128i(narrow)));
    }
#endif
#ifdef __AVX2__
    if constexpr (kBytes == 32 && kWords) return Vector(_mm256_cvtepu8_epi16(__m128i(narrow)));
    if constexpr (kBytes == 32 && !kWords)
      return Vector(_mm256_cvtepu8_epi32(_mm_loadu_si64(bytes)));
    if constexpr (kBytes == 16 && kWords) return Vector(_mm_cvtepu8_epi16(_mm_loadu_si64(bytes)));
#elif defined(__SSE2__)
    if constexpr (kWords) return Vector(_mm_unpacklo_epi8(_mm_loadu_si64(bytes), __m128i{}));
#endif
    return __builtin_convertvector(narrow, Vector);
  }

  // The running maximum from the first lane up, or from the last lane down. Lanes are not negative.
  template <bool kUp, int kStep = 1>
  static FLOWGRID_INLINE Vector Scan(Vector v) {
    if constexpr (kStep == kCount) {
      return v;
    } else if constexpr (kWords && kBytes == 64 && kStep == 8) {
      // Each 128-bit block takes the totals of all before it at once, which is quicker than two
      // steps that wait for each other.
      const Vector near = Max(v, EarlierTotal<kUp, 1>(v, Indices()));
      const Vector far = EarlierTotal<kUp, 2>(v, Indices());
      return Max(near, kBlocks > 3 ? Max(far, EarlierTotal<kUp, 3>(v, Indices())) : far);
    } else {
      return Scan<kUp, 2 * kStep>(Max(v, ScanPartners<kUp, kStep>(v, Indices())));
    }
  }

  // Each lane takes the one before it in such a scan, and the first takes 0.
  template <bool kUp>
  static FLOWGRID_INLINE Vector Shift(Vector v) {
#ifdef __AVX2__
    if constexpr (kBytes == 32) {
      const auto other = __m256i(kUp ? FromQuarters<4, 0>(v) : FromQuarters<3, 4>(v));
      if constexpr (kUp) return Vector(_mm256_alignr_epi8(__m256i(v), other, 16 - sizeof(Lane)));
      return Vector(_mm256_alignr_epi8(other, __m256i(v), sizeof(Lane)));
    }
#endif
    return ShiftBy<kUp, 1>(v, Indices());
  }

  // The last lane of such a scan, in every lane.
  template <bool kUp>
  static FLOWGRID_INLINE Vector ScanTotal(Vector v) {
    if constexpr (kTwoHalves) {
      constexpr int kEdge = kUp ? 3 : 0;
      return FromQuarters<kEdge, kEdge>(BlockTotals<kUp>(v, Indices()));
    } else {
      return Broadcast < kUp ? kCount - 1 : 0 > (v, Indices());
    }
  }

 private:
  using Indices = std::make_integer_sequence<int, kCount>;

  // AVX2 moves 16-bit lanes only within a half, and between the halves only wider ones.
  static constexpr bool kTwoHalves = kWords && kBytes == 32;

  template <int kLane, int... kIndex>
  static FLOWGRID_INLINE Vector Broadcast(Vector v, std::integer_sequence<int, kIndex...>) {
    return __builtin_shufflevector(v, v, (kIndex * 0 + kLane)...);
  }

  template <bool kUp, int... kIndex>
  static FLOWGRID_INLINE Vector BlockTotals(Vector v, std::integer_sequence<int, kIndex...>) {
    return __builtin_shufflevector(v, v, (kUp ? kIndex | 7 : kIndex & ~7)...);
  }

  // The total of the block kBack places earlier in the scan, where there is one.
  template <bool kUp, int kBack, int... kIndex>
  static FLOWGRID_INLINE Vector EarlierTotal(Vector v, std::integer_sequence<int, kIndex...>) {
    constexpr auto kSource = [](int index) {
      const int source = kUp ? (index | 7) - 8 * kBack : (index & ~7) + 8 * kBack;
      return source >= 0 && source < kCount ? source : index;
    };
    return __builtin_shufflevector(v, v, kSource(kIndex)...);
  }

  // Fills each half from the half that holds the given 64-bit quarter; quarters from 4 are zero.
  template <int kLow, int kHigh>
  static FLOWGRID_INLINE Vector FromQuarters(Vector v) {
#ifdef __AVX2__
    constexpr int kControl = (kLow < 4 ? kLow / 2 : 8) | (kHigh < 4 ? kHigh / 2 : 8) << 4;
    if constexpr (kBytes == 32)
      v = Vector(_mm256_permute2x128_si256(__m256i(v), __m256i(v), kControl));
#endif
    return v;
  }

  // It brings in zeros.
  template <bool kUp, int kStep, int... kIndex>
  static FLOWGRID_INLINE Vector ShiftBy(Vector v, std::integer_sequence<int, kIndex...>) {
    return kUp ? __builtin_shufflevector(Vector{}, v, (kCount + kIndex - kStep)...)
               : __builtin_shufflevector(v, Vector{}, (kIndex + kStep)...);
  }

  template <bool kUp, int kStep, int... kIndex>
  static FLOWGRID_INLINE Vector ScanPartners(Vector v, std::integer_sequence<int, kIndex...>) {
    if constexpr (kBytes == 16) {
      return ShiftBy<kUp, kStep>(v, Indices());
    } else if constexpr (kTwoHalves && kStep == 8) {
      return FromQuarters < kUp ? 4 : 3, kUp ? 0 : 4 > (BlockTotals<kUp>(v, Indices()));
    } else {
      // In each group of 2 * kStep lanes, one half takes the total of the other. The first steps
      // stay inside 128-bit blocks, where shuffles are quickest.
      return __builtin_shufflevector(
          v, v,
          (((kIndex & kStep) != 0) == kUp ? (kIndex & -(2 * kStep)) + kStep - kUp : kIndex)...);
    }
  }
};

}  // namespace
}  // namespace flowgrid
