/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Opens, names and exports a document's project, in the background. What fails leaves the
 * document as it was, and is reported through it. */
#pragma once

#include "rw-document.h"
#include "vector/rw-export.h"

/* Set in a project that was made for the demo. */
#define RW_SETTING_DEMO "demo"

/* An opening that waits for the operator to say how one file is to be read. */
typedef struct {
  const char *const *paths;
  int culprit;
  const char *project;
  RwError need;
  const char *cause;
  gboolean replaces_imagery; /* the operator has asked for that */
} RwQuestion;

/* An opening that would change the open project for good, and waits for the operator's word. */
typedef struct {
  const char *text, *detail;
  const char *choices[3]; /* NULL after the last; it may also be cancelled */
  /* Call it once, with an index of @choices or with -1. */
  void (*answer) (gpointer data, int choice);
  gpointer data;
} RwConfirmation;

/* @paths are imagery, layers or a project, in any order. They join the open project if they
 * overlap it; imagery of another place starts a new one. The operator is asked before any imagery
 * is replaced, or a layer is merged with roads that were drawn. @project, if not NULL, is opened,
 * or else created. With @demo, the demo's files are among them. */
void rw_files_open (RwDocument *document, const char *const *paths, const char *project,
                    gboolean demo);

/* The same for imagery that the operator means to take the place of the project's. */
void rw_files_replace_imagery (RwDocument *document, const char *const *paths);
/* The same for layers that are only to be shown. */
void rw_files_add_references (RwDocument *document, const char *const *paths);
/* If no project is open, starts an empty one about @name on the ground of @ground_crs. */
gboolean rw_files_ensure_project (RwDocument *document, const char *name, const char *ground_crs,
                                  GError **error);

/* Gives the project this file, in place of any that is there. */
void rw_files_name (RwDocument *document, const char *path);

/* @crs is what the operator typed; it may be empty. */
void rw_files_export (RwDocument *document, const char *path, const char *crs,
                      RwExportContent content, gboolean overwrite);

/* Closes the project. An unnamed one that holds no work is deleted. */
void rw_files_close (RwDocument *document);
