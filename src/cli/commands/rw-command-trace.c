/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "grids/rw-filter.h"
#include "learn/rw-adapt.h"
#include "rw-cli.h"
#include "rw-seed-lines.h"
#include "trace/rw-prefetch.h"
#include "trace/rw-trace.h"
#include "workspace/rw-open.h"

/* The scene model is learned in the background, and takes over after this many answers, ready or
 * not, so that the answers do not depend on timing. */
enum {
  ANSWERS_BEFORE_ADAPTING = 3
};

static char *tool_name, *class_name;

typedef struct {
  RwScene *scene;
  RwTracer *tracer;
  RwTransform *to_ground, *from_ground;
  RwTraceRequest request;
  RwPrefetch *prefetch;
  RwProgress learning;
} Server;

/* Returns the adapted scene, or NULL. */
static gpointer
learn (gpointer data)
{
  const Server *server = data;
  g_auto (RwAdaptation) adaptation = { 0 };

  /* Imagery that cannot be read is reported with the request that needs it. */
  rw_adapt (server->scene, server->request.roads, &adaptation, &server->learning, NULL);
  return adaptation.appearance ? rw_scene_new_with (server->scene, adaptation.appearance) : NULL;
}

static void
add_number (JsonBuilder *builder, const char *name, double value)
{
  if (value > 0)
    json_builder_add_double_value (json_builder_set_member_name (builder, name), value);
}

static void
add_properties (JsonBuilder *builder, const Server *server, RwTrace *trace)
{
  add_number (builder, "width", trace->width);
  add_number (builder, "confidence", trace->confidence);
  if (trace->way != RW_WAY_UNKNOWN)
    json_builder_add_string_value (json_builder_set_member_name (builder, "way"),
                                   rw_way_kind_names[trace->way]);
  if (server->request.tool == RW_ORIGIN_TRACK)
    json_builder_add_string_value (json_builder_set_member_name (builder, "stop"),
                                   rw_stop_name (trace->stop));
  if (trace->snake.line) {
    add_number (builder, "sigma0", trace->snake.sigma0);
    add_number (builder, "precision_m",
                rw_quantile (trace->snake.precision, trace->snake.line->n, 0.5));
    add_number (builder, "worst_precision_m",
                rw_quantile (trace->snake.precision, trace->snake.line->n, 1));
  }
}

/* The traced line is in the image's CRS. A vertex on a seed has that seed's own coordinates. */
static RwTrace *
trace_seeds (const Server *server, const RwLine *given, GError **error)
{
  g_autoptr (RwLine) seeds = rw_line_copy (given);
  RwTraceRequest request = server->request;

  rw_transform_points (server->to_ground, seeds->p, seeds->n);
  request.seeds = seeds;
  if (seeds->n)
    rw_prefetch_around (server->prefetch, server->scene, rw_line_last (seeds));
  RwTrace *trace = rw_tracer_trace (server->tracer, server->scene, &request, error);
  for (int i = 0; trace && i < trace->line->n; i++) {
    int seed = rw_line_find (seeds, trace->line->p[i]);
    if (seed >= 0)
      trace->line->p[i] = given->p[seed];
    else
      rw_transform_points (server->from_ground, &trace->line->p[i], 1);
  }
  return trace;
}

static void
answer (const Server *server, const char *text, gsize length)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwLine) seeds = rw_seed_line_parse (text, length, RW_TRACE_MOST_SEEDS, &error);
  g_autoptr (RwTrace) trace = seeds ? trace_seeds (server, seeds, &error) : NULL;
  g_autoptr (JsonBuilder) builder = json_builder_new ();

  rw_seed_line_begin_answer (builder, trace ? trace->line : NULL, NULL);
  if (trace)
    add_properties (builder, server, trace);
  else
    json_builder_add_string_value (json_builder_set_member_name (builder, "error"), error->message);
  rw_cli_print_json (json_builder_end_object (json_builder_end_object (builder)));
}

