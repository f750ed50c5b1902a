/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Extracts block by block, and sews the blocks' roads into one network. */
#pragma once

#include "rw-extract.h"

/* The dense roads in @window, which meet at shared ends; NULL on an error. @scene seeks the kinds
 * of way that were asked for. Called on several threads. */
typedef GPtrArray *(*RwWindowFunc) (RwScene *scene, RwBox window, const RwProgress *progress,
                                    gpointer data, GError **error);

/* One finished road for each line from junction to junction, of the kinds and in the area that
 * @options give. */
GPtrArray *rw_stitch_blocks (RwScene *scene, const RwExtractOptions *options, RwWindowFunc func,
                             gpointer data, const RwProgress *progress, GError **error);
