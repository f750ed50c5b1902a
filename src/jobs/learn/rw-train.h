/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Trains a model of road evidence from folders of imagery and mapped roads. */
#pragma once

#include "network/rw-training.h"

/* Each of @folders holds image.tif and truth.geojson, or folders that do. @start may be NULL, to
 * begin from random weights. */
RwModel *rw_train_from_folders (char **folders, const RwModel *start, const RwTrainingPlan *plan,
                                const RwProgress *progress, GError **error);
