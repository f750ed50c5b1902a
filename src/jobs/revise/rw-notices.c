/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-notices.h"

#include "survey/rw-assessment.h"

#include <glib/gi18n.h>

#define WORTH_SAYING_M 100.0

static char *
explain_refusal (RwCause refusal)
{
  if (refusal == RW_CAUSE_COARSE_PIXELS)
    return g_strdup_printf (_ ("The imagery’s pixels are too coarse to judge roads by, so nothing "
                               "is suggested. They must be %g m or finer."),
                            RW_COARSEST_PIXEL_M);
  if (refusal == RW_CAUSE_UNKNOWN_DATUM)
    return g_strdup (_ ("The change of datum between the map and the imagery is unknown, and the "
                        "two do not fit, so nothing is suggested. Give the map its true coordinate "
                        "system."));
  return g_strdup (_ ("Hardly any of the map’s roads show where they are mapped, so nothing is "
                      "suggested. The map seems to lie far off the imagery: check the coordinate "
                      "systems of both."));
}

GStrv
rw_notices_list (const RwSummary *summary)
{
  GPtrArray *notices = g_ptr_array_new ();
  const double *metres = summary->causes;

  if (summary->refusal != RW_CAUSE_NONE)
    g_ptr_array_add (notices, explain_refusal (summary->refusal));
  if (metres[RW_CAUSE_CLOUD] >= WORTH_SAYING_M)
    g_ptr_array_add (notices,
                     g_strdup_printf (_ ("Cloud hides %.2f km of road, which is left as it is."),
                                      metres[RW_CAUSE_CLOUD] / 1000));
  if (metres[RW_CAUSE_NO_DATA] >= WORTH_SAYING_M)
    g_ptr_array_add (notices, g_strdup_printf (_ ("The imagery has fill or no data along %.2f km "
                                                  "of road, which is left as it is."),
                                               metres[RW_CAUSE_NO_DATA] / 1000));
  g_ptr_array_add (notices, NULL);
  return (GStrv) g_ptr_array_free (notices, FALSE);
}
