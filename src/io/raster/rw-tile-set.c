/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-tile-set.h"

#include "rw-crs.h"
#include "rw-hints.h"
#include "rw-paths.h"
#include "rw-tile.h"

#include <gdal_utils.h>

GPtrArray *
rw_tile_set_list (const char *name)
{
  static const char *const extensions[] = {
    "tif", "tiff", "jp2", "jpg", "jpeg", "png", "img", NULL
  };
  GPtrArray *tiles = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  g_autofree char *given = rw_hints_get_path (name);
  g_autofree char *path = g_canonicalize_filename (given, NULL);
  g_autofree char *beside = g_path_get_dirname (path);
  g_auto (GStrv) others = rw_hints_get_all (name, RW_HINT_WITH);
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);

  for (const char *entry; folder && (entry = g_dir_read_name (folder));) {
    g_autofree char *extension = g_ascii_strdown (CPLGetExtension (entry), -1);
    if (*entry != '.' && g_strv_contains (extensions, extension))
      g_ptr_array_add (tiles, g_build_filename (path, entry, NULL));
  }
  g_ptr_array_sort (tiles, rw_compare_paths);
  if (!folder && *others)
    g_ptr_array_add (tiles, g_strdup (path));
  for (char **other = others; *other; other++)
    g_ptr_array_add (tiles, g_canonicalize_filename (*other, beside));
  return tiles;
}

gboolean
rw_tile_set_is (const char *name)
{
  g_autoptr (GPtrArray) tiles = rw_tile_set_list (name);
  return tiles->len > 0;
}

static gboolean
check_fit (const RwTile *tile, const RwTilePlan *plan, GError **error)
{
  const RwTile *first = plan->reference;

  if (tile->type != first->type)
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: this tile has pixels of the type %s, and %s has %s"), tile->path,
                    GDALGetDataTypeName (tile->type), first->path,
                    GDALGetDataTypeName (first->type));
  if (!plan->ignores_crs && !tile->crs != !first->crs)
    return rw_fail (error, RW_ERROR_NEEDS_IMAGE_CRS,
                    _ ("%s: this tile names no coordinate system, though %s does"),
                    (tile->crs ? first : tile)->path, (tile->crs ? tile : first)->path);

  gboolean is_grey = tile->colours[0] == tile->colours[1] && !tile->has_palette;
  if (is_grey != (first->colours[0] == first->colours[1] && !first->has_palette))
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: this tile is grey, and %s is in colour"),
                    (is_grey ? tile : first)->path, (is_grey ? first : tile)->path);
  return TRUE;
}

/* Whether GDAL's mosaic would read it rightly as it is. That keeps no names of bands. */
static gboolean
is_plain (const RwTile *tile, const RwTilePlan *plan)
{
  const RwTile *first = plan->reference;

  return !tile->has_palette && tile->bands == first->bands &&
         tile->mask_flags == first->mask_flags &&
         (tile->no_data == first->no_data || (isnan (tile->no_data) && isnan (first->no_data))) &&
         tile->has_heights == first->has_heights && rw_crs_same (tile->crs, first->crs) &&
         !rw_tile_needs_warp (tile, plan) &&
         memcmp (tile->colours, first->colours, sizeof tile->colours) == 0 &&
         (plan->keeps_order || (tile->colours[0] == 1 && tile->colours[2] <= 3));
}

static gboolean
covers_another (const GPtrArray *tiles, guint index)
{
  const RwTile *tile = tiles->pdata[index];
  RwBox inner = rw_box_grow (tile->bounds, -fabs (tile->transform[1]));

  for (guint i = 0; i < index; i++)
    if (rw_box_overlaps (inner, ((const RwTile *) tiles->pdata[i])->bounds))
      return TRUE;
  return FALSE;
}

typedef struct {
  gboolean is_there;
  double colour[3];
} Collar;

static gboolean
add_description (GPtrArray *names, const RwTile *tile, const RwTilePlan *plan, const double *collar,
                 GError **error)
{
  char *text = rw_tile_describe (tile, plan, collar, error);

  if (text)
    g_ptr_array_add (names, text);
  return text != NULL;
}

