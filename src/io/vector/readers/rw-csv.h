/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tables of lines as spreadsheets save them: under a title, with empty rows, and parted by commas,
 * semicolons, tabs or bars. GDAL's driver takes the first line for the headings, and lets a stray
 * quote swallow the rows after it, so it is given a tidy copy. Private to this layer. */
#pragma once

#include "rw-error.h"

/* The copy's heading for the geometry, which no table is likely to have as its own. */
#define RW_CSV_GEOMETRY "roadwright_geometry"

/* @text, which is UTF-8, as RFC 4180 has it. An error names the file as @name, and the line. */
GString *rw_csv_tidy (const char *text, const char *name, GError **error);
