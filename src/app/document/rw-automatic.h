/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs extraction, Revise and the learning of a scene model for a document, in the background,
 * while the operator goes on editing. It emits "changed" when one starts or ends, or its preview
 * changes, and "revised" when Revise has its first suggestions. */
#pragma once

#include "rw-document.h"
#include "rw-viewport.h"

#include <cairo.h>

#define RW_TYPE_AUTOMATIC (rw_automatic_get_type ())
G_DECLARE_FINAL_TYPE (RwAutomatic, rw_automatic, RW, AUTOMATIC, GObject)

RwAutomatic *rw_automatic_new (RwDocument *document);

/* Only one of these two runs at a time. */
void rw_automatic_extract (RwAutomatic *self, RwBox area);
void rw_automatic_revise (RwAutomatic *self, RwBox area);
gboolean rw_automatic_is_busy (RwAutomatic *self);

/* The area in hand, and the phase field as it evolves. */
void rw_automatic_draw (RwAutomatic *self, cairo_t *cr, const RwViewport *view);