/* What GDAL is to lay down, in order. A tile with a collar goes down twice: whole beneath all the
 * others, and in its own turn without the collar's colour. So a collar covers no other tile, and
 * ground of that colour leaves no hole. */
static GPtrArray *
list_layers (const GPtrArray *tiles, const RwTilePlan *plan, gboolean *are_plain, GError **error)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  g_autofree Collar *collars = g_new0 (Collar, tiles->len);
  gboolean any_warped = FALSE; /* their bounds cannot be compared */

  *are_plain = TRUE;
  for (guint i = 0; i < tiles->len; i++) {
    const RwTile *tile = tiles->pdata[i];
    any_warped |= rw_tile_needs_warp (tile, plan);
    collars[i].is_there =
        (any_warped || covers_another (tiles, i)) && rw_tile_find_collar (tile, collars[i].colour);
    *are_plain &= !collars[i].is_there && is_plain (tile, plan);
    if (collars[i].is_there && !add_description (names, tile, plan, NULL, error))
      return NULL;
  }
  for (guint i = 0; i < tiles->len; i++) {
    const RwTile *tile = tiles->pdata[i];
    if (*are_plain)
      g_ptr_array_add (names, g_strdup (tile->path));
    else if (!add_description (names, tile, plan, collars[i].is_there ? collars[i].colour : NULL,
                               error))
      return NULL;
  }
  return g_steal_pointer (&names);
}

static char *
build (const GPtrArray *names, gboolean with_alpha)
{
  /* Without -strict, a tile that does not fit the others would be left out in silence. */
  const char *words[] = { "-strict", "-resolution", "highest", with_alpha ? "-addalpha" : NULL,
                          NULL };
  GDALBuildVRTOptions *options = GDALBuildVRTOptionsNew ((char **) words, NULL);

  rw_gdal_begin ();
  g_auto (GDALDatasetH) mosaic =
      GDALBuildVRT ("", (int) names->len, NULL, (const char *const *) names->pdata, options, NULL);
  char **text = mosaic ? GDALGetMetadata (mosaic, "xml:VRT") : NULL;
  GDALBuildVRTOptionsFree (options);
  return text ? g_strdup (*text) : NULL;
}

char *
rw_tile_set_describe (const char *name, GError **error)
{
  g_autoptr (GPtrArray) paths = rw_tile_set_list (name);
  g_autoptr (GPtrArray) tiles = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_tile_free);
  g_autofree char *crs = rw_hints_get (name, RW_HINT_CRS);
  g_autofree char *bands = rw_hints_get (name, RW_HINT_BANDS);
  RwTilePlan plan = { .ignores_crs = crs != NULL, .keeps_order = bands != NULL, .bands = G_MAXINT };

  g_return_val_if_fail (paths->len > 0, NULL);
  for (guint i = 0; i < paths->len; i++) {
    RwTile *tile = rw_tile_open (paths->pdata[i], error);
    if (!tile)
      return NULL;
    g_ptr_array_add (tiles, tile);
    plan.reference = tiles->pdata[0];
    plan.bands = MIN (plan.bands, tile->bands);
    plan.keeps_order &= !tile->has_palette;
    if (!check_fit (tile, &plan, error))
      return NULL;
  }

  const RwTile *first = tiles->pdata[0];
  if (!plan.keeps_order)
    plan.bands = first->has_palette || first->colours[0] != first->colours[1] ? 3 : 1;

  gboolean are_plain;
  g_autoptr (GPtrArray) names = list_layers (tiles, &plan, &are_plain, error);
  /* Gaps between tiles need a mask, unless the tiles bring their own. */
  char *text = names ? build (names, are_plain && first->mask_flags & GMF_ALL_VALID) : NULL;
  if (names && !text)
    rw_gdal_fail (error, RW_ERROR_INPUT, name, _ ("the tiles do not make one image"));
  return text;
}
