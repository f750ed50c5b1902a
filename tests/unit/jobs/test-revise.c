/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Revise's judgement, on evidence that is painted exactly and so needs no model. */
#include "appearance/rw-evidence.h"
#include "edits/rw-edits.h"
#include "grids/rw-colour.h"
#include "network/rw-labels.h"
#include "raster/rw-raster-output.h"
#include "revise/rw-revise.h"
#include "suggestions/rw-review.h"
#include "support.h"

#define SIDE_M 600

typedef struct {
  RwAppearance parent;
  GPtrArray *ways[RW_N_WAY_LABELS];
  RwBox covers[RW_N_COVERS];
} Ground;

typedef struct {
  Ground *ground;
  RwMap *map;
  RwReviseOptions options;
  RwReviseResult result;
  GPtrArray *open;
  int width, step; /* of the imagery, in metres */
} Town;

static RwPlane *
paint (const RwAppearance *appearance, RwImagery *imagery, const RwGrid *cells, GError **error)
{
  const Ground *self = (const Ground *) appearance;
  g_autoptr (RwPlane) labels = rw_labels_new_for_kinds (*cells, self->ways);
  RwPlane *evidence = rw_plane_new (*cells, RW_EVIDENCE_CHANNELS);

  for (int y = 0; y < cells->height; y++)
    for (int x = 0; x < cells->width; x++) {
      RwPoint point = rw_grid_to_ground (cells, x, y);
      const float *label = rw_plane_at (labels, x, y);
      float *cell = rw_plane_at (evidence, x, y), sure = 0.97F;

      for (int k = 0; k < RW_N_COVERS; k++)
        if (rw_box_contains (self->covers[k], point)) {
          cell[RW_EVIDENCE_COVER + k] = 1;
          sure = 0;
        }
      for (int k = 0; k < RW_N_WAY_KINDS; k++) {
        cell[RW_EVIDENCE_AXIS_OF + k] = sure * label[RW_LABEL_KINDS + 2 * k];
        cell[RW_EVIDENCE_NEAR_OF + k] = sure * label[RW_LABEL_KINDS + 2 * k + 1];
      }
      memcpy (cell + RW_EVIDENCE_HEADING, label + RW_LABEL_HEADING, RW_HEADINGS * sizeof *cell);
      cell[RW_EVIDENCE_VALID] = (float) rw_box_contains (rw_imagery_get_bounds (imagery), point);
      rw_evidence_select (cell, rw_completeness_of_street_map.share);
    }
  return evidence;
}

static char *
digest (const RwAppearance *self)
{
  return g_uuid_string_random ();
}

static void
ground_clear (RwAppearance *appearance)
{
  for (int k = 0; k < RW_N_WAY_LABELS; k++)
    g_ptr_array_unref (((Ground *) appearance)->ways[k]);
}

