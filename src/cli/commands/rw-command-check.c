/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "checks/rw-checks.h"
#include "rw-cli-warnings.h"
#include "rw-cli.h"
#include "workspace/rw-open.h"

/* The id by which the user knows a road: a layer's own, or a project's. */
static gint64
public_id (const RwProject *project, gint64 id)
{
  const RwRoad *road = rw_map_get_road (rw_project_get_map (project), id);
  return rw_project_get_path (project) ? id
                                       : ((const RwOriginal *) rw_project_get_source (project)
                                              ->originals->pdata[road->source - 1])
                                             ->fid;
}

static void
print_finding (JsonBuilder *builder, const RwProject *project, const RwFinding *finding, RwPoint at)
{
  g_autofree char *other =
      finding->other ? g_strdup_printf ("%" G_GINT64_FORMAT, public_id (project, finding->other))
                     : g_strdup ("-");

  if (!rw_cli.json)
    g_print ("%s\t%.12g\t%.12g\t%" G_GINT64_FORMAT "\t%s\n", rw_fault_names[finding->fault], at.x,
             at.y, public_id (project, finding->road), other);
  json_builder_begin_object (builder);
  json_builder_add_string_value (json_builder_set_member_name (builder, "kind"),
                                 rw_fault_names[finding->fault]);
  json_builder_add_double_value (json_builder_set_member_name (builder, "x"), at.x);
  json_builder_add_double_value (json_builder_set_member_name (builder, "y"), at.y);
  json_builder_add_int_value (json_builder_set_member_name (builder, "road"),
                              public_id (project, finding->road));
  if (finding->other)
    json_builder_add_int_value (json_builder_set_member_name (builder, "other"),
                                public_id (project, finding->other));
  json_builder_end_object (builder);
}

static gboolean
run (char **operands, GError **error)
{
  g_autoptr (RwProject) project = rw_open_map (operands[0], error);
  g_autoptr (RwTransform) to_layer =
      project ? rw_transform_new (rw_project_get_ground_crs (project),
                                  rw_project_get_source (project)->crs, operands[0], error)
              : NULL;
  if (!to_layer)
    return FALSE;

  g_autoptr (GPtrArray) roads = rw_map_get_roads (rw_project_get_map (project), RW_BOX_ALL);
  g_autoptr (GArray) findings = g_array_new (FALSE, FALSE, sizeof (RwFinding));
  g_autoptr (JsonBuilder) builder = json_builder_begin_object (json_builder_new ());
  int count = 0;

  for (guint i = 0; i < roads->len; i++)
    rw_check_road (rw_project_get_map (project), roads->pdata[i], findings);
  json_builder_begin_array (json_builder_set_member_name (builder, "findings"));
  for (guint i = 0; i < findings->len; i++) {
    const RwFinding *finding = &g_array_index (findings, RwFinding, i);
    g_autofree char *key = rw_finding_get_key (finding);
    RwPoint at = finding->at;

    if (rw_project_get (project, key))
      continue;
    rw_transform_points (to_layer, &at, 1);
    print_finding (builder, project, finding, at);
    count++;
  }
  if (rw_cli.json)
    rw_cli_print_result (json_builder_end_array (builder));
  else
    g_printerr (ngettext ("%d finding\n", "%d findings\n", count), count);
  return TRUE;
}

static const GOptionEntry OPTIONS[] = { RW_OPTION_JSON, G_OPTION_ENTRY_NULL };

const RwCommand rw_command_check = {
  .name = "check",
  .operands = "PROJECT|MAP",
  .fewest = 1,
  .most = 1,
  .summary = N_ ("Lists faults of topology: kind, x, y, road, other road."),
  .options = OPTIONS,
  .run = run,
};
