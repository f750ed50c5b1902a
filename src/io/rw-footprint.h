/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The files that an input consists of, and those that an output writes or removes. One name often
 * stands for several: a Shapefile's parts, a table's .prj, the sources of a VRT, a folder's tiles.
 */
#pragma once

#include "rw-error.h"

/* Every path that writing @path may create, replace or remove. @path itself is the first. */
GPtrArray *rw_footprint_of_output (const char *path);

/* Fails if writing @output would change any file of @input, or add one that is read with it.
 * @input may be NULL, may have hints (rw-hints.h), and may be any name that GDAL opens. */
gboolean rw_footprint_check (const char *output, const char *input, GError **error);
