/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-corpus.h"

#include "appearance/rw-evidence.h"
#include "rw-paths.h"
#include "scene/rw-blocks.h"
#include "suggestions/rw-review.h"
#include "vector/rw-regions.h"
#include "workspace/rw-classes.h"
#include "workspace/rw-workspace.h"

#include <glib/gi18n.h>

#define IMAGE_NAME "image.tif"
#define MOST_KM2 1000.0  /* examples are held in memory, at 6 MB a km², or 18 with detail */
#define WHOLE_KM2 16.0   /* a larger image is taken in blocks */
#define SAMPLE_KM2 100.0 /* of one pair or project */
#define MAPPED_M 150.0   /* a map is taken to be complete this far from its roads */
#define IN_DOUBT_M 12.0
#define HELD_BACK_STRIP 0.2 /* of each image, where a source has few */

enum {
  HELD_BACK_EVERY = 8
};

/* One image with its labels, on the image's ground. */
typedef struct {
  RwImagery *imagery;
  GPtrArray *ways[RW_N_WAY_LABELS];
  GPtrArray *railways; /* these three are NULL where they are not labelled */
  RwRegions *water, *buildings;
  GPtrArray *in_doubt; /* NULL where the labels hold for the whole image */
} Sheet;

static void
sheet_clear (Sheet *sheet)
{
  g_clear_pointer (&sheet->imagery, rw_imagery_unref);
  for (int k = 0; k < RW_N_WAY_LABELS; k++)
    g_clear_pointer (&sheet->ways[k], g_ptr_array_unref);
  g_clear_pointer (&sheet->railways, g_ptr_array_unref);
  g_clear_pointer (&sheet->water, rw_regions_free);
  g_clear_pointer (&sheet->buildings, rw_regions_free);
  g_clear_pointer (&sheet->in_doubt, g_ptr_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Sheet, sheet_clear)

RwCorpus *
rw_corpus_new (void)
{
  RwCorpus *self = g_new (RwCorpus, 1);

  *self = (RwCorpus){ .examples = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_example_free),
                      .names = g_ptr_array_new_with_free_func (g_free) };
  return self;
}

void
rw_corpus_free (RwCorpus *self)
{
  g_ptr_array_unref (self->examples);
  g_ptr_array_unref (self->names);
  g_free (self);
}

/* Sorts the roads of @project by kind. Those without a class are @otherwise. */
static void
take_ways (Sheet *sheet, const RwProject *project, RwWayKind otherwise)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (rw_project_get_map (project), RW_BOX_ALL);
  int field = rw_classes_find_field (roads);

  for (int k = 0; k < RW_N_WAY_LABELS; k++)
    sheet->ways[k] = rw_lines_new ();
  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    RwWayKind kind = rw_classes_get_kind (road, field);
    gboolean is_no_way = kind == RW_WAY_UNKNOWN && field >= 0 && rw_road_get_value (road, field);

    if (!is_no_way && !rw_classes_is_covered (road, rw_project_get_source (project)->fields))
      g_ptr_array_add (sheet->ways[kind == RW_WAY_UNKNOWN ? otherwise : kind],
                       rw_line_copy (road->line));
  }
}

static RwPlane *
paint (const RwRegions *regions, RwBox box)
{
  if (!regions)
    return NULL;

  RwPlane *plane = rw_plane_new (rw_grid_covering (box, RW_MODEL_CELL_M), 1);
  rw_regions_paint (regions, plane);
  return plane;
}

static RwPlane *
make_trust (const Sheet *sheet, RwBox box)
{
  RwGrid grid = rw_grid_covering (box, 2 * RW_MODEL_CELL_M);
  g_autoptr (GPtrArray) all = g_ptr_array_new ();

  for (int k = 0; k < RW_N_WAY_LABELS; k++)
    g_ptr_array_extend (all, sheet->ways[k], NULL, NULL);

  RwPlane *trust = rw_plane_new_distance (grid, all, MAPPED_M + 1);
  g_autoptr (RwPlane) to_doubt = rw_plane_new_distance (grid, sheet->in_doubt, IN_DOUBT_M + 1);
  for (gsize i = 0; i < rw_grid_cells (&grid); i++)
    trust->data[i] = (float) (trust->data[i] < MAPPED_M && to_doubt->data[i] > IN_DOUBT_M);
  return trust;
}