static void
town_clear (Town *self)
{
  rw_revise_result_clear (&self->result);
  rw_appearance_unref (&self->ground->parent);
  rw_map_free (self->map);
  g_clear_pointer (&self->open, g_ptr_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Town, town_clear)

/* These take their line. @class may be NULL. */
static void
build (Town *self, RwWayKind kind, RwLine *line)
{
  g_ptr_array_add (self->ground->ways[kind], line);
}

static gint64
chart (Town *self, const char *class, RwLine *line)
{
  RwRoad *road = rw_road_new (line, RW_ORIGIN_SOURCE);

  road->status = RW_STATUS_UNCHANGED;
  road->source = rw_map_get_last_id (self->map) + 1;
  road->values = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (road->values, g_strdup (class));
  return rw_map_put_road (self->map, road);
}

/* A right map of a frame of streets, whose sides have a vertex every 50 m from 50 to 550. */
static Town
town_new (const char *class)
{
  static const RwAppearanceClass painted = { .compute = paint,
                                             .digest = digest,
                                             .clear = ground_clear };
  Town self = { .ground = rw_appearance_alloc (&painted, sizeof (Ground)),
                .map = rw_map_new (),
                .options = { .area = RW_BOX_ALL, .tolerance = RW_REVISE_TOLERANCE_M },
                .width = SIDE_M,
                .step = 2 };

  self.ground->parent.has_kinds = TRUE;
  for (int k = 0; k < RW_N_WAY_LABELS; k++)
    self.ground->ways[k] = rw_lines_new ();
  for (int k = 0; k < RW_N_COVERS; k++)
    self.ground->covers[k] = RW_BOX_EMPTY;
  rw_map_set_schema (self.map,
                     rw_schema_new ((const char *const[]){ "highway", NULL }, NULL, NULL, NULL));
  for (int side = 0; side < 4; side++) {
    RwLine *line = rw_line_new ();
    double at = side % 2 ? 550 : 50;

    for (int k = 50; k <= 550; k += 50)
      rw_line_add (line, side / 2 ? rw_point (at, k) : rw_point (k, at));
    build (&self, RW_WAY_STREET, rw_line_copy (line));
    chart (&self, class, line);
  }
  return self;
}

static void
revise (Town *self)
{
  RwGrid grid = { .top = SIDE_M,
                  .step = self->step,
                  .width = self->width / self->step,
                  .height = SIDE_M / self->step };
  g_autoptr (RwPlane) colour = rw_plane_new (grid, RW_COLOUR_CHANNELS);
  g_autofree char *name = g_uuid_string_random ();
  g_autofree char *path = scratch (name);
  RwRandom random = rw_random_new (1, 0);
  g_autoptr (GError) error = NULL;

  for (gsize i = 0; i < rw_grid_cells (&grid) * RW_COLOUR_CHANNELS; i++)
    colour->data[i] = (float) rw_random_range (&random, 0.3, 0.6);
  g_autofree char *crs = rw_crs_parse ("+proj=tmerc +datum=WGS84 +lat_0=50", NULL);
  g_assert_true (rw_raster_write_colour (colour, FALSE, crs, path, NULL));

  g_autoptr (RwImagery) imagery = rw_imagery_open (path, NULL);
  g_autoptr (RwScene) scene = rw_scene_new (imagery, &self->ground->parent);
  rw_revise (scene, self->map, &self->options, &self->result, NULL, &error);
  g_assert_no_error (error);

  g_autoptr (GPtrArray) found = rw_revise_gather (self->result.shift, self->result.outcomes);
  rw_map_begin (self->map);
  rw_review_offer (self->map, found, self->map);
  rw_map_record_verdicts (self->map, (const RwJudgement *) self->result.judgements->data,
                          self->result.judgements->len);
  commit (self->map);
  self->open = rw_review_get_open (self->map);
}

static int
accept_confident (Town *self)
{
  rw_map_begin (self->map);
  int accepted = rw_review_accept_all (self->map, self->open, RW_REVISE_CONFIDENT, NULL);
  commit (self->map);
  return accepted;
}

static const RwRoad *
road_of (const Town *self, gint64 id)
{
  return rw_map_get_road (self->map, id);
}

static void
assert_verdict (const Town *self, gint64 id, RwVerdict verdict, RwCause cause)
{
  g_assert_cmpstr (rw_verdict_names[road_of (self, id)->verdict], ==, rw_verdict_names[verdict]);
  g_assert_cmpint (road_of (self, id)->cause, ==, cause);
}

/* The suggestion that passes within 2 m of a point, or NULL. */
static const RwSuggestion *
find (const Town *self, double x, double y)
{
  for (guint i = 0; i < self->open->len; i++)
    if (rw_suggestion_get_distance (self->open->pdata[i], rw_point (x, y)) < 2)
      return self->open->pdata[i];
  return NULL;
}

static void
test_lines_keep_to_their_own_roads (void)
{
  for (int classed = 0; classed < 2; classed++) {
    g_auto (Town) town = town_new (classed ? "primary" : NULL);
    gint64 sidewalk = chart (&town, classed ? "footway" : NULL, LINE (60, 57, 540, 57));
    gint64 service = chart (&town, classed ? "service" : NULL, LINE (100, 540, 400, 540));

    revise (&town);
    g_assert_cmpuint (town.open->len, ==, 0);
    assert_verdict (&town, 1, RW_VERDICT_CONFIRMED, RW_CAUSE_NONE);
    g_assert_cmpint (road_of (&town, sidewalk)->verdict, ==, RW_VERDICT_NOT_JUDGED);
    g_assert_cmpint (road_of (&town, service)->verdict, ==, RW_VERDICT_NOT_JUDGED);
  }
}

static RwLine *
bulge (double y, double by)
{
  return LINE (50, y, 150, y, 220, y + by, 300, y + by, 380, y + by, 450, y, 550, y);
}

static void
test_a_displaced_street_is_one_move (void)
{
  g_auto (Town) town = town_new ("primary");
  build (&town, RW_WAY_STREET, LINE (50, 300, 550, 300));
  build (&town, RW_WAY_STREET, LINE (300, 300, 300, 550));
  gint64 west = chart (&town, "residential", LINE (50, 300, 150, 300, 220, 310, 300, 310)),
         east = chart (&town, "residential", LINE (300, 310, 380, 310, 450, 300, 550, 300)),
         side = chart (&town, "residential", LINE (300, 310, 300, 550));

  revise (&town);
  g_assert_cmpuint (town.open->len, ==, 1);
  g_assert_nonnull (strstr (find (&town, 260, 300)->reason, "10 m"));
  g_assert_cmpint (accept_confident (&town), ==, 1);

  g_autoptr (RwLine) axis = LINE (50, 300, 550, 300);
  g_autoptr (RwLine) side_axis = LINE (300, 300, 300, 550);
  g_assert_cmpfloat (rw_line_deviation (road_of (&town, west)->line, axis, 1), <, 1.5);
  g_assert_cmpfloat (rw_line_deviation (road_of (&town, east)->line, axis, 1), <, 1.5);
  g_assert_cmpfloat (rw_line_deviation (road_of (&town, side)->line, side_axis, 1), <, 1);
  g_assert_cmpint (road_of (&town, west)->line->n, <=, 5);
  g_assert_cmpint (count_networks (town.map), ==, 1);
}

static double
northing_at_middle (const Town *self, gint64 id)
{
  return rw_line_nearest (road_of (self, id)->line, rw_point (300, 300)).point.y;
}

static void
test_sidewalks_move_with_their_street (void)
{
  g_auto (Town) town = town_new ("primary");
  build (&town, RW_WAY_STREET, LINE (50, 300, 550, 300));
  gint64 street = chart (&town, "residential", bulge (300, 10)),
         north = chart (&town, "footway", bulge (306, 10)),
         south = chart (&town, "footway", bulge (294, 10));

  revise (&town);
  g_assert_cmpint (accept_confident (&town), ==, 1);
  g_assert_cmpfloat_with_epsilon (northing_at_middle (&town, street), 300, 1);
  g_assert_cmpfloat_with_epsilon (northing_at_middle (&town, north), 306, 1.5);
  g_assert_cmpfloat_with_epsilon (northing_at_middle (&town, south), 294, 1.5);
}

static void
test_carriageways_keep_their_order (void)
{
  g_auto (Town) town = town_new ("primary");
  build (&town, RW_WAY_STREET, LINE (50, 300, 550, 300));
  build (&town, RW_WAY_STREET, LINE (50, 316, 550, 316));
  gint64 south = chart (&town, "primary", bulge (300, 9)),
         north = chart (&town, "primary", bulge (316, 9));

  revise (&town);
  g_assert_cmpint (accept_confident (&town), ==, 1);
  g_assert_cmpfloat_with_epsilon (northing_at_middle (&town, south), 300, 1.5);
  g_assert_cmpfloat_with_epsilon (northing_at_middle (&town, north), 316, 1.5);
}

static void
test_a_phantom_is_gone_only_where_the_ground_shows (void)
{
  static const RwCover covers[] = { RW_COVER_WATER, RW_COVER_BUILDING, RW_COVER_CLOUD,
                                    RW_COVER_CANOPY };
  g_auto (Town) town = town_new ("primary");
  gint64 ids[G_N_ELEMENTS (covers) + 1];

  for (gsize k = 0; k < G_N_ELEMENTS (ids); k++) {
    double x = 100 + 100.0 * (double) k;
    ids[k] = chart (&town, "residential", LINE (x, 50, x, 200));
    if (k < G_N_ELEMENTS (covers))
      town.ground->covers[covers[k]] = (RwBox){ x - 30, 60, x + 30, 220 };
  }
  revise (&town);
  assert_verdict (&town, ids[0], RW_VERDICT_GONE, RW_CAUSE_NONE);
  assert_verdict (&town, ids[1], RW_VERDICT_GONE, RW_CAUSE_NONE);
  assert_verdict (&town, ids[2], RW_VERDICT_HIDDEN, RW_CAUSE_CLOUD);
  assert_verdict (&town, ids[3], RW_VERDICT_HIDDEN, RW_CAUSE_CANOPY);
  assert_verdict (&town, ids[4], RW_VERDICT_GONE, RW_CAUSE_NONE);
  g_assert_nonnull (strstr (find (&town, 100, 150)->reason, "water"));
  g_assert_nonnull (strstr (town.result.notices[0], "Cloud"));
  g_assert_cmpint (accept_confident (&town), ==, 3);
}

static void
test_a_kind_that_never_shows_is_not_removed (void)
{
  g_auto (Town) town = town_new ("primary");
  gint64 track = chart (&town, "track", LINE (200, 50, 200, 300));

  revise (&town);
  assert_verdict (&town, track, RW_VERDICT_NOT_JUDGED, RW_CAUSE_NONE_CONFIRMED_NEARBY);
  g_assert_cmpuint (town.open->len, ==, 0);
}

static void
assert_refusal (Town *town, RwCause cause, const char *word)
{
  revise (town);
  g_assert_cmpuint (town->open->len, ==, 0);
  assert_verdict (town, 1, RW_VERDICT_NOT_JUDGED, cause);
  g_assert_nonnull (strstr (town->result.notices[0], word));
}

static void
shift_map (Town *town, double by)
{
  rw_map_begin (town->map);
  rw_edit_shift_all (town->map, rw_point (by, by));
  commit (town->map);
}

static void
test_it_says_when_it_cannot_judge (void)
{
  g_auto (Town) coarse = town_new (NULL);
  g_auto (Town) far_off = town_new (NULL);
  g_auto (Town) guessed = town_new (NULL);
  g_auto (Town) fitting = town_new (NULL);

  coarse.step = 10;
  assert_refusal (&coarse, RW_CAUSE_COARSE_PIXELS, "coarse");
  shift_map (&far_off, 120);
  g_ptr_array_set_size (far_off.ground->ways[RW_WAY_STREET], 1);
  for (int k = 0; k < 2; k++)
    chart (&far_off, NULL, LINE (170, 300 + 90 * k, 590, 300 + 90 * k));
  assert_refusal (&far_off, RW_CAUSE_MAP_FAR_OFF, "far off");
  shift_map (&guessed, 20);
  guessed.options.datum_is_guessed = fitting.options.datum_is_guessed = TRUE;
  assert_refusal (&guessed, RW_CAUSE_UNKNOWN_DATUM, "datum");
  revise (&fitting);
  assert_verdict (&fitting, 1, RW_VERDICT_CONFIRMED, RW_CAUSE_NONE);
}

/* A new street at x = 100, and service roads from x = 150 on, of which the map has @mapped. */
static Town
town_with_service_roads (int mapped)
{
  Town town = town_new ("primary");

  build (&town, RW_WAY_STREET, LINE (100, 50, 100, 550));
  for (int k = 0; k < 8; k++) {
    build (&town, RW_WAY_SERVICE, LINE (500 - 50 * k, 50, 500 - 50 * k, 550));
    if (k < mapped)
      chart (&town, "service", LINE (500 - 50 * k, 50, 500 - 50 * k, 550));
  }
  return town;
}

static void
test_the_map_shows_which_kinds_it_wants (void)
{
  g_auto (Town) streets = town_with_service_roads (0);
  g_auto (Town) full = town_with_service_roads (7);
  g_auto (Town) asked = town_with_service_roads (0);

  revise (&streets);
  g_assert_cmpint (find (&streets, 150, 150)->way, ==, RW_WAY_SERVICE);
  g_assert_cmpint (find (&streets, 150, 150)->group, ==, RW_GROUP_LEFT_OUT);
  g_assert_cmpint (find (&streets, 100, 150)->line->n, ==, 2);
  g_assert_cmpint (accept_confident (&streets), ==, 1);
  revise (&full);
  g_assert_cmpint (accept_confident (&full), ==, 2);
  asked.options.kinds = RW_WAY_BIT (RW_WAY_SERVICE);
  revise (&asked);
  g_assert_cmpint (find (&asked, 100, 150)->group, ==, RW_GROUP_LEFT_OUT);
  g_assert_cmpint (accept_confident (&asked), ==, 8);
}

static void
test_roads_beyond_the_map_are_a_group_apart (void)
{
  g_auto (Town) town = town_new (NULL);

  town.width = 2 * SIDE_M;
  build (&town, RW_WAY_STREET, LINE (300, 50, 300, 550));
  build (&town, RW_WAY_STREET, LINE (900, 0, 900, 600));
  revise (&town);
  g_assert_cmpint (find (&town, 900, 300)->group, ==, RW_GROUP_BEYOND);
  g_assert_cmpint (accept_confident (&town), ==, 1);
}

/* A layer in the imagery's own CRS, from lines of WKT with a name. */
static char *
write_layer (const char *name, const char *rows)
{
  char *path = scratch (name);
  g_autofree char *text = g_strconcat ("WKT,name\n", rows, NULL);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  return path;
}

static void
test_an_area_bounds_the_work (void)
{
  g_auto (Town) town = town_new (NULL);
  g_autofree char *area = write_layer ("area.csv", "\"POLYGON ((0 0,600 0,0 600,0 0))\",a\n");
  gint64 inside = chart (&town, NULL, LINE (100, 50, 100, 200)),
         outside = chart (&town, NULL, LINE (500, 550, 500, 400));

  build (&town, RW_WAY_STREET, LINE (300, 50, 300, 550));
  town.options.area_path = area;
  revise (&town);
  assert_verdict (&town, inside, RW_VERDICT_GONE, RW_CAUSE_NONE);
  assert_verdict (&town, outside, RW_VERDICT_NOT_JUDGED, RW_CAUSE_OUTSIDE_AREA);
  g_assert_nonnull (find (&town, 300, 290));
  g_assert_null (find (&town, 300, 310));
}

static void
test_new_roads_avoid_what_they_cannot_bridge (void)
{
  g_auto (Town) town = town_new (NULL);
  g_autofree char *layer =
      write_layer ("avoid.csv", "\"POLYGON ((60 400,540 440,540 470,60 430,60 400))\",river\n"
                                "\"POLYGON ((180 200,220 200,220 230,180 230,180 200))\",hall\n"
                                "\"LINESTRING (60 100,400 100,401 120,401 380)\",railway\n");

  for (int x = 100; x <= 400; x += 100)
    build (&town, RW_WAY_STREET, LINE (x, 50, x, 550));
  town.options.avoid_paths = (const char *const[]){ layer, NULL };
  revise (&town);
  g_assert_true (find (&town, 100, 418) && find (&town, 100, 418) == find (&town, 100, 100));
  g_assert_null (find (&town, 200, 215));
  g_assert_null (find (&town, 400, 250));
}

static void
test_candidates_are_verified_and_keep_their_values (void)
{
  g_auto (Town) town = town_new (NULL);
  g_autofree char *layer =
      write_layer ("lines.csv", "\"LINESTRING (206 52,207 300,206 548)\",Built\n"
                                "\"LINESTRING (205 50,204 550)\",Again\n"
                                "\"LINESTRING (400 50,400 550)\",Planned\n"
                                "\"LINESTRING (50 51,550 52)\",Mapped\n");

  build (&town, RW_WAY_STREET, LINE (200, 50, 200, 550));
  town.options.candidates_path = layer;
  revise (&town);
  g_assert_cmpuint (town.open->len, ==, 1);
  g_assert_true (g_strv_contains ((const char *const *) find (&town, 200, 300)->values, "Built"));
  g_assert_cmpint (accept_confident (&town), ==, 1);
  g_assert_cmpint (count_networks (town.map), ==, 1);
}

static void
test_a_realigned_street_is_one_decision (void)
{
  g_auto (Town) town = town_new (NULL);
  gint64 old = chart (&town, NULL, LINE (200, 50, 200, 550));

  build (&town, RW_WAY_STREET, LINE (222, 50, 222, 550));
  revise (&town);
  g_assert_cmpuint (town.open->len, ==, 1);
  g_assert_cmpint (find (&town, 222, 300)->kind, ==, RW_SUGGEST_REBUILD);
  g_assert_cmpint (accept_confident (&town), ==, 1);
  g_assert_cmpint (road_of (&town, old)->status, ==, RW_STATUS_REMOVED);
}

static void
test_a_new_roundabout_is_one_decision (void)
{
  g_auto (Town) town = town_new (NULL);
  RwPoint centre = { 300, 300 };
  RwLine *ring = rw_line_new ();

  for (int k = 0; k <= 48; k++)
    rw_line_add (ring, rw_step (centre, rw_direction (k * G_PI / 24), 20));
  build (&town, RW_WAY_STREET, ring);
  for (int k = 0; k < 4; k++) {
    RwPoint out = rw_direction (k * G_PI / 2);
    build (
        &town, RW_WAY_STREET,
        rw_line_new_from ((RwPoint[]){ rw_step (centre, out, 20), rw_step (centre, out, 250) }, 2));
  }
  chart (&town, NULL, LINE (50, 300, 300, 300, 550, 300));
  chart (&town, NULL, LINE (300, 50, 300, 300));
  chart (&town, NULL, LINE (300, 300, 300, 550));
  revise (&town);
  g_assert_cmpuint (town.open->len, ==, 1);
  g_assert_cmpint (accept_confident (&town), ==, 1);

  g_autoptr (GPtrArray) roads = rw_map_get_roads (town.map, rw_box_around (centre, 22));
  g_assert_cmpuint (roads->len, ==, 5);
  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    g_assert_cmpfloat_with_epsilon (rw_line_nearest (road->line, centre).distance, 20, 1.5);
    g_assert_true (rw_is_junction (town.map, road->line->p[0]));
    g_assert_true (rw_is_junction (town.map, rw_line_last (road->line)));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/revise/lines-keep-to-their-own-roads", test_lines_keep_to_their_own_roads);
  g_test_add_func ("/revise/a-displaced-street-is-one-move", test_a_displaced_street_is_one_move);
  g_test_add_func ("/revise/sidewalks-move-with-their-street",
                   test_sidewalks_move_with_their_street);
  g_test_add_func ("/revise/carriageways-keep-their-order", test_carriageways_keep_their_order);
  g_test_add_func ("/revise/a-phantom-is-gone-only-where-the-ground-shows",
                   test_a_phantom_is_gone_only_where_the_ground_shows);
  g_test_add_func ("/revise/a-kind-that-never-shows-is-not-removed",
                   test_a_kind_that_never_shows_is_not_removed);
  g_test_add_func ("/revise/it-says-when-it-cannot-judge", test_it_says_when_it_cannot_judge);
  g_test_add_func ("/revise/the-map-shows-which-kinds-it-wants",
                   test_the_map_shows_which_kinds_it_wants);
  g_test_add_func ("/revise/roads-beyond-the-map-are-a-group-apart",
                   test_roads_beyond_the_map_are_a_group_apart);
  g_test_add_func ("/revise/an-area-bounds-the-work", test_an_area_bounds_the_work);
  g_test_add_func ("/revise/new-roads-avoid-what-they-cannot-bridge",
                   test_new_roads_avoid_what_they_cannot_bridge);
  g_test_add_func ("/revise/candidates-are-verified-and-keep-their-values",
                   test_candidates_are_verified_and_keep_their_values);
  g_test_add_func ("/revise/a-realigned-street-is-one-decision",
                   test_a_realigned_street_is_one_decision);
  g_test_add_func ("/revise/a-new-roundabout-is-one-decision",
                   test_a_new_roundabout_is_one_decision);
  return g_test_run ();
}
