/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The demo: a landscape that the program draws, with its true roads and an old map of it that is
 * wrong in a few places. It is the same every time. */
#pragma once

#include "rw-error.h"

#define RW_DEMO_IMAGE "image.tif"
#define RW_DEMO_OLD_MAP "old.gpkg"
#define RW_DEMO_TRUTH "truth.gpkg"

/* Writes the three files into @folder, which is made if need be. Any thread. */
gboolean rw_demo_write (const char *folder, gboolean overwrite, GError **error);
