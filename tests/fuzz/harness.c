/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness.h"

#include "cameras/rw-orientations.h"
#include "motion/rw-placement.h"
#include "network/rw-model.h"
#include "rw-seed-lines.h"
#include "vector/readers/rw-csv.h"
#include "vector/readers/rw-osm-reader.h"
#include "vector/readers/rw-osm-tags.h"

#include <sys/mman.h>
#include <unistd.h>

#define FAR_M 1e12

enum {
  MODEL_HEADER_BYTES = 12,
  DIGEST_BYTES = 32,
  MOST_SEEDS = 100,
  DIRECTIONS = 2000 /* enough to meet the narrowest view that a lens can have */
};

static const char TABLE[] = "a.tif,10,20,1000,0,0,90,lens\n";
static const char INTERIOR[] = "lens:\n  im_size: [200, 100]\n  focal_len: 1\n";

/* A file in memory. */
typedef struct {
  int descriptor;
  char path[32];
} File;

static File
file_new (const void *data, gsize size)
{
  File self = { memfd_create ("input", 0) };

  g_assert_cmpint (write (self.descriptor, data, size), ==, size);
  g_snprintf (self.path, sizeof self.path, "/proc/self/fd/%d", self.descriptor);
  return self;
}

static void
file_clear (File *self)
{
  close (self->descriptor);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (File, file_clear)

/* There must be a result, or else an error whose message starts with @name. */
static gboolean
check_outcome (gboolean accepted, const GError *error, const char *name)
{
  g_assert_true (accepted == !error);
  if (error) {
    g_assert_true (error->domain == RW_ERROR);
    g_assert_true (g_utf8_validate (error->message, -1, NULL));
    g_assert_true (g_str_has_prefix (error->message, name));
    g_assert_cmpuint (strlen (error->message), >, strlen (name) + strlen (": "));
  }
  return accepted;
}

static void
assert_finite (const RwLine *line)
{
  for (int i = 0; i < line->n; i++)
    g_assert_true (isfinite (line->p[i].x) && isfinite (line->p[i].y));
}

static GBytes *
get_sound_model (void)
{
  static GBytes *bytes;

  if (!bytes) {
    g_autoptr (RwModel) model = rw_model_new_random (1);
    bytes = rw_model_to_bytes (model);
  }
  return bytes;
}

static gboolean
read_model (const guint8 *data, gsize size)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = g_bytes_new (data, size);
  g_autoptr (RwModel) model = rw_model_new_from_bytes (bytes, "input", &error);

  check_outcome (model != NULL, error, "input");
  if (!model)
    return FALSE;
  g_assert_cmpuint (size, ==, g_bytes_get_size (get_sound_model ()));
  g_assert_cmpint (memcmp (data, g_bytes_get_data (get_sound_model (), NULL), MODEL_HEADER_BYTES),
                   ==, 0);
  for (gsize i = 0; i < model->n_weights; i++)
    g_assert_true (isfinite (model->weights[i]));
  return TRUE;
}

/* Repeats what follows the header until there are @length bytes, and appends their digest. */
static gboolean
read_sealed_model (const guint8 *data, gsize size, gsize length)
{
  g_autoptr (GByteArray) file = g_byte_array_sized_new (2 * length + size + DIGEST_BYTES);
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  gsize digest_size = DIGEST_BYTES;

  g_byte_array_append (file, data, size);
  while (file->len < length)
    g_byte_array_append (file, file->data + MODEL_HEADER_BYTES, file->len - MODEL_HEADER_BYTES);
  g_byte_array_set_size (file, length + DIGEST_BYTES);
  g_checksum_update (checksum, file->data, (gssize) length);
  g_checksum_get_digest (checksum, file->data + length, &digest_size);
  return read_model (file->data, file->len);
}

/* No mutation finds a digest, or a model's size. So the input is also read with a right digest, and
 * then as a header, a pattern to fill the layers with, and a last byte that is added to their
 * length. */
static gboolean
run_model (const guint8 *data, gsize size)
{
  gsize whole = g_bytes_get_size (get_sound_model ()) - DIGEST_BYTES;

  read_model (data, size);
  if (size < MODEL_HEADER_BYTES + 2)
    return FALSE;
  read_sealed_model (data, size, size);
  return read_sealed_model (data, size - 1, whole + (gint8) data[size - 1]);
}

/* It must see something, and put nothing at infinity. */
static void
check_camera (const RwCamera *camera)
{
  int seen = 0;

  for (int i = 0; i < DIRECTIONS; i++) {
    double up = (2 * i + 1.0) / DIRECTIONS - 1;
    RwPoint around = rw_direction (i * G_PI * (3 - sqrt (5)));
    RwPoint pixel = camera->project (
        camera, (RwSpot){ rw_scale (around, FAR_M * sqrt (1 - up * up)), FAR_M * up });
    g_assert_false (isinf (pixel.x) || isinf (pixel.y));
    seen += isfinite (pixel.x) && isfinite (pixel.y);
  }
  g_assert_cmpint (seen, >, 0);
}

