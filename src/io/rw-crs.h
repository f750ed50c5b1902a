/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Coordinate reference systems, as WKT strings, and conversions between them.
 *
 * The "ground" CRS is the one that the map and the methods work in: its unit is a true metre near
 * the imagery. NULL is an unknown CRS, and converts to and from any other without change. */
#pragma once

#include "geometry/rw-line.h"
#include "rw-error.h"

#define RW_CRS_WGS84 "EPSG:4326"

/* WKT for what a user types: "EPSG:26986", a PROJ string, WKT or a .prj file. */
char *rw_crs_parse (const char *text, GError **error);
/* The ground CRS for data in @crs around @centre: @crs itself if it is metric and true to scale
 * there, otherwise a transverse Mercator on the same datum. */
char *rw_crs_ground_for (const char *crs, RwPoint centre);
char *rw_crs_get_name (const char *crs);
gboolean rw_crs_is_geographic (const char *crs);
/* Whether it is a projection in metres. */
gboolean rw_crs_is_metric (const char *crs);
gboolean rw_crs_same (const char *a, const char *b);

/* One thread uses a transform. */
typedef struct RwTransform RwTransform;

/* @name is the file that an error blames. */
RwTransform *rw_transform_new (const char *from, const char *to, const char *name, GError **error);
void rw_transform_free (RwTransform *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwTransform, rw_transform_free)

gboolean rw_transform_is_identity (const RwTransform *self);
/* In place. FALSE if any point has no image, which leaves that point not finite. */
gboolean rw_transform_points (RwTransform *self, RwPoint *points, int n);
