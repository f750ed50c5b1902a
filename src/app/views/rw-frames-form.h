/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The form that asks for oriented frames, their cameras and the terrain. It emits "submitted". */
#pragma once

#include "frames/rw-frames.h"

#include <gtk/gtk.h>

#define RW_TYPE_FRAMES_FORM (rw_frames_form_get_type ())
G_DECLARE_FINAL_TYPE (RwFramesForm, rw_frames_form, RW, FRAMES_FORM, GtkGrid)

/* A copy of what it holds, for any thread. */
RwFrameFiles *rw_frames_form_get_files (RwFramesForm *self);
void rw_frame_files_free (RwFrameFiles *self);
