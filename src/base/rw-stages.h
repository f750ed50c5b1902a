/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Adds up the processor time that each stage of Revise takes, on all threads, for the benchmark.
 *
 *   g_auto (RwStageTimer) timer = rw_stage_begin (RW_STAGE_READING);
 *
 * Time in a stage that runs inside another counts for the inner one alone. */
#pragma once

#include <glib.h>

typedef enum {
  RW_STAGE_OTHER,
  RW_STAGE_READING,
  RW_STAGE_EVIDENCE,
  RW_STAGE_VERIFYING,
  RW_STAGE_PHASE_FIELD,
  RW_STAGE_LINES,
  RW_N_STAGES
} RwStage;

typedef struct {
  RwStage outer;
} RwStageTimer;

G_GNUC_WARN_UNUSED_RESULT RwStageTimer rw_stage_begin (RwStage stage);
void rw_stage_end (RwStageTimer *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwStageTimer, rw_stage_end)

/* Logs each stage's seconds so far; G_MESSAGES_DEBUG=all shows them. */
void rw_stages_log (void);
