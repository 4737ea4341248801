// The portable, AVX2 and AVX-512 forms of the bitset operations, and the choice between them.
#include "base/kernels.hpp"

#include <cstdlib>

#if defined(__x86_64__) && defined(__GNUC__)
#define SURMISE_X86_KERNELS
#include <immintrin.h>
#endif

namespace surmise::base {
namespace {

using Word = std::uint64_t;

enum class Combine { both, first_only };

struct Portable {
  template <Combine how>
  static Word combine(Word a, Word b) {
    return how == Combine::both ? a & b : a & ~b;
  }

  static std::size_t count(const Word* a, std::size_t size) {
    std::size_t total = 0;
    for (std::size_t i = 0; i < size; ++i) total += std::popcount(a[i]);
    return total;
  }

  template <Combine how>
  static bool find(const Word* a, const Word* b, std::size_t size) {
    for (std::size_t i = 0; i < size; ++i) {
      if (combine<how>(a[i], b[i]) != 0) return true;
    }
    return false;
  }

  static void and_into(Word* a, const Word* b, std::size_t size) {
    for (std::size_t i = 0; i < size; ++i) a[i] &= b[i];
  }
  static void count_lanes(const Lanes* bitsets, const MaskWord* mask, std::size_t size, Lanes& counts) {
    Lanes sums{};
    for (const MaskWord& word : std::span(mask, size)) {
      for (std::size_t i = 0; i < lane_count; ++i)
        sums[i] += std::popcount(bitsets[word.place][i] & word.bits);
    }
    counts = sums;
  }
};

#ifdef SURMISE_X86_KERNELS

#define SURMISE_AVX2 __attribute__((target("avx2,popcnt")))
#define SURMISE_AVX512 __attribute__((target("avx512f,avx512vpopcntdq")))

struct Avx2 {
  template <Combine how>
  SURMISE_AVX2 static __m256i combine(const Word* a, const Word* b) {
    const __m256i x = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(a));
    const __m256i y = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(b));
    return how == Combine::both ? x & y : x & ~y;
  }

  /// The bits of each word. It looks up the count of each half byte with a shuffle.
  SURMISE_AVX2 static __m256i count_each(__m256i words) {
    const __m256i table =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    const __m256i low = _mm256_set1_epi8(0x0F);
    const __m256i bytes = _mm256_add_epi8(_mm256_shuffle_epi8(table, words & low),
                                          _mm256_shuffle_epi8(table, _mm256_srli_epi16(words, 4) & low));
    return _mm256_sad_epu8(bytes, _mm256_setzero_si256());
  }
  SURMISE_AVX2 static std::size_t count(const Word* a, std::size_t size) {
    __m256i sums = _mm256_setzero_si256();
    std::size_t i = 0;
    for (; i + 4 <= size; i += 4)
      sums += count_each(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(a + i)));
    std::size_t total = sums[0] + sums[1] + sums[2] + sums[3];
    for (; i < size; ++i) total += _mm_popcnt_u64(a[i]);
    return total;
  }

  template <Combine how>
  SURMISE_AVX2 static bool find(const Word* a, const Word* b, std::size_t size) {
    std::size_t i = 0;
    for (; i + 4 <= size; i += 4) {
      const __m256i words = combine<how>(a + i, b + i);
      if (_mm256_testz_si256(words, words) == 0) return true;
    }
    return Portable::find<how>(a + i, b + i, size - i);
  }

  SURMISE_AVX2 static void and_into(Word* a, const Word* b, std::size_t size) {
    std::size_t i = 0;
    for (; i + 4 <= size; i += 4) {
      _mm256_storeu_si256(reinterpret_cast<__m256i*>(a + i), combine<Combine::both>(a + i, b + i));
    }
    Portable::and_into(a + i, b + i, size - i);
  }
  SURMISE_AVX2 static void count_lanes(const Lanes* bitsets, const MaskWord* mask, std::size_t size,
                                       Lanes& counts) {
    __m256i first = _mm256_setzero_si256();
    __m256i second = _mm256_setzero_si256();
    for (const MaskWord& word : std::span(mask, size)) {
      const auto* halves = reinterpret_cast<const __m256i*>(bitsets[word.place].data());
      const __m256i bits = _mm256_set1_epi64x(static_cast<long long>(word.bits));
      first += count_each(_mm256_load_si256(halves) & bits);
      second += count_each(_mm256_load_si256(halves + 1) & bits);
    }
    _mm256_store_si256(reinterpret_cast<__m256i*>(counts.data()), first);
    _mm256_store_si256(reinterpret_cast<__m256i*>(counts.data()) + 1, second);
  }
};

