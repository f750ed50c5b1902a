/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small tables of text as people save them: in UTF-8, UTF-16 or a Windows code page, with any line
 * ends, parted by commas, semicolons, tabs or spaces, and with decimal points or commas. */
#pragma once

#include "rw-error.h"

typedef struct RwTextTable RwTextTable;

/* The text of a small file, as UTF-8. */
char *rw_text_load (const char *path, GError **error);

/* @columns, with NULL after the last, are what the caller needs. Each is a list of regular
 * expressions for a heading in any case, parted by "|" and with the best first; one that starts
 * with "?" may be absent. Whatever stands above the headings is a title. A table without headings
 * has its columns in the given order. @text is valid UTF-8. */
RwTextTable *rw_text_table_parse (const char *text, const char *name, const char *const *columns,
                                  GError **error);
void rw_text_table_free (RwTextTable *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwTextTable, rw_text_table_free)

int rw_text_table_count (const RwTextTable *self);
/* @column counts the caller's columns. NULL for one that is absent. */
const char *rw_text_table_get (const RwTextTable *self, int row, int column);
/* The numbers in @n columns from @first on. */
gboolean rw_text_table_get_numbers (const RwTextTable *self, int row, int first, int n,
                                    double *numbers, GError **error);
