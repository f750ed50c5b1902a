#include "rw-process.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <signal.h>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>
#endif

void
rw_process_init (void)
{
  /* In the bare C locale, GLib would print every dash and accent as a question mark. */
  if (!setlocale (LC_ALL, "") || g_str_equal (setlocale (LC_CTYPE, NULL), "C"))
    setlocale (LC_CTYPE, "C.UTF-8");
  bindtextdomain (GETTEXT_PACKAGE, RW_LOCALE_DIR);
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
rw_process_lower_thread (void)
{
#ifdef __linux__ /* elsewhere, all threads have one niceness */
  setpriority (PRIO_PROCESS, gettid (), getpriority (PRIO_PROCESS, getpid ()) + 10);
#endif
}
