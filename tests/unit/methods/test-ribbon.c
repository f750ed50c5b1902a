/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "grids/rw-colour.h"
#include "ribbon/rw-ribbon-roads.h"
#include "ribbon/rw-ribbon.h"
#include "ribbon/rw-steger.h"
#include "support.h"

static const Drawing PLAIN = {
  .width = 400, .height = 160, .road_width = 7, .ground = 0.45, .road = 0.75, .noise = 0.02
};

static void
test_steger_is_within_a_tenth_of_a_cell (void)
{
  g_autoptr (RwLine) axis = wave (-10, 410, 80, 25, 260);
  g_autoptr (GPtrArray) axes = g_ptr_array_new ();

  g_ptr_array_add (axes, axis);
  g_autoptr (RwPlane) plane = rw_plane_new_distance ((RwGrid){ 0, 160, 2, 200, 80 }, axes, 30);

  for (gsize i = 0; i < rw_grid_cells (&plane->grid); i++)
    plane->data[i] = expf (-plane->data[i] * plane->data[i] / 18);
  g_autoptr (GPtrArray) bright = rw_steger_find (plane, &(RwStegerOptions){ 1.5, 1, 0.1, 0.25 });
  g_autoptr (GPtrArray) dark = rw_steger_find (plane, &(RwStegerOptions){ 1.5, -1, 0.1, 0.25 });
  g_assert_cmpuint (bright->len, ==, 1);
  g_assert_cmpuint (dark->len, ==, 0);
  g_assert_cmpfloat (rw_line_length (bright->pdata[0]), >, 410);
  g_assert_cmpfloat (rms_from (bright->pdata[0], axis), <, 0.2);
}

static void
test_widths_are_within_half_a_pixel (void)
{
  static const double widths[] = { 3.5, 5.3, 8, 12.6, 18 };
  g_autoptr (RwLine) axis = wave (-10, 410, 80, 25, 260);
  g_autoptr (RwLine) rough = wave (20, 380, 81, 25, 260);

  for (guint k = 0; k < 2 * G_N_ELEMENTS (widths); k++) {
    Drawing drawing = PLAIN;
    drawing.road_width = widths[k / 2];
    drawing.road = k % 2 ? 0.2 : 0.75;
    drawing.noise = 0.05;
    g_autoptr (RwMosaic) grey = draw_grey_road (&drawing, axis);
    g_auto (RwProbe) probe = rw_probe_new (grey);
    g_auto (RwRibbon) ribbon = rw_ribbon_grow (&probe, rough, 0);
    double width = rw_ribbon_get_width (&ribbon, 0, ribbon.centre->n - 1);

    g_test_message ("%.1f px: %.2f, axis RMS %.2f", drawing.road_width, width,
                    rms_from (ribbon.centre, axis));
    g_assert_cmpint (ribbon.polarity, ==, k % 2 ? -1 : 1);
    g_assert_cmpfloat_with_epsilon (width, drawing.road_width, 0.5);
    g_assert_cmpfloat (rms_from (ribbon.centre, axis), <, 0.3);
  }
}

/* Returns the metres that are found. *@salient gets those before gaps are closed. */
static double
extract (const Drawing *drawing, const RwLine *axis, RwContext context, double *salient)
{
  g_autoptr (RwMosaic) grey = draw_grey_road (drawing, axis);
  g_auto (RwProbe) probe = rw_probe_new (grey);
  g_autoptr (RwPlane) regions = rw_plane_new ((RwGrid){ 0, 400, 400, 1, 1 }, 1);
  RwRibbonScene scene = { .window = { 0, 0, drawing->width, drawing->height },
                          .grey = &probe,
                          .fine = &probe,
                          .regions = regions };
  double metres[2] = { 0, 0 };

  regions->data[0] = context;
  g_autoptr (GPtrArray) roads = rw_ribbon_find_salient (&scene, NULL, NULL);
  for (int pass = 0; pass < 2; pass++) {
    if (pass)
      rw_ribbon_close_gaps (&scene, roads);
    for (guint i = 0; i < roads->len; i++) {
      const RwLine *line = ((const RwRibbonRoad *) roads->pdata[i])->line;
      g_assert_cmpfloat (rms_from (line, axis), <, 1.5);
      metres[pass] += rw_line_length (line);
    }
  }
  *salient = metres[0];
  return metres[1];
}

static void
test_crowns_explain_a_gap_in_a_forest (void)
{
  g_autoptr (RwLine) axis = wave (-10, 410, 80, 12, 400);
  g_autoptr (RwLine) trees = rw_line_new ();
  Drawing drawing = PLAIN;
  double salient;

  for (int i = 0; i < 5; i++)
    rw_line_add (trees, rw_add (axis->p[94 + 6 * i], rw_point (0, i % 2 ? 5 : -5)));
  drawing.trees = trees;
  drawing.tree_radius = 11;
  drawing.roofs = &(RwLine){ (RwPoint[]){ { 100, 30 }, { 300, 130 } }, 2, 0 };
  drawing.roof_side = 12;
  g_assert_cmpfloat (extract (&drawing, axis, RW_CONTEXT_FOREST, &salient), >, 385);
  g_assert_cmpfloat (salient, <, 360);

  drawing.trees = NULL;
  drawing.roofs = trees; /* the same gap, which nothing explains */
  drawing.roof_side = 26;
  double under_roofs = extract (&drawing, axis, RW_CONTEXT_FOREST, &salient);
  g_assert_cmpfloat (under_roofs, <, 360);
}

