/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-train.h"

#include "raster/rw-imagery.h"
#include "scene/rw-blocks.h"
#include "vector/rw-source.h"

#include <glib/gi18n.h>

#define IMAGE_NAME "image.tif"
#define LABELS_NAME "truth.geojson"
#define MOST_KM2 1000.0 /* the examples are held in memory, at 4 MB a km² */
#define WHOLE_KM2 16.0  /* a larger image is taken in blocks */

static gboolean
add_example (GPtrArray *examples, const char *folder, double *km2, GError **error)
{
  g_autofree char *image_path = g_build_filename (folder, IMAGE_NAME, NULL);
  g_autofree char *labels_path = g_build_filename (folder, LABELS_NAME, NULL);
  g_autoptr (RwImagery) imagery = rw_imagery_open (image_path, error);
  g_autoptr (RwSource) labels = imagery ? rw_source_open (labels_path, error) : NULL;
  if (!labels)
    return FALSE;

  RwBox bounds = rw_imagery_get_bounds (imagery);
  const char *ground = rw_imagery_get_ground_crs (imagery);
  double area = (bounds.x1 - bounds.x0) * (bounds.y1 - bounds.y0) / 1e6;
  g_autoptr (GPtrArray) roads = rw_source_check_overlap (labels, ground, bounds, error)
                                    ? rw_source_get_lines (labels, ground, error)
                                    : NULL;
  if (!roads)
    return FALSE;
  if ((*km2 += area) > MOST_KM2)
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: this brings the training imagery past the limit of %g km²"), image_path,
                    MOST_KM2);

  g_autoptr (GArray) blocks = rw_blocks_split (bounds);
  for (guint i = 0; i < (area > WHOLE_KM2 ? blocks->len : 1); i++) {
    RwGrid grid = rw_grid_covering (area > WHOLE_KM2 ? g_array_index (blocks, RwBox, i) : bounds,
                                    RW_MODEL_PIXEL_M);
    g_autoptr (RwPlane) colour = rw_imagery_read (imagery, &grid, NULL, error);
    if (!colour)
      return FALSE;
    g_ptr_array_add (examples, rw_example_new (colour, roads, NULL));
  }
  return TRUE;
}

static gboolean
holds_image (const char *folder)
{
  g_autofree char *path = g_build_filename (folder, IMAGE_NAME, NULL);
  return g_file_test (path, G_FILE_TEST_EXISTS);
}

static int
compare_paths (gconstpointer a, gconstpointer b)
{
  return g_strcmp0 (*(char *const *) a, *(char *const *) b);
}

/* @folder itself, or those within it, in an order that does not depend on the file system. */
static GPtrArray *
list_examples (const char *folder)
{
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GDir) dir = holds_image (folder) ? NULL : g_dir_open (folder, 0, NULL);

  for (const char *name; dir && (name = g_dir_read_name (dir));) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    if (holds_image (path))
      g_ptr_array_add (paths, g_steal_pointer (&path));
  }
  if (paths->len == 0)
    g_ptr_array_add (paths, g_strdup (folder));
  g_ptr_array_sort (paths, compare_paths);
  return paths;
}

RwModel *
rw_train_from_folders (char **folders, const RwModel *start, const RwTrainingPlan *plan,
                       const RwProgress *progress, GError **error)
{
  g_autoptr (GPtrArray) examples =
      g_ptr_array_new_with_free_func ((GDestroyNotify) rw_example_free);
  g_autoptr (RwModel) blank = start ? NULL : rw_model_new_random (plan->seed);
  double km2 = 0;
  int spots = 0;

  for (char **folder = folders; *folder; folder++) {
    g_autoptr (GPtrArray) paths = list_examples (*folder);
    for (guint i = 0; i < paths->len; i++)
      if (!rw_progress_check (progress, error) ||
          !add_example (examples, paths->pdata[i], &km2, error))
        return NULL;
  }
  for (guint i = 0; i < examples->len; i++)
    spots += ((const RwExample *) examples->pdata[i])->spots->n;
  if (spots == 0) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT,
                 _ ("%s: there is no road on the imagery to learn from"), folders[0]);
    return NULL;
  }
  return rw_train (start ? start : blank, examples, plan, progress, error);
}
