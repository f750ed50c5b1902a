/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-symbology.h"

#include <glib/gi18n.h>

static const RwLegendEntry CHANGES[] = { { RW_PEN_OLD, N_ ("As mapped") },
                                         { RW_PEN_ADDED, N_ ("Added") },
                                         { RW_PEN_MOVED, N_ ("Moved") },
                                         { RW_PEN_REMOVED, N_ ("Removed") } };

static const RwLegendEntry VERDICTS[RW_N_VERDICTS] = {
  [RW_VERDICT_NONE] = { RW_PEN_OLD, N_ ("Not yet revised") },
  [RW_VERDICT_CONFIRMED] = { RW_PEN_CONFIRMED, N_ ("Confirmed") },
  [RW_VERDICT_MOVED] = { RW_PEN_MOVED, N_ ("Moved") },
  [RW_VERDICT_GONE] = { RW_PEN_REMOVED, N_ ("Gone") },
  [RW_VERDICT_HIDDEN] = { RW_PEN_HIDDEN, N_ ("Hidden") },
  [RW_VERDICT_NOT_JUDGED] = { RW_PEN_NOT_JUDGED, N_ ("Not judged") },
};

RwPen
rw_pen_for_status (RwStatus status)
{
  static const RwPen pens[RW_N_STATUSES] = {
    [RW_STATUS_UNCHANGED] = RW_PEN_OLD,   [RW_STATUS_EDITED] = RW_PEN_OLD,
    [RW_STATUS_MOVED] = RW_PEN_MOVED,     [RW_STATUS_ADDED] = RW_PEN_ADDED,
    [RW_STATUS_REMOVED] = RW_PEN_REMOVED,
  };
  return pens[status];
}

static RwPen
pen_for_class (const RwSymbology *self, const RwRoad *road)
{
  const char *class = self->class_field >= 0 ? rw_road_get_value (road, self->class_field) : NULL;

  for (int i = 0; class && i < RW_N_CLASS_PENS && self->classes[i]; i++)
    if (g_str_equal (class, self->classes[i]))
      return RW_PEN_CLASS + i;
  return RW_PEN_OLD;
}

RwPen
rw_symbology_get_pen (const RwSymbology *self, const RwRoad *road)
{
  if (self->style == RW_STYLE_CHANGES)
    return rw_pen_for_status (road->status);
  if (road->status == RW_STATUS_REMOVED)
    return self->style == RW_STYLE_VERDICTS ? RW_PEN_REMOVED : RW_N_PENS;
  if (self->style == RW_STYLE_VERDICTS)
    return road->status == RW_STATUS_ADDED ? RW_PEN_ADDED : VERDICTS[road->verdict].pen;
  return self->style == RW_STYLE_CLASSES ? pen_for_class (self, road) : RW_PEN_OLD;
}

static void
add (GArray *legend, RwPen pen, const char *meaning)
{
  g_array_append_vals (legend, &(RwLegendEntry){ pen, meaning }, 1);
}

GArray *
rw_symbology_get_legend (const RwSymbology *self)
{
  g_return_val_if_fail (self != NULL, NULL);

  GArray *legend = g_array_new (FALSE, FALSE, sizeof (RwLegendEntry));
  if (self->style == RW_STYLE_CHANGES) {
    for (guint i = 0; i < G_N_ELEMENTS (CHANGES); i++)
      add (legend, CHANGES[i].pen, _ (CHANGES[i].meaning));
  } else if (self->style == RW_STYLE_VERDICTS) {
    for (int i = 1; i <= RW_N_VERDICTS; i++)
      add (legend, VERDICTS[i % RW_N_VERDICTS].pen, _ (VERDICTS[i % RW_N_VERDICTS].meaning));
    add (legend, RW_PEN_ADDED, _ ("Added"));
  } else if (self->style == RW_STYLE_CLASSES) {
    for (int i = 0; i < RW_N_CLASS_PENS && self->classes[i]; i++)
      add (legend, RW_PEN_CLASS + i, self->classes[i]);
    add (legend, RW_PEN_OLD, _ ("Another class, or none"));
  } else {
    add (legend, RW_PEN_OLD, _ ("Road"));
  }
  return legend;
}