static void
test_regions_follow_from_texture (void)
{
  g_autoptr (RwPlane) grey = rw_plane_new ((RwGrid){ 0, 100, 1, 600, 100 }, RW_GREY_CHANNELS);

  for (int y = 0; y < 100; y++)
    for (int x = 0; x < 600; x++) {
      float *cell = rw_plane_at (grey, x, y);
      cell[RW_GREY_SMOOTH] = x < 200 || x >= 400 ? 0.5F : 0.25F;
      cell[RW_GREY] =
          cell[RW_GREY_SMOOTH] + (x < 200   ? 0
                                  : x < 400 ? 0.08F * sinf ((float) (x * y))
                                            : 0.35F * (float) (x % 16 < 9 && y % 16 < 9));
    }
  g_autoptr (RwPlane) regions = rw_context_classify (grey);
  for (RwContext context = RW_CONTEXT_OPEN; context < RW_N_CONTEXTS; context++)
    g_assert_cmpint (rw_context_at (regions, rw_point (100 + 200 * context, 50)), ==, context);
}

static void
add_straight (GPtrArray *roads, double y, double width)
{
  g_autoptr (RwLine) line = LINE (0, y, 200, y);
  rw_ribbon_roads_add (roads, rw_line_resample (line, RW_RIBBON_SPACING_M), width, 1);
}

static void
test_sidewalks_and_furrows_go_and_carriageways_stay (void)
{
  g_autoptr (GPtrArray) roads = rw_ribbon_roads_new ();

  add_straight (roads, 0, 9);
  add_straight (roads, 200, 8);
  add_straight (roads, 214, 8);
  add_straight (roads, 8, 2.5);
  for (int i = 0; i < 5; i++)
    add_straight (roads, 100 + 9 * i, 4);
  rw_ribbon_drop_parallels (roads);
  g_assert_cmpuint (roads->len, ==, 3);
  for (guint i = 0; i < roads->len; i++)
    g_assert_cmpfloat (((const RwRibbonRoad *) roads->pdata[i])->width, >=, 8);
}

static void
test_a_driveway_opens_one_side (void)
{
  g_autoptr (RwLine) axis = LINE (-10, 80, 410, 80);
  Drawing drawing = PLAIN;

  drawing.roofs = &(RwLine){ (RwPoint[]){ { 100, 88 }, { 300, 88 }, { 300, 72 } }, 3, 0 };
  drawing.roof_side = 10;
  g_autoptr (RwMosaic) grey = draw_grey_road (&drawing, axis);
  g_auto (RwProbe) probe = rw_probe_new (grey);
  for (int x = 100; x <= 300; x += 100) /* a driveway, plain road, and a yard on both sides */
    g_assert_cmpint (rw_context_has_driveway (&probe, rw_point (x, 80), rw_point (1, 0), 7), ==,
                     x == 100);
}

/* A road as dark as a shadow is found only where the old map has it; a mapped line on a field is
 * not. */
static void
test_the_old_map_proposes_and_the_imagery_decides (void)
{
  g_autoptr (RwLine) axis = wave (-10, 410, 110, 12, 400);
  g_autoptr (GPtrArray) old = rw_lines_new ();
  Drawing drawing = PLAIN;

  drawing.road = 0.2;
  g_ptr_array_add (old, wave (-10, 410, 112, 12, 400));
  g_ptr_array_add (old, LINE (20, 40, 380, 30));
  g_autoptr (RwMosaic) grey = draw_grey_road (&drawing, axis);
  g_auto (RwProbe) probe = rw_probe_new (grey);
  g_autoptr (RwPlane) regions = rw_plane_new ((RwGrid){ 0, 400, 400, 1, 1 }, 1);
  RwRibbonScene scene = {
    .window = { 0, 0, 400, 160 }, .grey = &probe, .fine = &probe, .regions = regions
  };
  g_autoptr (GPtrArray) alone = rw_ribbon_find_salient (&scene, NULL, NULL);

  scene.old_roads = old;
  g_autoptr (GPtrArray) led = rw_ribbon_find_salient (&scene, NULL, NULL);
  g_assert_cmpuint (alone->len, ==, 0);
  g_assert_cmpuint (led->len, ==, 1);
  g_assert_cmpfloat (rms_from (((const RwRibbonRoad *) led->pdata[0])->line, axis), <, 0.3);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/ribbon/steger-is-within-a-tenth-of-a-cell",
                   test_steger_is_within_a_tenth_of_a_cell);
  g_test_add_func ("/ribbon/widths-are-within-half-a-pixel", test_widths_are_within_half_a_pixel);
  g_test_add_func ("/ribbon/crowns-explain-a-gap-in-a-forest",
                   test_crowns_explain_a_gap_in_a_forest);
  g_test_add_func ("/ribbon/regions-follow-from-texture", test_regions_follow_from_texture);
  g_test_add_func ("/ribbon/sidewalks-and-furrows-go-and-carriageways-stay",
                   test_sidewalks_and_furrows_go_and_carriageways_stay);
  g_test_add_func ("/ribbon/a-driveway-opens-one-side", test_a_driveway_opens_one_side);
  g_test_add_func ("/ribbon/the-old-map-proposes-and-the-imagery-decides",
                   test_the_old_map_proposes_and_the_imagery_decides);
  return g_test_run ();
}