struct Avx512 {
  /// The words of a vector that lie within a row, of which `left` remain.
  static __mmask8 within(std::size_t left) { return left >= 8 ? 0xFF : (1U << left) - 1; }

  template <Combine how>
  SURMISE_AVX512 static __m512i combine(const Word* a, const Word* b, std::size_t left) {
    const __m512i x = _mm512_maskz_loadu_epi64(within(left), a);
    const __m512i y = _mm512_maskz_loadu_epi64(within(left), b);
    return how == Combine::both ? x & y : x & ~y;
  }

  SURMISE_AVX512 static std::size_t count(const Word* a, std::size_t size) {
    __m512i sums = _mm512_setzero_si512();
    for (std::size_t i = 0; i < size; i += 8) {
      sums += _mm512_popcnt_epi64(_mm512_maskz_loadu_epi64(within(size - i), a + i));
    }
    return sums[0] + sums[1] + sums[2] + sums[3] + sums[4] + sums[5] + sums[6] + sums[7];
  }

  template <Combine how>
  SURMISE_AVX512 static bool find(const Word* a, const Word* b, std::size_t size) {
    for (std::size_t i = 0; i < size; i += 8) {
      const __m512i words = combine<how>(a + i, b + i, size - i);
      if (_mm512_test_epi64_mask(words, words) != 0) return true;
    }
    return false;
  }

  SURMISE_AVX512 static void and_into(Word* a, const Word* b, std::size_t size) {
    for (std::size_t i = 0; i < size; i += 8) {
      _mm512_mask_storeu_epi64(a + i, within(size - i), combine<Combine::both>(a + i, b + i, size - i));
    }
  }
  SURMISE_AVX512 static void count_lanes(const Lanes* bitsets, const MaskWord* mask, std::size_t size,
                                         Lanes& counts) {
    __m512i sums = _mm512_setzero_si512();
    for (const MaskWord& word : std::span(mask, size)) {
      const __m512i bits = _mm512_set1_epi64(static_cast<long long>(word.bits));
      sums += _mm512_popcnt_epi64(_mm512_load_si512(bitsets[word.place].data()) & bits);
    }
    _mm512_store_si512(counts.data(), sums);
  }
};

#endif

template <class Form>
Kernels table_of(std::string_view name) {
  return {name,
          &Form::count,
          &Form::template find<Combine::both>,
          [](const Word* a, const Word* b, std::size_t size) {
            return !Form::template find<Combine::first_only>(a, b, size);
          },
          &Form::and_into,
          &Form::count_lanes};
}

Kernels choose_kernels() {
  const std::vector<Kernels> supported = supported_kernels();
  const char* cap = std::getenv("SURMISE_KERNELS");
  for (const Kernels& form : supported) {
    if (cap != nullptr && form.name == cap) return form;
  }
  return supported.back();
}

}  // namespace

std::vector<Kernels> supported_kernels() {
  std::vector<Kernels> supported = {table_of<Portable>("portable")};
#ifdef SURMISE_X86_KERNELS
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt")) {
    supported.push_back(table_of<Avx2>("avx2"));
  }
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vpopcntdq")) {
    supported.push_back(table_of<Avx512>("avx512"));
  }
#endif
  return supported;
}

const Kernels& kernels() {
  static const Kernels chosen = choose_kernels();
  return chosen;
}

}  // namespace surmise::base
