/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-orientations.h"

#include "rw-crs.h"
#include "rw-lenses.h"
#include "text/rw-json.h"
#include "text/rw-text-table.h"

#include <glib/gi18n.h>

#define FURTHEST_M 1e9 /* beyond any coordinates, even with a zone's number in front */

typedef struct {
  RwSpot position;
  RwRotation rotation;
  char *camera; /* or NULL */
} Shot;

struct RwOrientations {
  char *name, *crs;
  GHashTable *lenses;
  GHashTable *shots; /* by key_for */
};

static void
shot_free (gpointer data)
{
  g_free (((Shot *) data)->camera);
  g_free (data);
}

/* A file's name without its folder, its case, or an image's extension. */
static char *
key_for (const char *path)
{
  static const char *const extensions[] = { ".tif", ".tiff", ".jpg", ".jpeg", ".png",
                                            ".jp2", ".vrt",  ".img", NULL };
  g_autofree char *lower = g_ascii_strdown (path, -1);
  char *name = g_path_get_basename (g_strdelimit (lower, "\\", '/'));

  for (char *dot; (dot = strrchr (name, '.')) && g_strv_contains (extensions, dot);)
    *dot = '\0';
  return name;
}

static gboolean
add_shot (RwOrientations *self, const char *frame, Shot shot, const char *camera, GError **error)
{
  if (!(hypot (rw_norm (shot.position.at), shot.position.z) < FURTHEST_M))
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: the frame “%s” is nowhere near the Earth"),
                    self->name, frame);
  shot.camera = g_strdup (camera);
  return g_hash_table_insert (self->shots, key_for (frame), g_memdup2 (&shot, sizeof shot)) ||
         rw_fail (error, RW_ERROR_INPUT, _ ("%s: the frame “%s” is listed twice"), self->name,
                  frame);
}

static gboolean
is_json (const char *text)
{
  char first = text[strspn (text, " \t\r\n")];
  return first == '[' || first == '{';
}

/* The reconstructions of a reconstruction.json. */
static JsonArray *
parse_reconstructions (const char *text, const char *name, GError **error)
{
  g_autoptr (JsonNode) root = rw_json_parse (text, strlen (text));
  JsonArray *list = root && JSON_NODE_HOLDS_ARRAY (root) ? json_node_get_array (root) : NULL;
  guint good = 0;

  while (list && good < json_array_get_length (list) &&
         JSON_NODE_HOLDS_OBJECT (json_array_get_element (list, good)) &&
         rw_json_get_object (json_array_get_object_element (list, good), "cameras"))
    good++;
  if (good > 0 && good == json_array_get_length (list))
    return json_array_ref (list);
  g_set_error (error, RW_ERROR, RW_ERROR_INPUT,
               _ ("%s: this is not a whole reconstruction.json of OpenDroneMap"), name);
  return NULL;
}

static gboolean
add_lenses (RwOrientations *self, JsonArray *list, const char *name, GError **error)
{
  for (guint i = 0; list && i < json_array_get_length (list); i++)
    if (!rw_lenses_add_odm (self->lenses,
                            rw_json_get_object (json_array_get_object_element (list, i), "cameras"),
                            name, error))
      return FALSE;
  return list != NULL;
}

/* Positions count from the reference point, in its UTM zone. */
static gboolean
find_origin (RwOrientations *self, JsonObject *reconstruction, RwSpot *origin, GError **error)
{
  JsonObject *reference = rw_json_get_object (reconstruction, "reference_lla");

  if (!rw_json_get_numbers (reference, "longitude", 1, &origin->at.x) ||
      !rw_json_get_numbers (reference, "latitude", 1, &origin->at.y) ||
      !rw_json_get_numbers (reference, "altitude", 1, &origin->z) || fabs (origin->at.x) > 180 ||
      fabs (origin->at.y) > 90)
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: it has no reference_lla, and so no place on the ground"), self->name);
  if (!self->crs) {
    g_autofree char *code = g_strdup_printf ("EPSG:%d", (origin->at.y < 0 ? 32701 : 32601) +
                                                            (int) ((origin->at.x + 180) / 6) % 60);
    self->crs = rw_crs_parse (code, NULL);
  }

  g_autoptr (RwTransform) transform = rw_transform_new (RW_CRS_WGS84, self->crs, self->name, error);
  if (transform)
    rw_transform_points (transform, &origin->at, 1);
  return transform != NULL;
}

