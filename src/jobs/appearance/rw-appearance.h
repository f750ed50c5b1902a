/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a road looks like. The papers' grey levels, the network and a user's raster all stand behind
 * this one interface, and a scene (rw-scene.h) applies it to imagery.
 * An appearance is a counted reference that never changes, so any thread may use it. */
#pragma once

#include "raster/rw-imagery.h"

/* What a method reads. Each job has a table with its variant for each of these. */
typedef enum {
  RW_IMAGE_MODEL_EVIDENCE, /* probabilities, with the channels of rw-evidence.h */
  RW_IMAGE_MODEL_GREY,     /* grey levels, as each paper has it */
  RW_N_IMAGE_MODELS,
} RwImageModel;

typedef struct RwAppearance RwAppearance;

typedef struct {
  RwImageModel image_model;
  /* The evidence over @cells, which are RW_MODEL_CELL_M wide. Called on several threads. */
  RwPlane *(*compute) (const RwAppearance *self, RwImagery *imagery, const RwGrid *cells,
                       GError **error);
  /* A new string that is the same for two appearances only if they give the same evidence. */
  char *(*digest) (const RwAppearance *self);
  /* What a project keeps of it (rw_appearance_new_from_bytes). NULL if it keeps nothing. */
  GBytes *(*to_bytes) (const RwAppearance *self);
  void (*clear) (RwAppearance *self); /* or NULL */
} RwAppearanceClass;

struct RwAppearance {
  const RwAppearanceClass *class;
  gboolean has_kinds; /* it tells the kinds of way apart, and recognises cover */
  const char *path;   /* of the raster that it reads, or NULL */
};

/* What the user has asked for. With nothing set, it is the starter model. */
typedef struct {
  gboolean classic;
  const char *model_path;
  const char *evidence_path; /* a raster of road probabilities */
} RwAppearanceChoice;

/* The one place that chooses. @choice may be NULL. */
RwAppearance *rw_appearance_choose (const RwAppearanceChoice *choice, RwImagery *imagery,
                                    GError **error);
/* The papers' own image models. Borrowed. */
RwAppearance *rw_appearance_get_grey (void);
/* The network that ships with the program. Borrowed. */
RwAppearance *rw_appearance_get_starter (void);

/* Another model's road probabilities over @imagery, in any CRS, from 0 to 1 or from 0 to 255. */
RwAppearance *rw_appearance_open_raster (const char *path, const RwImagery *imagery,
                                         GError **error);
/* A network from the bytes of its model file. @name is what an error calls it. */
RwAppearance *rw_appearance_new_from_bytes (GBytes *bytes, const char *name, GError **error);
/* NULL for any other appearance than a network. */
GBytes *rw_appearance_to_bytes (const RwAppearance *self);
char *rw_appearance_digest (const RwAppearance *self);

/* For the kinds of appearance: a zeroed struct of @size that begins with an RwAppearance. */
gpointer rw_appearance_alloc (const RwAppearanceClass *class, gsize size);
RwAppearance *rw_appearance_ref (RwAppearance *self);
void rw_appearance_unref (RwAppearance *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwAppearance, rw_appearance_unref)
