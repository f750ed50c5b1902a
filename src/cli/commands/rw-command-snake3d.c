/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "frames/rw-frames.h"
#include "grids/rw-filter.h"
#include "rw-cli.h"
#include "rw-seed-lines.h"

#include <stdio.h>

/* Each seed is followed down its ray to the terrain. */
enum {
  MOST_SEEDS = 1000
};

static char *cameras, *interior, *terrain, *shift;
static double height_bias;
static gboolean plain_weights;

static void
add_number (JsonBuilder *builder, const char *name, double value)
{
  json_builder_add_double_value (json_builder_set_member_name (builder, name), value);
}

static void
add_properties (JsonBuilder *builder, RwSnake3d *snake, const GArray *kept)
{
  g_autofree char *warning = rw_snake3d_warn (snake);

  json_builder_add_int_value (json_builder_set_member_name (builder, "frames"), snake->views_used);
  add_number (builder, "width", snake->width);
  add_number (builder, "sigma0", snake->sigma0);
  add_number (builder, "precision_m", rw_quantile (snake->across, snake->curve.plan->n, 0.5));
  add_number (builder, "height_fixed", rw_snake3d_get_fixed_share (snake));
  if (snake->views_used > 1) {
    json_builder_begin_array (json_builder_set_member_name (builder, "height_precision_m"));
    for (guint i = 0; i < kept->len; i++)
      json_builder_add_double_value (builder, snake->height[g_array_index (kept, int, i)]);
    json_builder_end_array (builder);
  }
  if (warning)
    json_builder_add_string_value (json_builder_set_member_name (builder, "warning"), warning);
}

static void
answer (RwFrames *frames, const char *text, gsize length)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwLine) seeds = rw_seed_line_parse (text, length, MOST_SEEDS, &error);
  g_autoptr (RwSnake3d) snake =
      seeds ? rw_frames_measure (frames, 0, seeds, plain_weights, &error) : NULL;
  g_autoptr (GArray) kept = NULL;
  g_auto (RwSpaceCurve) curve = snake ? rw_snake3d_tidy (snake, &kept) : (RwSpaceCurve){ 0 };
  g_autoptr (JsonBuilder) builder = json_builder_new ();

  rw_seed_line_begin_answer (builder, curve.plan, curve.z);
  if (snake)
    add_properties (builder, snake, kept);
  else
    json_builder_add_string_value (json_builder_set_member_name (builder, "error"), error->message);
  rw_cli_print_json (json_builder_end_object (json_builder_end_object (builder)));
}

static gboolean
parse_shift (RwPoint *point)
{
  char *comma, *end;

  point->x = g_ascii_strtod (shift, &comma);
  if (comma == shift || *comma != ',')
    return FALSE;
  point->y = g_ascii_strtod (comma + 1, &end);
  return end > comma + 1 && !*end && isfinite (point->x + point->y);
}

static gboolean
run (char **operands, GError **error)
{
  RwFrameFiles files = { .frames = (const char *const *) operands,
                         .cameras = cameras,
                         .interior = interior,
                         .terrain = terrain,
                         .bias = { .height = height_bias } };

  if (!terrain)
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--dem must name a terrain model"));
  if (shift && !parse_shift (&files.bias.shift))
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--rpc-shift is two numbers, such as -3,1.5"));

  g_autoptr (RwFrames) frames = rw_frames_open (&files, error);
  RwSeedInput input = { .stream = stdin };
  g_autoptr (GString) text = g_string_new (NULL);
  while (frames && rw_seed_line_read (&input, text))
    answer (frames, text->str, text->len);
  return frames != NULL;
}

static const GOptionEntry OPTIONS[] = {
  RW_OPTION ("cameras", FILENAME, &cameras,
             N_ ("A table of X, Y, Z, omega, phi, kappa, or a reconstruction.json"), N_ ("FILE")),
  RW_OPTION ("interior", FILENAME, &interior, N_ ("For a table: the focal length and distortion"),
             N_ ("FILE")),
  RW_OPTION ("dem", FILENAME, &terrain, N_ ("A terrain model, which may be coarse"), "DEM"),
  RW_OPTION ("rpc-height", DOUBLE, &height_bias, N_ ("Add this to heights for frames with RPCs"),
             N_ ("METRES")),
  RW_OPTION ("rpc-shift", STRING, &shift, N_ ("Add this to the pixels that RPCs give"),
             N_ ("COLUMNS,ROWS")),
  RW_OPTION ("no-robust", NONE, &plain_weights,
             N_ ("Do not reject frames where the road is hidden"), NULL),
  G_OPTION_ENTRY_NULL,
};

const RwCommand rw_command_snake3d = {
  .name = "snake3d",
  .operands = "FRAME… --cameras FILE --dem DEM",
  .fewest = 1,
  .most = G_MAXINT,
  .summary = N_ ("Answers each GeoJSON line of seeds in the first frame with a road in X, Y, Z."),
  .options = OPTIONS,
  .run = run,
};
