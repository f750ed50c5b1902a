/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What rw-project.c and rw-loan.c share. */
#pragma once

#include "rw-project.h"
#include "rw-store.h"

struct RwProject {
  RwContents *contents;
  char *path;
  char *last_path; /* the file that it last had, or that it is a copy of */
  RwStore *store;  /* NULL unless changes go to `path` */
  /* While a loan has the store: the keys of the settings that have changed. Otherwise NULL. */
  GHashTable *unwritten;
  gboolean is_freed; /* which waits for the end of the loan */
};

/* Takes @contents, whose map's commits then go to the store, and gives NULL for NULL. */
RwProject *rw_project_new_from_contents (RwContents *contents);
gboolean rw_project_check_writable (const RwProject *self, GError **error);
