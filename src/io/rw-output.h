/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes an output whole or not at all. It is made in a hidden folder beside its place, with any
 * files that its format keeps alongside, and moved there when it is complete. */
#pragma once

#include "rw-error.h"

typedef struct RwOutput RwOutput;

/* Fails at once if @path could not be written, so that no long job runs in vain. */
gboolean rw_output_check (const char *path, gboolean overwrite, GError **error);

RwOutput *rw_output_begin (const char *path, gboolean overwrite, GError **error);
/* Where to write meanwhile. */
const char *rw_output_get_draft (const RwOutput *self);
/* The same, for GDAL drivers that do not notice a full disk: a place in GDAL's memory. */
const char *rw_output_get_memory_draft (RwOutput *self);
gboolean rw_output_finish (RwOutput *self, GError **error);
/* Removes whatever was not finished. */
void rw_output_free (RwOutput *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwOutput, rw_output_free)

gboolean rw_output_write_bytes (const char *path, GBytes *bytes, gboolean overwrite,
                                GError **error);

/* Whether both exist and are one file, by whatever names. Either may be NULL. */
gboolean rw_same_file (const char *a, const char *b);
