/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-verdict.h"

#include <glib/gi18n.h>

const char *const rw_verdict_names[RW_N_VERDICTS + 1] = { "none", "confirmed", "moved",
                                                          "gone", "hidden",    "not-judged" };

const char *const rw_cause_names[RW_N_CAUSES + 1] = {
  [RW_CAUSE_NONE] = "none",
  [RW_CAUSE_CANOPY] = "canopy",
  [RW_CAUSE_SHADOW] = "shadow",
  [RW_CAUSE_CLOUD] = "cloud",
  [RW_CAUSE_NO_DATA] = "no-data",
  [RW_CAUSE_BRIDGE_OR_TUNNEL] = "bridge-or-tunnel",
  [RW_CAUSE_TOO_FAINT] = "too-narrow-or-faint",
  [RW_CAUSE_COARSE_PIXELS] = "coarse-pixels",
  [RW_CAUSE_UNKNOWN_DATUM] = "unknown-datum",
  [RW_CAUSE_MAP_FAR_OFF] = "map-far-off",
  [RW_CAUSE_OUTSIDE_AREA] = "outside-area",
  [RW_CAUSE_TOO_SHORT] = "too-short",
  [RW_CAUSE_NONE_CONFIRMED_NEARBY] = "none-confirmed-nearby",
  [RW_CAUSE_AMBIGUOUS_NEIGHBOUR] = "ambiguous-neighbour",
};

const char *
rw_verdict_get_label (RwVerdict verdict)
{
  static const char *const labels[RW_N_VERDICTS] = {
    N_ ("not revised"), N_ ("confirmed"), N_ ("moved"),
    N_ ("gone"),        N_ ("hidden"),    N_ ("not judged"),
  };

  g_return_val_if_fail (verdict < RW_N_VERDICTS, NULL);
  return _ (labels[verdict]);
}

const char *
rw_cause_get_label (RwCause cause)
{
  static const char *const labels[RW_N_CAUSES] = {
    [RW_CAUSE_CANOPY] = N_ ("tree canopy"),
    [RW_CAUSE_SHADOW] = N_ ("shadow"),
    [RW_CAUSE_CLOUD] = N_ ("cloud"),
    [RW_CAUSE_NO_DATA] = N_ ("the imagery has no data there"),
    [RW_CAUSE_BRIDGE_OR_TUNNEL] = N_ ("a bridge or a tunnel"),
    [RW_CAUSE_TOO_FAINT] = N_ ("too narrow or too faint for this imagery"),
    [RW_CAUSE_COARSE_PIXELS] = N_ ("the pixels are too coarse"),
    [RW_CAUSE_UNKNOWN_DATUM] = N_ ("the datum is unknown"),
    [RW_CAUSE_MAP_FAR_OFF] = N_ ("the map lies far off the imagery"),
    [RW_CAUSE_OUTSIDE_AREA] = N_ ("outside the area"),
    [RW_CAUSE_TOO_SHORT] = N_ ("too short"),
    [RW_CAUSE_NONE_CONFIRMED_NEARBY] = N_ ("no road like it was confirmed nearby"),
    [RW_CAUSE_AMBIGUOUS_NEIGHBOUR] = N_ ("it cannot be told from a road beside it"),
  };

  g_return_val_if_fail (cause < RW_N_CAUSES, NULL);
  return cause == RW_CAUSE_NONE ? "" : _ (labels[cause]);
}

char *
rw_verdict_describe (RwVerdict verdict, RwCause cause)
{
  if (cause == RW_CAUSE_NONE)
    return g_strdup (rw_verdict_get_label (verdict));
  /* Translators: a verdict and its cause, such as "hidden: tree canopy". */
  return g_strdup_printf (_ ("%s: %s"), rw_verdict_get_label (verdict), rw_cause_get_label (cause));
}