static gboolean
add_reconstruction (RwOrientations *self, JsonObject *reconstruction, GError **error)
{
  JsonObject *shots = rw_json_get_object (reconstruction, "shots");
  g_autoptr (GList) frames = shots ? json_object_get_members (shots) : NULL;
  RwSpot origin = { 0 };

  if (!find_origin (self, reconstruction, &origin, error))
    return FALSE;
  for (const GList *frame = frames; frame; frame = frame->next) {
    JsonObject *values = rw_json_get_object (shots, frame->data);
    double axis[3], t[3], centre[3] = { 0 };
    if (!rw_json_get_numbers (values, "rotation", 3, axis) ||
        !rw_json_get_numbers (values, "translation", 3, t))
      return rw_fail (error, RW_ERROR_INPUT,
                      _ ("%s: the shot “%s” lacks its rotation or translation"), self->name,
                      (const char *) frame->data);

    RwRotation rotation = rw_rotation_from_axis (axis);
    for (int i = 0; i < 3; i++)
      for (int j = 0; j < 3; j++)
        centre[j] -= rotation.m[i][j] * t[i];
    Shot shot = { { rw_add (origin.at, rw_point (centre[0], centre[1])), origin.z + centre[2] },
                  rotation };
    if (!add_shot (self, frame->data, shot, rw_json_get_string (values, "camera"), error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
add_table (RwOrientations *self, const char *text, GError **error)
{
  static const char *const columns[] = {
    "filename|file.name|file|name|image|image.?name|photo|photo.?id|label|frame",
    "x|x0|easting",
    "y|y0|northing",
    "z|z0|height|altitude",
    "omega",
    "phi",
    "kappa",
    "?camera",
    NULL
  };
  g_autoptr (RwTextTable) table = rw_text_table_parse (text, self->name, columns, error);

  for (int i = 0; table && i < rw_text_table_count (table); i++) {
    const char *frame = rw_text_table_get (table, i, 0);
    double v[6];
    if (!rw_text_table_get_numbers (table, i, 1, 6, v, error) ||
        !add_shot (self, frame ? frame : "",
                   (Shot){ { { v[0], v[1] }, v[2] },
                           rw_rotation_from_angles (v[3] * RW_DEGREE, v[4] * RW_DEGREE,
                                                    v[5] * RW_DEGREE) },
                   rw_text_table_get (table, i, 7), error))
      return FALSE;
  }
  return table != NULL;
}

static gboolean
parse (RwOrientations *self, const char *text, const char *interior, const char *interior_name,
       GError **error)
{
  if (is_json (text)) {
    g_autoptr (JsonArray) list = parse_reconstructions (text, self->name, error);
    if (!add_lenses (self, list, self->name, error))
      return FALSE;
    for (guint i = 0; i < json_array_get_length (list); i++)
      if (!add_reconstruction (self, json_array_get_object_element (list, i), error))
        return FALSE;
    return TRUE;
  }

  if (!add_table (self, text, error))
    return FALSE;
  if (!interior)
    return rw_fail (
        error, RW_ERROR_INPUT,
        _ ("%s: a table of positions needs an interior file too, which gives the focal length"),
        self->name);
  if (interior[strspn (interior, " \t\r\n")] != '[')
    return rw_lenses_add_yaml (self->lenses, interior, interior_name, error);
  g_autoptr (JsonArray) list = parse_reconstructions (interior, interior_name, error);
  return add_lenses (self, list, interior_name, error);
}

RwOrientations *
rw_orientations_parse (const char *text, const char *name, const char *interior,
                       const char *interior_name, GError **error)
{
  g_autoptr (RwOrientations) self = g_new (RwOrientations, 1);

  *self = (RwOrientations){ .name = g_strdup (name),
                            .lenses = rw_lenses_new (),
                            .shots = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                                            shot_free) };
  return parse (self, text, interior, interior_name, error) ? g_steal_pointer (&self) : NULL;
}

RwOrientations *
rw_orientations_load (const char *path, const char *interior_path, GError **error)
{
  g_return_val_if_fail (path != NULL, NULL);

  g_autofree char *text = rw_text_load (path, error);
  g_autofree char *interior = text && interior_path ? rw_text_load (interior_path, error) : NULL;
  g_autoptr (RwOrientations) self =
      text && (interior || !interior_path)
          ? rw_orientations_parse (text, path, interior, interior_path, error)
          : NULL;
  const char *dot = strrchr (path, '.');
  g_autofree char *sidecar = g_strdup_printf (
      "%.*s.prj", (int) (dot && !strchr (dot, '/') ? (gsize) (dot - path) : strlen (path)), path);

  if (self && !self->crs && g_file_test (sidecar, G_FILE_TEST_EXISTS) &&
      !(self->crs = rw_crs_parse (sidecar, error)))
    return NULL;
  return g_steal_pointer (&self);
}

void
rw_orientations_free (RwOrientations *self)
{
  g_hash_table_unref (self->lenses);
  g_hash_table_unref (self->shots);
  g_free (self->name);
  g_free (self->crs);
  g_free (self);
}

const char *
rw_orientations_get_crs (const RwOrientations *self)
{
  return self->crs;
}

static const Shot *
find_shot (const RwOrientations *self, const char *frame_path)
{
  g_autofree char *key = key_for (frame_path);
  return g_hash_table_lookup (self->shots, key);
}

gboolean
rw_orientations_has (const RwOrientations *self, const char *frame_path)
{
  return find_shot (self, frame_path) != NULL;
}

static const RwInterior *
find_interior (const RwOrientations *self, const char *camera)
{
  g_autoptr (GList) all = g_hash_table_get_values (self->lenses);
  g_autofree char *versioned = g_strconcat ("v2 ", camera, NULL); /* as OpenDroneMap names them */
  const RwInterior *found = camera ? g_hash_table_lookup (self->lenses, camera) : NULL;

  if (!found)
    found = g_hash_table_lookup (self->lenses, versioned);
  return found ? found : all && !all->next ? all->data : NULL;
}

RwCamera *
rw_orientations_make_camera (const RwOrientations *self, const char *frame_path, int width,
                             int height, GError **error)
{
  g_return_val_if_fail (self != NULL && frame_path != NULL, NULL);

  const Shot *shot = find_shot (self, frame_path);
  const RwInterior *interior = shot ? find_interior (self, shot->camera) : NULL;
  RwLens lens;

  if (!shot)
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: %s has no camera for this frame"),
                 frame_path, self->name);
  else if (!interior)
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT,
                 _ ("%s: %s does not say which of the interior file’s cameras took this frame"),
                 frame_path, self->name);
  else if (!rw_interior_fit (interior, width, height, &lens))
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT,
                 _ ("%s: the frame is %d × %d pixels, but its camera’s are %g × %g"), frame_path,
                 width, height, interior->width, interior->height);
  else
    return rw_camera_new_frame (&lens, shot->position, shot->rotation);
  return NULL;
}
