/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decodes a video file with FFmpeg's libraries. Private to this layer. */
#pragma once

#include "grids/rw-frame.h"
#include "rw-error.h"

typedef struct RwDecoder RwDecoder;

RwDecoder *rw_decoder_open (const char *path, GError **error);
void rw_decoder_free (RwDecoder *self);

/* 0 if the file does not say. */
int rw_decoder_count (const RwDecoder *self);
/* Moves to the next frame, or sets *@ended. A file that ends too soon is an error. */
gboolean rw_decoder_advance (RwDecoder *self, gboolean *ended, GError **error);
/* The present frame, at the size of the first. */
RwFrame *rw_decoder_get_grey (RwDecoder *self);
/* The frame that was last got in grey, or the present one if none was. */
RwPlane *rw_decoder_get_colour (RwDecoder *self);
