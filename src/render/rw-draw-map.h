/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws a map's roads and suggestions. */
#pragma once

#include "rw-map.h"
#include "rw-symbology.h"

/* One-way roads get arrowheads. */
void rw_draw_roads_with (cairo_t *cr, const RwViewport *view, const GPtrArray *roads, RwPen pen);
/* The roads that have a width, at that width. */
void rw_draw_widths (cairo_t *cr, const RwViewport *view, const RwMap *map);

/* Returns how many were in view. With NULL for @symbology, the pens show the changes. */
guint rw_draw_roads (cairo_t *cr, const RwViewport *view, const RwMap *map,
                     const RwSymbology *symbology);
/* Arrowheads that show which way each line runs, where there is room for them. */
void rw_draw_directions (cairo_t *cr, const RwViewport *view, const RwMap *map,
                         const RwSymbology *symbology);

/* The flagged ones, and the undecided ones in the @groups whose bits are set. */
void rw_draw_suggestions (cairo_t *cr, const RwViewport *view, const RwMap *map, guint groups);

/* One suggestion, picked out, with the map before and after it. */
void rw_draw_before_and_after (cairo_t *cr, const RwViewport *view, const RwMap *map,
                               const RwSuggestion *suggestion);

/* The ground on which @suggestion changes something. */
RwBox rw_suggestion_get_focus (const RwSuggestion *suggestion, const RwMap *map);
