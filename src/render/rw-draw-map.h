/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws a map's roads and suggestions. */
#pragma once

#include "rw-map.h"
#include "rw-pens.h"

RwPen rw_pen_for_status (RwStatus status);

/* One-way roads get arrowheads. */
void rw_draw_roads_with (cairo_t *cr, const RwViewport *view, const GPtrArray *roads, RwPen pen);
/* The roads that have a width, at that width. */
void rw_draw_widths (cairo_t *cr, const RwViewport *view, const RwMap *map);

/* Returns how many were in view. */
guint rw_draw_roads (cairo_t *cr, const RwViewport *view, const RwMap *map);

/* The undecided ones. */
void rw_draw_suggestions (cairo_t *cr, const RwViewport *view, const RwMap *map);

/* One suggestion, picked out, with the map before and after it. */
void rw_draw_before_and_after (cairo_t *cr, const RwViewport *view, const RwMap *map,
                               const RwSuggestion *suggestion);

/* The ground on which @suggestion changes something. */
RwBox rw_suggestion_get_focus (const RwSuggestion *suggestion, const RwMap *map);
