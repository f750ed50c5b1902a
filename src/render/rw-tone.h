/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Brightness, contrast and gamma. */
#pragma once

#include <cairo.h>
#include <glib.h>

/* Each runs from -1 to 1, and 0 changes nothing. */
typedef struct {
  double brightness, contrast, gamma;
} RwTone;

/* Changes the opaque pixels of an ARGB image. */
void rw_tone_apply (RwTone self, cairo_surface_t *image);
gboolean rw_tone_is_neutral (RwTone self);
