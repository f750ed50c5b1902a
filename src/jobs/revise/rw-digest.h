/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Checksums of what a revision depends on, to tell whether two runs are the same. */
#pragma once

#include "raster/rw-imagery.h"
#include "rw-map.h"

/* To a millimetre or so, as machines may round a projection differently. */
void rw_digest_number (GChecksum *sum, double number);
void rw_digest_box (GChecksum *sum, RwBox box);
void rw_digest_line (GChecksum *sum, const RwLine *line);

/* These return a new string. */
char *rw_digest_map (const RwMap *map);
/* Of its place and a sample of its pixels, so that a copy has the same. NULL on an error. */
char *rw_digest_imagery (RwImagery *imagery, GError **error);
