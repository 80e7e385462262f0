// The fastest peer that we know: whether free cells join two cells, with diagonal steps. It gives no proof.
//
// It follows the first scan of BMRS (Lee, Allegretti, Bolelli and Grana, 2021). Two rows of bits make one stripe. The
// free cells under a run of the two rows' OR are all joined, so a stripe has about as many runs as one row.
#include <algorithm>
#include <cstdint>
#include <utility>
#ifdef __AVX2__
#include <immintrin.h>
#endif

namespace {

using Word = std::uint64_t;
constexpr int kMostWords = 513;

// One bit for each of 64 values that is not an obstacle.
inline Word free_cells(const std::int8_t* values) {
#ifdef __AVX2__
  auto half = [&](int at) -> Word {
    const __m256i some = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(values + at));
    return static_cast<std::uint32_t>(_mm256_movemask_epi8(_mm256_cmpgt_epi8(_mm256_set1_epi8(100), some)));
  };
  return half(0) | half(32) << 32;
#else
  Word bits = 0;
  for (int at = 0; at < 64; ++at) bits |= Word{values[at] < 100} << at;
  return bits;
#endif
}

struct Stripe {
  // Run i covers the columns from bounds[2 * i] up to bounds[2 * i + 1].
  int bounds[64 * kMostWords + 2];
  int sets[32 * kMostWords];
  int runs;
};

inline int root_of(int* parents, int set) {
  for (; parents[set] != set; set = parents[set]) parents[set] = parents[parents[set]];
  return set;
}

inline bool has_bit_between(const Word* bits, int low, int high) {
  const Word from_low = ~Word{0} << (low & 63), to_high = ~Word{0} >> (~high & 63);
  if (low >> 6 == high >> 6) return bits[low >> 6] & from_low & to_high;
  if (bits[low >> 6] & from_low) return true;
  for (int word = (low >> 6) + 1; word < high >> 6; ++word)
    if (bits[word]) return true;
  return bits[high >> 6] & to_high;
}

}  // namespace

// 64 bytes after the grid must be readable. `ends` has x and y of two free cells. `parents` has room for a set in each cell.
extern "C" bool are_joined(const std::int8_t* grid, int width, int height, const int* ends, int* parents) {
  static Stripe stripes[2];
  Stripe *older = stripes, *newer = stripes + 1;
  Word seam[kMostWords] = {}, contacts[kMostWords];
  const int last_word = width / 64;
  int set_count = 0, sets_of_ends[2] = {};
  older->runs = 0;
  for (int y = 0; y < height; y += 2, std::swap(older, newer)) {
    const std::int8_t* lower = grid + std::size_t(y) * width;
    const std::int8_t* upper = y + 1 == height ? lower : lower + width;
    int* bound = newer->bounds;
    Word seam_before = 0, lower_before = 0, either_before = 0;
    auto take = [&](int word, Word on_map) {
      const Word low = free_cells(lower + 64 * word) & on_map, high = free_cells(upper + 64 * word) & on_map;
      const Word old = std::exchange(seam[word], high), either = low | high;
      // A contact at x: each side of the seam has a free cell at x or at x - 1.
      contacts[word] = (old | old << 1 | seam_before) & (low | low << 1 | lower_before);
      for (Word edges = either ^ (either << 1 | either_before); edges; edges &= edges - 1)
        *bound++ = 64 * word + __builtin_ctzll(edges);
      seam_before = old >> 63, lower_before = low >> 63, either_before = either >> 63;
    };
    for (int word = 0; word < last_word; ++word) take(word, ~Word{0});
    take(last_word, (Word{1} << width % 64) - 1);
    newer->runs = (bound - newer->bounds) / 2;

    for (int run = 0, first_near = 0; run < newer->runs; ++run) {
      const int left = newer->bounds[2 * run], right = newer->bounds[2 * run + 1];
      int set = -1;
      while (first_near < older->runs && older->bounds[2 * first_near + 1] < left) ++first_near;
      for (int near = first_near; near < older->runs && older->bounds[2 * near] <= right; ++near) {
        const int low = std::max(left, older->bounds[2 * near]), high = std::min(right, older->bounds[2 * near + 1]);
        if (older->sets[near] == set || !has_bit_between(contacts, low, high)) continue;
        if (set < 0) {
          set = older->sets[near];
        } else {
          const int one = root_of(parents, set), other = root_of(parents, older->sets[near]);
          set = parents[std::max(one, other)] = std::min(one, other);
        }
      }
      if (set < 0) set = parents[set_count] = set_count, ++set_count;
      newer->sets[run] = set;
    }
    for (int end = 0; end < 2; ++end) {
      if (ends[2 * end + 1] / 2 != y / 2) continue;
      sets_of_ends[end] = newer->sets[(std::upper_bound(newer->bounds, bound, ends[2 * end]) - newer->bounds) / 2];
    }
  }
  return root_of(parents, sets_of_ends[0]) == root_of(parents, sets_of_ends[1]);
}
