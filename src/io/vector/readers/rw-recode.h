/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Brings a layer's text to UTF-8, from the code page that a hint in its name gives (rw-hints.h) or
 * from UTF-16. Private to this layer. */
#pragma once

#include "vector/rw-source.h"

/* The hint as iconv names it, in *@encoding, which is NULL if there is none. */
gboolean rw_recode_get_hint (const char *name, char **encoding, GError **error);

/* The first bytes of a file, less any zeros and byte-order mark: enough to tell its format. It is
 * empty for anything that is not a file. */
char *rw_recode_peek (const char *name);
/* Whether a format that is all text needs rw_recode_load before GDAL can read it. */
gboolean rw_recode_is_needed (const char *name);
/* The whole file in UTF-8, without a byte-order mark. */
GString *rw_recode_load (const char *name, GError **error);

/* Converts the names and values that a driver has passed on as it found them, or else fails: such
 * text would reach the project and the screen as garbage. */
gboolean rw_recode_source (RwSource *source, GError **error);
