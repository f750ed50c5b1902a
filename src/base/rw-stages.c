/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-stages.h"

#include <time.h>

static gssize totals[RW_N_STAGES]; /* microseconds; atomic */
static _Thread_local RwStage current;
static _Thread_local gint64 since;

static gint64
read_clock (clockid_t clock)
{
  struct timespec time;

  clock_gettime (clock, &time);
  return (gint64) time.tv_sec * G_USEC_PER_SEC + time.tv_nsec / 1000;
}

static RwStage
change_to (RwStage stage)
{
  gint64 now = read_clock (CLOCK_THREAD_CPUTIME_ID);
  RwStage before = current;

  g_atomic_pointer_add (&totals[before], now - since);
  current = stage;
  since = now;
  return before;
}

RwStageTimer
rw_stage_begin (RwStage stage)
{
  return (RwStageTimer){ change_to (stage) };
}

void
rw_stage_end (RwStageTimer *self)
{
  change_to (self->outer);
}

void
rw_stages_log (void)
{
  static const char *const names[RW_N_STAGES] = { "other",     "reading",     "evidence",
                                                  "verifying", "phase field", "lines" };
  gint64 rest = read_clock (CLOCK_PROCESS_CPUTIME_ID);

  for (int stage = RW_N_STAGES - 1; stage >= 0; stage--) {
    gint64 spent = stage == RW_STAGE_OTHER ? rest : totals[stage];
    g_debug ("stage %s: %.3f s", names[stage], (double) spent / G_USEC_PER_SEC);
    rest -= spent;
  }
}
