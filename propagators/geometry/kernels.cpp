#include "propagators/geometry/kernels.hpp"

#include <algorithm>
#include <limits>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace seqcp {

namespace {

int index_of_least(std::span<const double> values) {
  int best = 0;
  double least = values[0];
  for (int index = 1; index < std::ssize(values); ++index) {
    best = values[index] < least ? index : best;
    least = std::min(least, values[index]);
  }
  return best;
}

void distances(const Plane& plane, int node, std::span<const int> others, double* results) {
  for (const int other : others) *results++ = plane.distance(node, other);
}

#if defined(__x86_64__)

constexpr int lanes = Kernels::lanes;

[[gnu::target("avx2")]] __m256d least_in_every_lane(__m256d values) {
  values = _mm256_min_pd(values, _mm256_permute2f128_pd(values, values, 1));
  return _mm256_min_pd(values, _mm256_permute_pd(values, 0b0101));
}

/// The last step overlaps the one before it, which saves a loop for the rest.
[[gnu::target("avx2")]] int index_of_least_avx2(std::span<const double> values) {
  const int last = static_cast<int>(values.size()) - lanes;
  if (last < 0) return index_of_least(values);
  const __m256d offsets = _mm256_setr_pd(0, 1, 2, 3);
  __m256d least = _mm256_loadu_pd(values.data());
  __m256d best = offsets;
  for (int first = 0; first < last;) {
    first = std::min(first + lanes, last);
    const __m256d next = _mm256_loadu_pd(&values[first]);
    best = _mm256_blendv_pd(best, offsets + _mm256_set1_pd(first), _mm256_cmp_pd(next, least, _CMP_LT_OQ));
    least = _mm256_min_pd(least, next);
  }
  const __m256d wins = _mm256_cmp_pd(least, least_in_every_lane(least), _CMP_EQ_OQ);
  best = _mm256_blendv_pd(_mm256_set1_pd(std::numeric_limits<double>::max()), best, wins);
  return static_cast<int>(least_in_every_lane(best)[0]);
}

[[gnu::target("avx2")]] void distances_avx2(const Plane& plane, int node, std::span<const int> others,
                                            double* results) {
  const int last = static_cast<int>(others.size()) - 1;
  const Plane::Point* points = plane.points.data();
  const __m256d from = _mm256_loadu2_m128d(&points[node].x, &points[node].x);
  const __m256d steps = _mm256_set1_pd(plane.steps);
  const __m256d nudge = _mm256_set1_pd(plane.nudge);
  const __m256d factor = _mm256_set1_pd(plane.factor);
  const bool rounds = plane.steps != 0;
  const bool divides = rounds && plane.steps != 1;
  for (int first = 0; first <= last; first += lanes) {
    const auto other = [&](int lane) { return &points[others[std::min(first + lane, last)]].x; };
    const __m256d even = from - _mm256_loadu2_m128d(other(2), other(0));
    const __m256d odd = from - _mm256_loadu2_m128d(other(3), other(1));
    // A maximum with NaN gives its second operand.
    __m256d distance = _mm256_sqrt_pd(_mm256_max_pd(_mm256_hadd_pd(even * even, odd * odd), _mm256_setzero_pd()));
    if (rounds) distance = _mm256_floor_pd(distance * steps + nudge);
    if (divides) distance /= steps;
    _mm256_storeu_pd(results + first, factor * distance);
  }
}

#endif

}  // namespace

const Kernels& plain_kernels() {
  static constexpr Kernels plain{index_of_least, distances};
  return plain;
}

const Kernels& fastest_kernels() {
#if defined(__x86_64__)
  static constexpr Kernels avx2{index_of_least_avx2, distances_avx2};
  if (__builtin_cpu_supports("avx2")) return avx2;
#endif
  return plain_kernels();
}

}  // namespace seqcp
