/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What both programs do first. */
#pragma once

/* Sets up the locale, the translations and the allocator. Call it before any thread starts. */
void rw_process_init (void);
/* After that, and before any thread starts: spends some memory so that threads wait less. */
void rw_process_prefer_latency (void);
/* Lets the calling thread, and those that it starts, give way to all others from now on. */
void rw_process_lower_thread (void);

/* Where the program's own files are: @built, counted from the build folder, if the program runs
 * from there, and otherwise @installed. */
char *rw_process_find_folder (const char *built, const char *installed);
