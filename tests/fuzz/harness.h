/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gives any bytes to a parser, and asserts that it answers with a usable result or with an error
 * that names the file. libFuzzer and the test suite call the same functions. */
#pragma once

#include <glib.h>

typedef struct {
  const char *name; /* of its folder in corpus/ */
  /* TRUE if the parser accepted the input. */
  gboolean (*run) (const guint8 *data, gsize size);
} Harness;

/* The last has no name. */
extern const Harness HARNESSES[];
