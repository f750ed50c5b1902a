/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-way.h"

#include <glib/gi18n.h>
#include <string.h>

const char *const rw_way_kind_names[] = { "street", "service", "track", "path", NULL };

const char *
rw_way_kind_get_label (RwWayKind kind)
{
  static const char *const labels[] = { NC_ ("kind of way", "Street"),
                                        NC_ ("kind of way", "Service road"),
                                        NC_ ("kind of way", "Track"), NC_ ("kind of way", "Path"),
                                        NC_ ("kind of way", "Road") };

  g_return_val_if_fail (kind <= RW_WAY_UNKNOWN, NULL);
  return g_dpgettext2 (NULL, "kind of way", labels[kind]);
}

RwWayKind
rw_way_kind_from_class (const char *value)
{
  static const char *const classes[RW_N_WAY_KINDS][12] = {
    [RW_WAY_STREET] = { "street", "motorway", "trunk", "primary", "secondary", "tertiary",
                        "unclassified", "residential", "living_street", "busway" },
    [RW_WAY_SERVICE] = { "service", "driveway", "alley", "parking_aisle" },
    [RW_WAY_TRACK] = { "track" },
    [RW_WAY_PATH] = { "path", "footway", "sidewalk", "cycleway", "bridleway", "steps",
                      "pedestrian" },
  };
  g_autofree char *word = g_strstrip (g_ascii_strdown (value ? value : "", -1));

  if (g_str_has_suffix (word, "_link"))
    word[strlen (word) - strlen ("_link")] = '\0';
  for (int kind = 0; kind < RW_N_WAY_KINDS; kind++)
    if (g_strv_contains (classes[kind], word))
      return kind;
  return RW_WAY_UNKNOWN;
}

gboolean
rw_way_kinds_parse (const char *list, RwWayKinds *kinds, GError **error)
{
  g_return_val_if_fail (list && kinds, FALSE);

  g_auto (GStrv) words = g_strsplit (*list ? list : ",", ",", -1);
  *kinds = 0;
  for (char **word = words; *word; word++) {
    int kind = 0;

    g_strstrip (*word);
    while (kind < RW_N_WAY_KINDS && g_ascii_strcasecmp (*word, rw_way_kind_names[kind]) != 0)
      kind++;
    if (kind == RW_N_WAY_KINDS)
      return rw_fail (error, RW_ERROR_USAGE,
                      _ ("“%s” is no kind of way; the kinds are street, service, track and path"),
                      *word);
    *kinds |= RW_WAY_BIT (kind);
  }
  return TRUE;
}
