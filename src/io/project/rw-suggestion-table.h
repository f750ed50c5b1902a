/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A project's table of suggestions, one row for each. Private to this folder. */
#pragma once

#include "rw-tables.h"

gboolean rw_suggestion_table_create (GDALDatasetH dataset, const char *crs);
/* Replaces a table of format 1, which can hold no compound, with all its rows and columns. */
gboolean rw_suggestion_table_migrate (GDALDatasetH dataset, const char *crs);
/* With @replaces, the row that it has keeps its values in other programs' columns. */
gboolean rw_suggestion_table_put (OGRLayerH layer, RwNative *native, const RwSuggestion *suggestion,
                                  gboolean replaces);
/* Loads them into the map of @contents. */
void rw_suggestion_table_read (OGRLayerH layer, RwContents *contents);
