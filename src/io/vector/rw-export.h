/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Exports the revised map, or its changes. A feature that nobody touched leaves as it came,
 * coordinate for coordinate, and so does anything in the old map that is not a line. */
#pragma once

#include "project/rw-project.h"

typedef enum {
  RW_EXPORT_MAP,
  RW_EXPORT_CHANGES,  /* added, moved and removed roads, with their old geometry */
  RW_EXPORT_SURFACES, /* a polygon for each road that has a width */
} RwExportContent;

typedef struct {
  const char *crs; /* NULL for the old map's */
  RwExportContent content;
  gboolean source_fields_only; /* without status, origin and the rest */
  gboolean overwrite;
} RwExportOptions;

/* A snapshot of a project, which any one thread can write while the project goes on changing. */
typedef struct RwExport RwExport;

/* Whether @path names a known format and could be written. */
gboolean rw_export_check_path (const char *path, gboolean overwrite, GError **error);

RwExport *rw_export_new (RwProject *project);
void rw_export_free (RwExport *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwExport, rw_export_free)

/* Adds to @notes, which owns its strings, whatever the format could not hold. */
gboolean rw_export_write (RwExport *self, const char *path, const RwExportOptions *options,
                          GPtrArray *notes, GError **error);
/* The kilometres of road with @status. */
double rw_export_get_kilometres (RwExport *self, RwStatus status);
