/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Extracts block by block, and sews the blocks' roads into one network. */
#pragma once

#include "rw-progress.h"
#include "rw-road.h"

/* The dense roads in @window, which meet at shared ends; NULL on an error. Called on several
 * threads. */
typedef GPtrArray *(*RwWindowFunc) (RwBox window, const RwProgress *progress, gpointer data,
                                    GError **error);

/* One tidy road for each line from junction to junction in @area. Windows stay within @bounds. */
GPtrArray *rw_stitch_blocks (RwBox area, RwBox bounds, RwWindowFunc func, gpointer data,
                             const RwProgress *progress, GError **error);
