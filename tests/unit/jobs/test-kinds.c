/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kinds of way in Extract and the tracing tools, through an appearance that is drawn from known
 * axes: a street, a footway 7 m beside it, and a farm track that leaves it. */
#include "appearance/rw-evidence.h"
#include "extract/rw-extract.h"
#include "network/rw-labels.h"
#include "raster/rw-raster-output.h"
#include "support.h"
#include "trace/rw-trace.h"

#define LEFT 500000.0
#define BOTTOM 5600000.0
#define SURE 0.95F

static int computed;

static RwPoint
at (double x, double y)
{
  return rw_point (LEFT + x, BOTTOM + y);
}

static GPtrArray *
only (RwLine *line)
{
  GPtrArray *lines = rw_lines_new ();

  rw_line_translate (line, at (0, 0));
  g_ptr_array_add (lines, line);
  return lines;
}

static RwPlane *
draw_evidence (const RwAppearance *self, RwImagery *imagery, const RwGrid *cells, GError **error)
{
  g_autoptr (GPtrArray) streets = only (LINE (0, 100, 400, 100));
  g_autoptr (GPtrArray) tracks = only (LINE (200, 100, 200, 280));
  g_autoptr (GPtrArray) paths = only (LINE (0, 93, 300, 93));
  g_autoptr (RwPlane) labels = rw_labels_new_for_kinds (
      *cells, (GPtrArray *[RW_N_WAY_LABELS]){
                  [RW_WAY_STREET] = streets, [RW_WAY_TRACK] = tracks, [RW_WAY_PATH] = paths });
  RwPlane *evidence = rw_plane_new (*cells, RW_EVIDENCE_CHANNELS);

  g_atomic_int_inc (&computed);
  for (gsize i = 0; i < rw_grid_cells (cells); i++) {
    const float *label = labels->data + i * RW_LABEL_CHANNELS;
    float *cell = evidence->data + i * RW_EVIDENCE_CHANNELS;

    for (int k = 0; k < RW_HEADINGS; k++)
      cell[RW_EVIDENCE_HEADING + k] = label[RW_LABEL_HEADING + k];
    for (int k = 0; k < RW_N_WAY_KINDS; k++) {
      cell[RW_EVIDENCE_AXIS_OF + k] = SURE * label[RW_LABEL_KINDS + 2 * k + RW_LABEL_AXIS];
      cell[RW_EVIDENCE_NEAR_OF + k] = SURE * label[RW_LABEL_KINDS + 2 * k + RW_LABEL_NEAR];
    }
    cell[RW_EVIDENCE_VALID] = 1;
  }
  return evidence;
}

static RwScene *
new_scene (void)
{
  static const RwAppearanceClass class = { .image_model = RW_IMAGE_MODEL_EVIDENCE,
                                           .compute = draw_evidence };
  g_autoptr (RwAppearance) appearance = rw_appearance_alloc (&class, sizeof *appearance);
  g_autoptr (GPtrArray) none = rw_lines_new ();
  g_autoptr (RwPlane) colour =
      draw_roads (&(Drawing){ .width = 400, .height = 300, .ground = 0.5, .noise = 0.1 }, none);
  g_autofree char *crs = rw_crs_parse ("EPSG:32631", NULL);
  g_autofree char *path = scratch ("image.tif");

  colour->grid.left = LEFT;
  colour->grid.top = BOTTOM + 300;
  g_assert_true (rw_raster_write_colour (colour, FALSE, crs, path, NULL));
  g_autoptr (RwImagery) imagery = rw_imagery_open (path, NULL);
  appearance->has_kinds = TRUE;
  computed = 0;
  return rw_scene_new (imagery, appearance);
}

