/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The labelled imagery that a model is trained on, read from files. It comes in sources, each of
 * which was labelled in one way. Some ground of every source is held back, to test on. */
#pragma once

#include "network/rw-example.h"
#include "rw-progress.h"

typedef struct {
  GPtrArray *examples; /* RwExample */
  GPtrArray *names;    /* of the sources, by their number */
  double km2;
} RwCorpus;

typedef enum {
  RW_FOLDER_PLAIN,
  RW_FOLDER_TRACKS,    /* its lines without a class are tracks */
  RW_FOLDER_HELD_BACK, /* all of it is only tested on */
} RwFolderUse;

RwCorpus *rw_corpus_new (void);
void rw_corpus_free (RwCorpus *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwCorpus, rw_corpus_free)

/* Each of these adds one source, and fails if that has no road on its imagery. */

/* @folder holds image.tif and its labels, or folders that do (docs/command-line.md). */
gboolean rw_corpus_add_folder (RwCorpus *self, const char *folder, RwFolderUse use,
                               const RwProgress *progress, GError **error);
/* Any imagery and any layer of roads. Ground far from all its roads is not learned from, as the
 * layer may end before the imagery does. Of large imagery, an even sample is taken. */
gboolean rw_corpus_add_pair (RwCorpus *self, const char *imagery, const char *map,
                             const RwProgress *progress, GError **error);
/* The same for a project's imagery and its roads as they now are. Ground about a suggestion that
 * is still open is not learned from. */
gboolean rw_corpus_add_project (RwCorpus *self, const char *path, const RwProgress *progress,
                                GError **error);
