/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the ways of OpenStreetMap's XML and of Overpass's JSON. GDAL's driver is made for extracts
 * of the planet: it needs sorted, positive ids and separate nodes, reads deleted ways, and drops
 * some tags. Editors and Overpass write none of that. Private to this layer. */
#pragma once

#include "vector/rw-source.h"

/* Whether a file that begins with @start (rw_recode_peek) is one of the two. */
gboolean rw_osm_is (const char *start);
/* @text is UTF-8. With @roads_only the other ways are left out; without it, a closed way that
 * stands for an area is a polygon. */
RwSource *rw_osm_parse (const GString *text, const char *name, gboolean roads_only, GError **error);