static gboolean
add_example (RwCorpus *self, const Sheet *sheet, RwBox box, GError **error)
{
  RwGrid grid = rw_grid_covering (box, RW_MODEL_PIXEL_M);

  if (rw_evidence_has_detail (rw_imagery_get_resolution (sheet->imagery)))
    grid = rw_grid_covering (rw_grid_bounds (&grid), RW_MODEL_PIXEL_M / 2);

  g_autoptr (RwPlane) colour = rw_imagery_read (sheet->imagery, &grid, NULL, error);
  if (!colour)
    return FALSE;

  g_autoptr (RwPlane) trust = sheet->in_doubt ? make_trust (sheet, box) : NULL;
  g_autoptr (RwPlane) water = paint (sheet->water, box);
  g_autoptr (RwPlane) buildings = paint (sheet->buildings, box);
  RwExample *example = rw_example_new (colour, NULL, trust);
  for (int k = 0; k < RW_N_WAY_LABELS; k++)
    rw_example_add_ways (example, k, sheet->ways[k]);
  rw_example_label_cover (example, sheet->railways, water, buildings);
  example->source = (int) self->names->len;
  g_ptr_array_add (self->examples, example);
  return TRUE;
}

static double
get_km2 (RwBox box)
{
  return (box.x1 - box.x0) * (box.y1 - box.y0) / 1e6;
}

static gboolean
has_ways (const Sheet *sheet, RwBox box)
{
  for (int k = 0; k < RW_N_WAY_LABELS; k++)
    for (guint i = 0; i < sheet->ways[k]->len; i++)
      if (rw_box_overlaps (box, rw_line_bounds (sheet->ways[k]->pdata[i])))
        return TRUE;
  return FALSE;
}

static GArray *
choose_boxes (const Sheet *sheet)
{
  RwBox bounds = rw_imagery_get_bounds (sheet->imagery), mapped = RW_BOX_EMPTY;
  GArray *boxes = g_array_new (FALSE, FALSE, sizeof (RwBox));

  for (int k = 0; k < RW_N_WAY_LABELS; k++)
    for (guint i = 0; i < sheet->ways[k]->len; i++)
      mapped = rw_box_union (mapped, rw_line_bounds (sheet->ways[k]->pdata[i]));
  if (sheet->in_doubt)
    bounds = rw_box_intersection (bounds, rw_box_grow (mapped, MAPPED_M));
  if (rw_box_is_empty (bounds))
    return boxes;
  if (get_km2 (bounds) <= WHOLE_KM2)
    return g_array_append_val (boxes, bounds);

  g_autoptr (GArray) blocks = rw_blocks_split (bounds);
  if (!sheet->in_doubt)
    return g_array_append_vals (boxes, blocks->data, blocks->len);
  for (guint i = blocks->len; i-- > 0;)
    if (!has_ways (sheet, g_array_index (blocks, RwBox, i)))
      g_array_remove_index (blocks, i);
  for (guint i = 0; i < blocks->len; i += (guint) (blocks->len / SAMPLE_KM2) + 1)
    g_array_append_val (boxes, g_array_index (blocks, RwBox, i));
  return boxes;
}

static gboolean
add_sheet (RwCorpus *self, const Sheet *sheet, const RwProgress *progress, GError **error)
{
  g_autoptr (GArray) boxes = choose_boxes (sheet);

  for (guint i = 0; i < boxes->len; i++)
    self->km2 += get_km2 (g_array_index (boxes, RwBox, i));
  if (self->km2 > MOST_KM2)
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: this brings the training imagery past the limit of %g km²"),
                    rw_imagery_get_path (sheet->imagery), MOST_KM2);
  for (guint i = 0; i < boxes->len; i++)
    if (!rw_progress_check (progress, error) ||
        !add_example (self, sheet, g_array_index (boxes, RwBox, i), error))
      return FALSE;
  return TRUE;
}

