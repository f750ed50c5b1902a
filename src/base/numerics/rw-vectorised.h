/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Marks a hot function to be compiled twice, for wide vectors and for any processor. The choice is
 * made at run time. Neither fuses a product with a sum, so both give the same result. */
#pragma once

#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__)
#define RW_VECTORISED __attribute__ ((target_clones ("avx2", "default")))
#else
#define RW_VECTORISED
#endif
