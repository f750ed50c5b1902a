/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finished pieces of a long job, kept in the user's cache so that the job can go on after a crash.
 * A journal that cannot be read or written only costs time, so nothing here fails. */
#pragma once

#include <glib.h>

typedef struct RwJournal RwJournal;

/* @job names it, and must be fit for a file's name. */
RwJournal *rw_journal_open (const char *job);
/* Leaves its file for the next run. */
void rw_journal_free (RwJournal *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwJournal, rw_journal_free)
/* Deletes its file, once the job's result is safe. */
void rw_journal_discard (RwJournal *self);

/* Any threads. A key has no spaces. Only what an earlier run has put can be got. */
GVariant *rw_journal_get (RwJournal *self, const char *key, const char *type);
void rw_journal_put (RwJournal *self, const char *key, GVariant *value);
/* How often rw_journal_get has found something. */
int rw_journal_count_reused (RwJournal *self);

/* A value as one line of text with a checksum, on any machine. It sinks a floating @value. */
char *rw_variant_to_text (GVariant *value);
/* NULL if @text is NULL or damaged. */
GVariant *rw_variant_from_text (const char *text, const char *type);
