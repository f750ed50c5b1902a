/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The vectors of the instruction set that a kernel file is being compiled for, and the size of the
 * tile of sums, two vectors wide, that its registers can hold. */
#pragma once

#if defined(__AVX512F__)
#define SIMD_SYMBOL(prefix) prefix##_avx512
#define SIMD_NAME "AVX-512"
enum {
  LANES = 16,
  PIXELS = 12,
  INPUTS = 8
};
#elif defined(__AVX2__)
#define SIMD_SYMBOL(prefix) prefix##_avx2
#define SIMD_NAME "AVX2"
enum {
  LANES = 8,
  PIXELS = 6,
  INPUTS = 4
};
#else
#define SIMD_SYMBOL(prefix) prefix##_plain
#define SIMD_NAME "plain"
enum {
  LANES = 4,
  PIXELS = 4,
  INPUTS = 4
};
#endif

typedef float Vector __attribute__ ((vector_size (LANES * sizeof (float)), aligned (4), may_alias));

#define UNROLL _Pragma ("GCC unroll 16")

static inline Vector
at_least (Vector v, float floor)
{
  __auto_type keep = v > floor;
  return (Vector) ((keep & (__typeof__ (keep)) v) |
                   (~keep & (__typeof__ (keep)) ((Vector){ 0 } + floor)));
}
