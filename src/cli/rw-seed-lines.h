/* Seeds and answers as GeoJSON Features, one to a line. */
#pragma once

#include "rw-error.h"
#include "rw-line.h"

#include <json-glib/json-glib.h>

/* Waits for the next line of standard input that is not blank. FALSE at the end. */
gboolean rw_seed_line_read (GString *text);
/* The coordinates of a Feature's LineString, or of a bare LineString. */
RwLine *rw_seed_line_parse (const char *text, gsize length, GError **error);
/* Opens a Feature with @line, or a null geometry, and leaves @builder inside its properties.
 * @z may be NULL. */
void rw_seed_line_begin_answer (JsonBuilder *builder, const RwLine *line, const double *z);