static void
serve (Server *server)
{
  gboolean adapts = server->request.roads && !rw_cli.no_adapt;
  g_autoptr (RwScene) adapted = NULL;
  GThread *learner = NULL;
  RwSeedInput input = { stdin };
  g_autoptr (GString) text = g_string_new (NULL);
  int answers = 0;

  while (rw_seed_line_read (&input, text)) {
    if (learner && answers == ANSWERS_BEFORE_ADAPTING) {
      adapted = g_thread_join (g_steal_pointer (&learner));
      server->scene = adapted ? adapted : server->scene;
    }
    answer (server, text->str, text->len);
    if (answers++ == 0 && adapts)
      learner = g_thread_new ("rw-learn", learn, server);
  }
  g_cancellable_cancel (server->learning.cancellable);
  if (learner)
    rw_scene_unref (g_thread_join (learner));
}

static gboolean
run (char **operands, GError **error)
{
  RwOrigin tool = rw_names_find (rw_origin_names, tool_name, RW_ORIGIN_SOURCE);
  if (tool != RW_ORIGIN_TRACK && tool != RW_ORIGIN_SNAKE && tool != RW_ORIGIN_WIRE)
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--tool must be track, snake or wire"));

  int class =
      rw_names_find (rw_road_class_names, class_name, class_name ? -1 : RW_ROAD_CLASS_STREET);
  if (class < 0 || (class_name && !(rw_cli.appearance.classic && tool == RW_ORIGIN_TRACK)))
    return rw_fail (
        error, RW_ERROR_USAGE, "%s",
        _ ("--class is lane, street or highway, and is for --tool track with --classic"));

  g_autoptr (RwScene) scene = rw_scene_open (operands[0], &rw_cli.appearance, error);
  if (!scene)
    return FALSE;

  RwImagery *imagery = rw_scene_get_imagery (scene);
  const char *crs = rw_imagery_get_crs (imagery), *ground = rw_imagery_get_ground_crs (imagery);
  g_autoptr (RwProject) project = rw_open_new_project (imagery, rw_cli.old, error);
  g_autoptr (RwTransform) to_ground =
      project ? rw_transform_new (crs, ground, operands[0], error) : NULL;
  g_autoptr (RwTransform) from_ground =
      to_ground ? rw_transform_new (ground, crs, operands[0], error) : NULL;
  if (!from_ground)
    return FALSE;

  g_autoptr (RwTracer) tracer = rw_tracer_new ();
  g_autoptr (GPtrArray) roads =
      rw_map_get_roads (rw_project_get_map (project), rw_imagery_get_bounds (imagery));
  g_autoptr (RwPrefetch) prefetch = rw_prefetch_new ();
  g_autoptr (GCancellable) ended = g_cancellable_new ();
  serve (&(Server){
      .scene = scene,
      .tracer = tracer,
      .to_ground = to_ground,
      .from_ground = from_ground,
      .request = { .tool = tool, .road_class = class, .roads = roads->len ? roads : NULL },
      .prefetch = prefetch,
      .learning = rw_progress_new (ended, NULL, NULL) });
  return TRUE;
}

static const GOptionEntry OPTIONS[] = {
  RW_OPTION ("tool", STRING, &tool_name, N_ ("track, snake or wire"), N_ ("TOOL")),
  RW_OPTION_OLD,
  RW_OPTION_CLASSIC,
  RW_OPTION ("class", STRING, &class_name,
             N_ ("Classic tracker: lane, street (the default) or highway"), N_ ("CLASS")),
  RW_OPTION_NO_ADAPT,
  RW_OPTION_MODEL,
  RW_OPTION_EVIDENCE,
  G_OPTION_ENTRY_NULL,
};

const RwCommand rw_command_trace = {
  .name = "trace",
  .operands = "IMAGE --tool track|snake|wire",
  .fewest = 1,
  .most = 1,
  .summary = N_ ("Answers each GeoJSON line of seeds on standard input with a road."),
  .options = OPTIONS,
  .run = run,
};
