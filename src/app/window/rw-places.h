/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where the application keeps things: its settings, projects that have no name yet, and
 * the demo. */
#pragma once

#include <gio/gio.h>

/* Borrowed. NULL if the schema is not installed, when nothing is remembered. */
GSettings *rw_settings (void);

/* A free name for a new project about @source, in the user's data folder. */
char *rw_places_new_unnamed (const char *source);
/* Likewise for a folder of files that a project is to use. */
char *rw_places_new_folder (const char *source);
gboolean rw_places_is_unnamed (const char *project);

char *rw_places_get_demo (void);

void rw_places_remember (const char *project);

/* The projects that still exist, the latest first. Every unnamed one is among them. */
GPtrArray *rw_places_get_recent (void);
