/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-draft.h"

RwStage *
rw_stage_new (const RwStage *before)
{
  RwStage *self = before ? g_memdup2 (before, sizeof *before) : g_new0 (RwStage, 1);

  self->line = before ? rw_line_copy (before->line) : rw_line_new ();
  self->seeds = before ? rw_line_copy (before->seeds) : rw_line_new ();
  self->anchors = before ? rw_line_copy (before->anchors) : rw_line_new ();
  self->settled = before ? rw_line_copy (before->settled) : rw_line_new ();
  self->trace = NULL;
  return self;
}

void
rw_stage_free (RwStage *self)
{
  rw_line_free (self->line);
  rw_line_free (self->seeds);
  rw_line_free (self->anchors);
  rw_line_free (self->settled);
  rw_trace_free (self->trace);
  g_free (self);
}

void
rw_stage_append (RwStage *self, RwTrace *trace)
{
  double length = rw_line_length (trace->line);

  rw_line_append (self->line, trace->line);
  if (length > 0)
    self->confidence +=
        (trace->confidence - self->confidence) * length / rw_line_length (self->line);
  if (length > 0 && trace->width > 0) {
    self->measured += length;
    self->width += (trace->width - self->width) * length / self->measured;
  }
  if (trace->way != RW_WAY_UNKNOWN)
    self->metres_of[trace->way] += length;
  self->trace = trace;
}

void
rw_stage_settle (RwStage *self)
{
  if (self->line->n < 2)
    return;
  self->settled->n = self->seeds->n = self->anchors->n = 0;
  rw_line_append (self->settled, self->line);
  rw_line_add (self->seeds, rw_line_last (self->line));
  rw_line_add (self->anchors, rw_line_last (self->line));
  g_clear_pointer (&self->trace, rw_trace_free);
}

void
rw_stage_replace (RwStage *self, RwTrace *trace)
{
  self->line->n = 0;
  rw_line_append (self->line, self->settled);
  self->measured = self->width = 0;
  for (int k = 0; k < RW_N_WAY_KINDS; k++)
    self->metres_of[k] = 0;
  rw_stage_append (self, trace);
}

RwWayKind
rw_stage_get_way (const RwStage *self)
{
  RwWayKind most = RW_WAY_STREET;

  for (RwWayKind k = 0; k < RW_N_WAY_KINDS; k++)
    most = self->metres_of[k] > self->metres_of[most] ? k : most;
  return self->metres_of[most] > 0 ? most : RW_WAY_UNKNOWN;
}

gboolean
rw_draft_store (RwProject *project, const RwLine *line, GError **error)
{
  gboolean worth_it = line && line->n >= 2;
  g_autoptr (GVariant) points =
      worth_it ? g_variant_ref_sink (g_variant_new_fixed_array (G_VARIANT_TYPE ("(dd)"), line->p,
                                                                line->n, sizeof *line->p))
               : NULL;
  g_autofree char *text = points ? g_variant_print (points, FALSE) : NULL;

  return rw_project_set (project, RW_SETTING_DRAFT, text, error);
}

RwLine *
rw_draft_load (const RwProject *project)
{
  const char *text = rw_project_get (project, RW_SETTING_DRAFT);
  g_autoptr (GVariant) points =
      text ? g_variant_parse (G_VARIANT_TYPE ("a(dd)"), text, NULL, NULL, NULL) : NULL;
  gsize n = 0;
  const RwPoint *first = points ? g_variant_get_fixed_array (points, &n, sizeof *first) : NULL;

  return n >= 2 ? rw_line_new_from (first, (int) n) : NULL;
}
