/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The editing operations. Each acts on the selection, as one step of undo. The menu, the context
 * menu, the search and the shortcuts window are all made from this table. */
#pragma once

#include "document/rw-editor.h"

/* One line for each, in the order of the menus. A file in this folder defines rw_operation_NAME,
 * and its action is win.NAME. */
#define RW_OPERATIONS(OPERATION)                                                                   \
  OPERATION (split)                                                                                \
  OPERATION (combine)                                                                              \
  OPERATION (reverse)                                                                              \
  OPERATION (disconnect)                                                                           \
  OPERATION (straighten)                                                                           \
  OPERATION (arc)                                                                                  \
  OPERATION (circle)                                                                               \
  OPERATION (smooth)                                                                               \
  OPERATION (simplify)                                                                             \
  OPERATION (copy)                                                                                 \
  OPERATION (continue)                                                                             \
  OPERATION (delete)

typedef struct {
  const char *name;
  const char *label;      /* to be translated */
  const char *key;        /* as for gtk_accelerator_parse; or NULL */
  const char *advice;     /* to be translated: what to do first, if it does not apply */
  gboolean is_shape;      /* it is listed with those that redraw a line */
  gboolean is_canvas_key; /* its key counts only while the canvas has the focus */
  gboolean keeps_tool;    /* the others take up the Select tool */
  gboolean (*applies) (const RwEditor *editor);
  void (*edit) (const RwEditor *editor);
} RwOperation;

#define RW_OPERATION_DECLARATION(name) extern const RwOperation rw_operation_##name;
RW_OPERATIONS (RW_OPERATION_DECLARATION)
#undef RW_OPERATION_DECLARATION

/* NULL after the last. */
extern const RwOperation *const rw_operations[];

/* Makes the edit if it applies, and otherwise gives its advice. */
void rw_operation_run (const RwOperation *self, const RwEditor *editor);

/* For `applies`: whether roads are selected, and on show. */
gboolean rw_operation_has_roads (const RwEditor *editor);

/* For `edit`: calls @change on each selected road, as one step called @label. If it returns FALSE
 * for any, nothing changes and the operator is told @refusal. Both texts are translated. */
void rw_operation_edit_each (const RwEditor *editor, gboolean (*change) (RwMap *map, gint64 id),
                             const char *label, const char *refusal);
