/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How lines, handles and labels look. Every pen has a casing, so that it reads on any imagery, and
 * pens that mean different things differ in width or pattern as well as in colour. */
#pragma once

#include "geometry/rw-line.h"
#include "rw-viewport.h"

#include <cairo.h>

enum {
  RW_N_CLASS_PENS = 10
};

typedef enum {
  RW_PEN_OLD,
  RW_PEN_ADDED,
  RW_PEN_MOVED,
  RW_PEN_REMOVED,
  RW_PEN_SUGGESTED,
  RW_PEN_CONDEMNED, /* a road that a suggestion would remove, or move away from here */
  RW_PEN_REFERENCE,
  RW_PEN_SELECTED, /* for outlines; as a line, a halo to go under another pen */
  RW_PEN_DRAFT,
  RW_PEN_GUIDE, /* what follows the pointer */
  RW_PEN_CONFIRMED,
  RW_PEN_HIDDEN,
  RW_PEN_NOT_JUDGED,
  RW_PEN_FLAGGED,
  RW_PEN_CLASS, /* the first of RW_N_CLASS_PENS */
  RW_N_PENS = RW_PEN_CLASS + RW_N_CLASS_PENS,
} RwPen;

typedef enum {
  RW_MARK_VERTEX,
  RW_MARK_JUNCTION,
  RW_MARK_ACTIVE,
  RW_MARK_MIDDLE, /* of a segment */
  RW_MARK_SEED,
  RW_MARK_SNAP,
  RW_MARK_FAULT,
} RwMark;

/* Lets lines be drawn straight into the pixels of @cr's image surface, which is much faster. @cr
 * must have no clip and no transformation. */
void rw_draw_allow_direct (cairo_t *cr);

/* What is drawn between these two, which get the same @opacity, is laid on as one layer. */
void rw_draw_begin_opacity (cairo_t *cr, double opacity);
void rw_draw_end_opacity (cairo_t *cr, double opacity);

void rw_draw_lines (cairo_t *cr, const RwViewport *view, const GPtrArray *lines, RwPen pen);
void rw_draw_line (cairo_t *cr, const RwViewport *view, const RwLine *line, RwPen pen);
/* A thin line round each of @lines, which leaves a strip at least @width metres wide to be seen.
 * It picks them out without covering the road or looking like one. */
void rw_draw_outlines (cairo_t *cr, const RwViewport *view, const GPtrArray *lines, double width,
                       RwPen pen);
/* Arrowheads along @line, the way that it runs. */
void rw_draw_direction (cairo_t *cr, const RwViewport *view, const RwLine *line, RwPen pen);
/* An opaque strip, @width metres wide. */
void rw_draw_surface (cairo_t *cr, const RwViewport *view, const RwLine *line, double width);
void rw_draw_box (cairo_t *cr, const RwViewport *view, RwBox box);
void rw_draw_arrow (cairo_t *cr, const RwViewport *view, RwPoint from, RwPoint to);
void rw_draw_mark (cairo_t *cr, const RwViewport *view, RwPoint ground, RwMark mark);

/* A band that reaches @reach[i] metres to either side of each vertex. */
void rw_draw_band (cairo_t *cr, const RwViewport *view, const RwLine *line, const double *reach);

/* Text on a dark plate, with its lower left corner at @screen if that keeps it in the view. */
void rw_draw_label (cairo_t *cr, const RwViewport *view, RwPoint screen, const char *text);

/* The largest of 1, 2 or 5 times a power of ten that is at most @most. */
double rw_round_length (double most);
/* Such a length as a scale bar is labelled: "500 m", "2 km". */
char *rw_format_round_length (double metres);
void rw_draw_scale_bar (cairo_t *cr, const RwViewport *view);
