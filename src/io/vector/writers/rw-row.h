/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the writers of this folder are given, and how they report. Private to this layer. */
#pragma once

#include "rw-road.h"

#define RW_NO_FID G_MININT64

typedef struct {
  RwRoad *road;      /* for its attributes */
  GBytes *wkb;       /* in the source's CRS; may be NULL */
  gint64 source_fid; /* the old feature's id; RW_NO_FID for a new road */
  gboolean keeps_fid;
} RwRow;

/* Adds a sentence to an array of what an export could not hold. */
#define RW_NOTE(notes, ...) g_ptr_array_add (notes, g_strdup_printf (__VA_ARGS__))
