/* SPDX-License-Identifier: GPL-3.0-or-later */
/* OpenStreetMap's tags in one field, as GDAL keeps them: "key"=>"value","key"=>"value". */
#pragma once

#include <glib.h>

#define RW_OSM_OTHER_TAGS "other_tags"

void rw_osm_tags_append (GString *tags, const char *key, const char *value);
/* Keys and values in turn, or NULL if @tags is not in that form. */
GStrv rw_osm_tags_parse (const char *tags);