/* A source with classes is taken to hold a lesser kind of way as far as it has as much of it, for
 * its streets, as a well mapped place has. */
static RwCompleteness
judge_completeness (const double *spots)
{
  static const double usual[] = {
    [RW_WAY_SERVICE] = 0.6, [RW_WAY_TRACK] = 0.1, [RW_WAY_PATH] = 1.2
  };
  RwCompleteness completeness = rw_completeness_of_street_map;
  double streets = spots[RW_WAY_STREET];

  if (streets == 0 && spots[RW_WAY_UNKNOWN] > 0)
    return completeness;
  for (int k = RW_WAY_SERVICE; k < RW_N_WAY_KINDS; k++) {
    double share = spots[k] / (streets + 1) / usual[k];
    completeness.share[k] = (float) CLAMP (share, 0.1, 0.85);
  }
  return completeness;
}

/* Images of one place at other dates are held back together. */
static void
hold_back (RwExample **examples, guint n, gboolean all)
{
  for (guint i = 0; i < n; i++) {
    RwBox box = rw_grid_bounds (&examples[i]->grid);
    gboolean whole = all;

    for (guint k = HELD_BACK_EVERY / 2; n >= HELD_BACK_EVERY && k < n; k += HELD_BACK_EVERY)
      whole |= rw_box_contains (box, rw_box_centre (rw_grid_bounds (&examples[k]->grid)));
    if (!whole && n < HELD_BACK_EVERY)
      box.x0 = box.x1 - HELD_BACK_STRIP * (box.x1 - box.x0);
    if (whole || n < HELD_BACK_EVERY)
      rw_example_hold_back (examples[i], box);
  }
}

/* Makes a source of the examples from @first on. */
static gboolean
close_source (RwCorpus *self, guint first, const char *name, gboolean held_back, GError **error)
{
  guint n = self->examples->len - first;
  RwExample **examples = n ? (RwExample **) self->examples->pdata + first : NULL;
  double spots[RW_N_WAY_LABELS] = { 0 };
  int left = 0;

  for (guint i = 0; i < n; i++)
    for (int k = 0; k < RW_N_WAY_LABELS; k++)
      spots[k] += examples[i]->spots[k]->n;
  hold_back (examples, n, held_back);
  for (guint i = 0; i < n; i++) {
    examples[i]->completeness = judge_completeness (spots);
    for (int k = 0; k < RW_N_WAY_LABELS; k++)
      left += held_back ? spots[k] > 0 : examples[i]->spots[k]->n;
  }
  g_ptr_array_add (self->names, g_strdup (name));
  return left > 0 || rw_fail (error, RW_ERROR_INPUT,
                              _ ("%s: there is no road on the imagery to learn from"), name);
}

/* NULL if there is no such file. */
static char *
find_file (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  return g_file_test (path, G_FILE_TEST_EXISTS) ? g_steal_pointer (&path) : NULL;
}

static gboolean
read_pair (Sheet *sheet, const char *imagery, const char *map, RwWayKind otherwise, GError **error)
{
  sheet->imagery = rw_imagery_open (imagery, error);

  g_autoptr (RwProject) project =
      sheet->imagery ? rw_open_new_project (sheet->imagery, map, error) : NULL;
  if (project)
    take_ways (sheet, project, otherwise);
  return project != NULL;
}

static gboolean
read_folder (Sheet *sheet, const char *folder, RwWayKind otherwise, GError **error)
{
  g_autofree char *image = g_build_filename (folder, IMAGE_NAME, NULL);
  g_autofree char *truth = g_build_filename (folder, "truth.geojson", NULL);
  g_autofree char *ways = find_file (folder, "ways.geojson");
  g_autofree char *railways = find_file (folder, "railways.geojson");
  g_autofree char *water = find_file (folder, "water.geojson");
  g_autofree char *buildings = find_file (folder, "buildings.geojson");

  if (!read_pair (sheet, image, ways ? ways : truth, otherwise, error))
    return FALSE;

  const char *ground = rw_imagery_get_ground_crs (sheet->imagery);
  RwBox bounds = rw_imagery_get_bounds (sheet->imagery);
  g_autoptr (RwSource) rails = railways ? rw_source_open (railways, error) : NULL;
  sheet->railways = rails ? rw_source_get_lines (rails, ground, error) : NULL;
  return (!railways || sheet->railways) &&
         (!water || (sheet->water = rw_regions_load_all (water, ground, bounds, error))) &&
         (!buildings ||
          (sheet->buildings = rw_regions_load_all (buildings, ground, bounds, error)));
}