/* Asserts how many metres of street and of track Extract finds, and that it finds nothing else. */
static void
assert_extracted (RwScene *scene, RwWayKinds kinds, double street, double track)
{
  g_autoptr (GPtrArray) roads =
      rw_extract (scene, &(RwExtractOptions){ .area = RW_BOX_ALL, .kinds = kinds }, NULL, NULL);
  double metres[RW_WAY_UNKNOWN + 1] = { 0 };

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    metres[road->way] += rw_line_length (road->line);
  }
  g_assert_cmpfloat_with_epsilon (metres[RW_WAY_STREET], street, 15);
  g_assert_cmpfloat_with_epsilon (metres[RW_WAY_TRACK], track, 15);
  g_assert_cmpfloat (metres[RW_WAY_SERVICE] + metres[RW_WAY_PATH] + metres[RW_WAY_UNKNOWN], ==, 0);
}

static void
test_extract_finds_the_kinds_asked_for (void)
{
  g_autoptr (RwScene) scene = new_scene ();

  assert_extracted (scene, 0, 400, 0);
  assert_extracted (scene, RW_WAY_BIT (RW_WAY_TRACK), 0, 180);
  assert_extracted (scene, RW_WAY_BIT (RW_WAY_STREET) | RW_WAY_BIT (RW_WAY_TRACK), 400, 180);
  g_assert_cmpint (computed, ==, 1);
}

static void
test_kinds_that_were_rounded_up_stay_a_probability (void)
{
  float cell[RW_EVIDENCE_CHANNELS] = { [RW_EVIDENCE_NEAR_OF + RW_WAY_STREET] = 1,
                                       [RW_EVIDENCE_NEAR_OF + RW_WAY_SERVICE] = 0.004F };

  rw_evidence_select (cell, (const float[RW_N_WAY_KINDS]){ 1, 1, 1, 1 });
  g_assert_cmpfloat (cell[RW_EVIDENCE_NEAR], ==, 1);
}

static void
test_the_tools_follow_the_kind_that_was_clicked (void)
{
  static const struct {
    RwWayKind way;
    RwPoint from, to, end;
  } CASES[] = {
    { .way = RW_WAY_STREET, .from = { 20, 100 }, .to = { 150, 100 }, .end = { 400, 100 } },
    { .way = RW_WAY_PATH, .from = { 20, 93 }, .to = { 150, 93 }, .end = { 300, 93 } },
    { .way = RW_WAY_TRACK, .from = { 200, 130 }, .to = { 200, 170 }, .end = { 200, 280 } }
  };
  g_autoptr (RwScene) scene = new_scene ();
  g_autoptr (RwTracer) tracer = rw_tracer_new ();

  for (guint i = 0; i < G_N_ELEMENTS (CASES); i++)
    for (RwOrigin tool = RW_ORIGIN_TRACK; tool <= RW_ORIGIN_WIRE; tool++) {
      g_autoptr (RwLine) seeds = rw_line_new_from ((RwPoint[]){ CASES[i].from, CASES[i].to }, 2);
      g_autoptr (RwLine) wanted = rw_line_new_from (
          (RwPoint[]){ CASES[i].from, tool == RW_ORIGIN_TRACK ? CASES[i].end : CASES[i].to }, 2);

      rw_line_translate (seeds, at (0, 0));
      rw_line_translate (wanted, at (0, 0));
      g_autoptr (RwTrace) trace =
          rw_tracer_trace (tracer, scene, &(RwTraceRequest){ .tool = tool, .seeds = seeds }, NULL);
      g_assert_cmpint (trace->way, ==, CASES[i].way);
      g_assert_cmpfloat (rms_from (trace->line, wanted), <, 1.5);
      assert_near (rw_line_last (trace->line), rw_line_last (wanted), 10);
    }
  g_assert_cmpint (computed, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/kinds/extract-finds-the-kinds-asked-for",
                   test_extract_finds_the_kinds_asked_for);
  g_test_add_func ("/kinds/the-tools-follow-the-kind-that-was-clicked",
                   test_the_tools_follow_the_kind_that_was_clicked);
  g_test_add_func ("/kinds/kinds-that-were-rounded-up-stay-a-probability",
                   test_kinds_that_were_rounded_up_stay_a_probability);
  return g_test_run ();
}
