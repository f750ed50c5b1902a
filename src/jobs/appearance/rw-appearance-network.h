/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The appearance that a trained network gives. Only what trains or adapts a model needs this
 * header. */
#pragma once

#include "network/rw-model.h"
#include "rw-appearance.h"

/* The model that ships with the program. Borrowed. */
RwModel *rw_starter_model (void);
RwModel *rw_model_load (const char *path, GError **error);

RwAppearance *rw_appearance_new_for_model (RwModel *model);
RwAppearance *rw_appearance_open_network (const char *path, GError **error);
/* Borrowed; NULL if @self is no network. */
RwModel *rw_appearance_get_model (const RwAppearance *self);
