/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-process.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum {
  MOST_ARENAS = 32
};

char *
rw_process_find_folder (const char *built, const char *installed)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);

  if (!program)
    return g_strdup (installed);

  /* Programs are built in src/app and src/cli. */
  g_autofree char *build = g_canonicalize_filename ("../../..", program);
  g_autofree char *mark = g_build_filename (build, "meson-info", NULL);
  return g_file_test (mark, G_FILE_TEST_IS_DIR) ? g_build_filename (build, built, NULL)
                                                : g_strdup (installed);
}

void
rw_process_init (void)
{
  g_autofree char *translations = rw_process_find_folder ("po", RW_LOCALE_DIR);

  /* In the bare C locale, GLib would print every dash and accent as a question mark. */
  if (!setlocale (LC_ALL, "") || g_str_equal (setlocale (LC_CTYPE, NULL), "C"))
    setlocale (LC_CTYPE, "C.UTF-8");
  /* Scripts read the figures. SpatiaLite would also do this, from whichever thread first opened a
   * GeoPackage. */
  setlocale (LC_NUMERIC, "C");
  bindtextdomain (GETTEXT_PACKAGE, translations);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);

  /* A file that reaches its size limit is an error to report, not a reason to die. */
  signal (SIGXFSZ, SIG_IGN);

#ifdef __GLIBC__
  /* Tiles of some megabytes come and go all the time. By default each would be mapped afresh,
   * and its page faults would cost as much as the arithmetic on it. */
  mallopt (M_MMAP_THRESHOLD, 32 << 20);
  mallopt (M_TRIM_THRESHOLD, 256 << 20);
  mallopt (M_ARENA_MAX, 1);
#endif
}

void
rw_process_prefer_latency (void)
{
#ifdef __GLIBC__
  /* With one arena the main thread waits whenever a worker frees a county. And the fast bins put
   * off that work, which then falls to the next large allocation. */
  mallopt (M_ARENA_MAX, MOST_ARENAS);
  mallopt (M_MXFAST, 0);
#endif
}

void
rw_process_lower_thread (void)
{
#ifdef __linux__ /* elsewhere, all threads have one niceness */
  setpriority (PRIO_PROCESS, gettid (), getpriority (PRIO_PROCESS, getpid ()) + 10);
#endif
}