static gboolean
read_cameras (const File *cameras, const File *interior, const File *blamed)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwOrientations) all = rw_orientations_load (cameras->path, interior->path, &error);

  if (!check_outcome (all != NULL, error, blamed->path))
    return FALSE;
  g_autoptr (RwCamera) camera = rw_orientations_make_camera (all, "a.tif", 200, 100, &error);
  check_outcome (camera != NULL, error, "a.tif");
  if (!camera)
    return FALSE;
  check_camera (camera);
  return TRUE;
}

/* A table or a reconstruction.json. */
static gboolean
run_cameras (const guint8 *data, gsize size)
{
  g_auto (File) cameras = file_new (data, size);
  g_auto (File) interior = file_new (INTERIOR, strlen (INTERIOR));
  return read_cameras (&cameras, &interior, &cameras);
}

static gboolean
run_interior (const guint8 *data, gsize size)
{
  g_auto (File) cameras = file_new (TABLE, strlen (TABLE));
  g_auto (File) interior = file_new (data, size);
  return read_cameras (&cameras, &interior, &interior);
}

static gboolean
run_corners (const guint8 *data, gsize size)
{
  g_auto (File) file = file_new (data, size);
  g_auto (RwControl) control = { 0 };
  g_autoptr (GError) error = NULL;
  RwHomography to_ground;
  double misfit = NAN;
  gboolean fits = rw_control_load (&control, file.path, NULL, &error) &&
                  rw_control_fit (&control, file.path, &to_ground, &misfit, &error);

  if (!check_outcome (fits, error, file.path))
    return FALSE;
  g_assert_cmpint (control.frame->n, ==, control.ground->n);
  assert_finite (control.frame);
  assert_finite (control.ground);
  g_assert_true (isfinite (misfit));
  return TRUE;
}

/* TRUE if there are requests, and all are accepted. They come from no file that could be named. */
static gboolean
run_seeds (const guint8 *data, gsize size)
{
  g_auto (File) file = file_new (data, size);
  RwSeedInput input = { fopen (file.path, "rb") };
  g_autoptr (GString) text = g_string_new (NULL);
  int requests = 0, accepted = 0;

  for (; rw_seed_line_read (&input, text); requests++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (RwLine) line = rw_seed_line_parse (text->str, text->len, MOST_SEEDS, &error);
    accepted += check_outcome (line != NULL, error, "");
    if (line)
      assert_finite (line);
  }
  fclose (input.stream);
  return requests > 0 && accepted == requests;
}

/* These two parsers are only given UTF-8. */
static gboolean
run_table (const guint8 *data, gsize size)
{
  g_autofree char *text = g_utf8_make_valid ((const char *) data, (gssize) size);
  g_autoptr (GError) error = NULL;
  g_autoptr (GString) tidy = rw_csv_tidy (text, "input", &error);
  int quotes = 0;

  if (!check_outcome (tidy != NULL, error, "input") || !tidy)
    return FALSE;
  g_assert_true (g_utf8_validate (tidy->str, (gssize) tidy->len, NULL));
  for (gsize i = 0; i < tidy->len; i++)
    quotes += tidy->str[i] == '"';
  g_assert_cmpint (quotes % 2, ==, 0);
  return TRUE;
}

static gboolean
run_osm (const guint8 *data, gsize size)
{
  g_autofree char *valid = g_utf8_make_valid ((const char *) data, (gssize) size);
  g_autoptr (GString) text = g_string_new (valid);
  g_autoptr (GError) error = NULL;
  g_autoptr (RwSource) source = rw_osm_parse (text, "input", size % 2, &error);

  g_strfreev (rw_osm_tags_parse (valid));
  if (!check_outcome (source != NULL, error, "input") || !source)
    return FALSE;
  for (guint i = 0; i < source->originals->len; i++) {
    const RwOriginal *original = source->originals->pdata[i];
    const char *tags = original->values->pdata[source->fields->len - 1];
    g_auto (GStrv) parsed = rw_osm_tags_parse (tags ? tags : "");
    g_autoptr (GPtrArray) parts = rw_original_get_parts (original);

    g_assert_nonnull (parsed);
    for (guint k = 0; k < parts->len; k++)
      assert_finite (((const RwPart *) parts->pdata[k])->line);
  }
  return TRUE;
}

const Harness HARNESSES[] = {
  { "cameras", run_cameras },   { "corners", run_corners },
  { "interior", run_interior }, { "model", run_model },
  { "osm", run_osm },           { "seeds", run_seeds },
  { "table", run_table },       { NULL },
};
