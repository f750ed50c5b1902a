/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A line in the making: one stage for each click, so that a click can be taken back. */
#pragma once

#include "project/rw-project.h"
#include "trace/rw-trace.h"

/* The project keeps the latest line here, so that not even an unfinished one is lost. */
#define RW_SETTING_DRAFT "draft"

typedef struct {
  RwLine *line;           /* at least one vertex */
  RwLine *seeds;          /* the clicks so far */
  RwLine *anchors;        /* those of them that lie on roads */
  RwLine *settled;        /* the start of the line, which other tools have drawn; it may be empty */
  gint64 road;            /* that the line reshapes or extends; 0 for a new one */
  gboolean loose;         /* one was made without snapping */
  double measured, width; /* metres: the length that has shown a width, and its mean */
  double confidence;
  double metres_of[RW_N_WAY_KINDS];
  RwTrace *trace; /* what the last click brought, or NULL */
} RwStage;

/* A copy of @before, which may be NULL, without its trace. */
RwStage *rw_stage_new (const RwStage *before);
void rw_stage_free (RwStage *self);

/* Takes @trace, and adds its line and its figures to those that are there. */
void rw_stage_append (RwStage *self, RwTrace *trace);

/* Makes all of its line settled, so that another tool can go on from the end. */
void rw_stage_settle (RwStage *self);
/* As rw_stage_append, in place of what is not settled. */
void rw_stage_replace (RwStage *self, RwTrace *trace);

/* The kind of way that most of it has been traced along, or RW_WAY_UNKNOWN. */
RwWayKind rw_stage_get_way (const RwStage *self);

/* @line may be NULL. */
gboolean rw_draft_store (RwProject *project, const RwLine *line, GError **error);
RwLine *rw_draft_load (const RwProject *project);
