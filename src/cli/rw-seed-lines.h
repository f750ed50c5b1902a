/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Seeds and answers as GeoJSON Features, one to a line. */
#pragma once

#include "geometry/rw-line.h"
#include "rw-error.h"

#include <json-glib/json-glib.h>
#include <stdio.h>

typedef struct {
  FILE *stream;
  enum {
    RW_SEEDS_UNREAD,
    RW_SEEDS_BYTES,
    RW_SEEDS_UTF16_LE,
    RW_SEEDS_UTF16_BE
  } encoding;
  gboolean is_in_long_line; /* which has been refused already */
} RwSeedInput;

/* Waits for the next line of @input that is not blank. FALSE at the end. A line that is too long
 * is returned as soon as it passes the limit, and the rest of it is dropped. */
gboolean rw_seed_line_read (RwSeedInput *input, GString *text);
/* The coordinates of a Feature's LineString, or of a bare LineString, if there are at most @most.
 */
RwLine *rw_seed_line_parse (const char *text, gsize length, int most, GError **error);
/* Opens a Feature with @line, or a null geometry, and leaves @builder inside its properties.
 * @z may be NULL. */
void rw_seed_line_begin_answer (JsonBuilder *builder, const RwLine *line, const double *z);