/* @folder itself, or those within it, in an order that does not depend on the file system. */
static GPtrArray *
list_folders (const char *folder)
{
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *own = find_file (folder, IMAGE_NAME);
  g_autoptr (GDir) dir = own ? NULL : g_dir_open (folder, 0, NULL);

  for (const char *name; dir && (name = g_dir_read_name (dir));) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    g_autofree char *image = find_file (path, IMAGE_NAME);
    if (image)
      g_ptr_array_add (paths, g_steal_pointer (&path));
  }
  if (paths->len == 0)
    g_ptr_array_add (paths, g_strdup (folder));
  g_ptr_array_sort (paths, rw_compare_paths);
  return paths;
}

gboolean
rw_corpus_add_folder (RwCorpus *self, const char *folder, RwFolderUse use,
                      const RwProgress *progress, GError **error)
{
  g_return_val_if_fail (self && folder, FALSE);

  g_autoptr (GPtrArray) paths = list_folders (folder);
  guint first = self->examples->len;

  for (guint i = 0; i < paths->len; i++) {
    g_auto (Sheet) sheet = { 0 };
    if (!read_folder (&sheet, paths->pdata[i],
                      use == RW_FOLDER_TRACKS ? RW_WAY_TRACK : RW_WAY_UNKNOWN, error) ||
        !add_sheet (self, &sheet, progress, error))
      return FALSE;
  }
  return close_source (self, first, folder, use == RW_FOLDER_HELD_BACK, error);
}

gboolean
rw_corpus_add_pair (RwCorpus *self, const char *imagery, const char *map,
                    const RwProgress *progress, GError **error)
{
  g_return_val_if_fail (self && imagery && map, FALSE);

  g_auto (Sheet) sheet = { .in_doubt = rw_lines_new () };
  guint first = self->examples->len;

  return read_pair (&sheet, imagery, map, RW_WAY_UNKNOWN, error) &&
         add_sheet (self, &sheet, progress, error) && close_source (self, first, map, FALSE, error);
}

gboolean
rw_corpus_add_project (RwCorpus *self, const char *path, const RwProgress *progress, GError **error)
{
  g_return_val_if_fail (self && path, FALSE);

  g_autoptr (RwProject) project = rw_project_open (path, FALSE, error);
  g_autofree char *name = project ? rw_project_get_file (project, RW_SETTING_IMAGERY) : NULL;
  if (project && !name)
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: the project has no imagery to learn from"),
                    path);

  g_autoptr (RwImagery) imagery = name ? rw_imagery_open (name, error) : NULL;
  if (!imagery)
    return FALSE;

  const RwMap *map = rw_project_get_map (project);
  g_autoptr (GPtrArray) open = rw_review_get_open (map);
  g_auto (Sheet) sheet = {
    .imagery = rw_imagery_new_shifted (imagery, rw_review_get_imagery_shift (map)),
    .in_doubt = rw_lines_new (),
  };
  guint first = self->examples->len;

  take_ways (&sheet, project, RW_WAY_UNKNOWN);
  for (guint i = 0; i < open->len; i++)
    for (guint k = 0; k < rw_suggestion_count_parts (open->pdata[i]); k++)
      g_ptr_array_add (sheet.in_doubt,
                       rw_line_copy (rw_suggestion_get_part (open->pdata[i], k)->line));
  return add_sheet (self, &sheet, progress, error) &&
         close_source (self, first, path, FALSE, error);
}
