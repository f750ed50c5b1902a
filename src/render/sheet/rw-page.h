/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A printed sheet at a true scale: imagery, roads by status with their names, a grid, and a margin
 * with the legend and a summary of changes. Lengths on paper are in points. */
#pragma once

#include "project/rw-project.h"
#include "raster/rw-imagery.h"

#include <cairo.h>

#define RW_PAGE_DPI 200.0 /* of imagery */

/* A snapshot of a project, which any one thread can draw. */
typedef struct RwPage RwPage;

/* @imagery may be NULL. A NULL @title names the map's file. An empty @area stands for the imagery,
 * or else the roads. With a @scale of 0, the page takes the largest usual one that shows all of
 * @area; otherwise that is its centre. */
RwPage *rw_page_new (RwProject *project, RwImagery *imagery, const char *title, RwBox area,
                     double scale);
void rw_page_free (RwPage *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwPage, rw_page_free)

/* Borrowed; NULL if it has none. */
RwImagery *rw_page_get_imagery (const RwPage *self);
/* The denominator of the scale on @paper. */
double rw_page_get_scale (const RwPage *self, RwPoint paper);

gboolean rw_page_draw (const RwPage *self, cairo_t *cr, RwPoint paper, GCancellable *cancellable,
                       GError **error);

/* Whether @path ends in .pdf, .svg or .png. */
gboolean rw_page_is_path (const char *path);
/* @paper is a name such as "A3" or "letter", or NULL for A4. It lies the way that fits best. */
gboolean rw_page_write (const RwPage *self, const char *path, const char *paper, gboolean overwrite,
                        GCancellable *cancellable, GError **error);
