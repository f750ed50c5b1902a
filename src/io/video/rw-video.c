/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-video.h"

#include "grids/rw-colour.h"
#include "raster/rw-photo.h"
#include "rw-decoder.h"

#include <glib/gi18n.h>

struct RwVideo {
  RwDecoder *decoder; /* for a file */
  GPtrArray *paths;   /* for a folder */
  RwPhoto *first_photo;
  RwPlane *first;
  int next, last; /* frames: the one to read, and the one that was read */
};

/* As a file manager does: frame 9 comes before frame 10. */
static int
compare_names (gconstpointer a, gconstpointer b)
{
  g_autofree char *first = g_filename_display_name (*(char *const *) a);
  g_autofree char *second = g_filename_display_name (*(char *const *) b);
  g_autofree char *first_key = g_utf8_collate_key_for_filename (first, -1);
  g_autofree char *second_key = g_utf8_collate_key_for_filename (second, -1);
  return strcmp (first_key, second_key);
}

static gboolean
open_folder (RwVideo *self, const char *path, GError **error)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, error);

  self->paths = g_ptr_array_new_with_free_func (g_free);
  if (!folder)
    return FALSE;
  for (const char *name; (name = g_dir_read_name (folder));)
    if (g_regex_match_simple ("^[^.].*\\.(tiff?|png|jpe?g|jp2|bmp|p[gpn]m|webp)$", name,
                              G_REGEX_CASELESS | G_REGEX_RAW, 0))
      g_ptr_array_add (self->paths, g_build_filename (path, name, NULL));
  if (self->paths->len == 0)
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: the folder has no images"), path);
  g_ptr_array_sort (self->paths, compare_names);

  self->first_photo = rw_photo_open_within (self->paths->pdata[0], NULL, RW_VIDEO_LIMIT, error);
  self->first = self->first_photo ? rw_photo_read (self->first_photo,
                                                   rw_photo_get_grid (self->first_photo), error)
                                  : NULL;
  return self->first != NULL;
}

static gboolean
open_file (RwVideo *self, const char *path, GError **error)
{
  gboolean ended;

  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: there is no such file"), path);
  self->decoder = rw_decoder_open (path, error);
  if (!self->decoder || !rw_decoder_advance (self->decoder, &ended, error))
    return FALSE;
  if (ended)
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: the video has no frames"), path);
  self->first = rw_decoder_get_colour (self->decoder);
  return TRUE;
}

RwVideo *
rw_video_open (const char *path, GError **error)
{
  g_return_val_if_fail (path != NULL, NULL);

  g_autoptr (RwVideo) self = g_new0 (RwVideo, 1);
  gboolean opened = g_file_test (path, G_FILE_TEST_IS_DIR) ? open_folder (self, path, error)
                                                           : open_file (self, path, error);
  return opened ? g_steal_pointer (&self) : NULL;
}

void
rw_video_free (RwVideo *self)
{
  g_clear_pointer (&self->decoder, rw_decoder_free);
  g_clear_pointer (&self->paths, g_ptr_array_unref);
  rw_photo_unref (self->first_photo);
  rw_plane_unref (self->first);
  g_free (self);
}

int
rw_video_count (const RwVideo *self)
{
  return self->decoder ? rw_decoder_count (self->decoder) : (int) self->paths->len;
}

RwPlane *
rw_video_get_first (const RwVideo *self)
{
  return self->first;
}

static RwPlane *
read_photo (const RwVideo *self, GError **error)
{
  const char *path = self->paths->pdata[self->last];
  const RwGrid *grid = &self->first->grid;
  g_autoptr (RwPhoto) photo = rw_photo_open_within (path, self->first_photo, RW_VIDEO_LIMIT, error);
  if (!photo)
    return NULL;
  if (rw_photo_get_grid (photo)->width == grid->width &&
      rw_photo_get_grid (photo)->height == grid->height)
    return rw_photo_read (photo, grid, error);
  g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: its size is not that of the first frame"),
               path);
  return NULL;
}

static gboolean
read_image (RwVideo *self, int index, RwFrame **frame, GError **error)
{
  self->last = index;

  g_autoptr (RwPlane) colour = read_photo (self, error);
  if (!colour)
    return FALSE;
  *frame = rw_frame_new (colour->grid.width, colour->grid.height);
  for (gsize i = 0; i < rw_grid_cells (&colour->grid); i++)
    (*frame)->grey[i] = (guint8) lrintf (255 * rw_luma (colour->data + i * RW_COLOUR_CHANNELS));
  return TRUE;
}

RwPlane *
rw_video_read_colour (RwVideo *self, GError **error)
{
  g_return_val_if_fail (self != NULL, NULL);

  return self->decoder ? rw_decoder_get_colour (self->decoder) : read_photo (self, error);
}

gboolean
rw_video_read (RwVideo *self, int skip, RwFrame **frame, GError **error)
{
  g_return_val_if_fail (self != NULL && skip >= 0 && frame != NULL, FALSE);

  int first = self->next, wanted = first + skip;
  gboolean ended = FALSE;

  *frame = NULL;
  self->next = wanted + 1;
  if (!self->decoder)
    return wanted >= (int) self->paths->len || read_image (self, wanted, frame, error);

  /* Opening has decoded frame 0. */
  for (int i = MAX (first, 1); i <= wanted && !ended; i++)
    if (!rw_decoder_advance (self->decoder, &ended, error))
      return FALSE;
  if (!ended)
    *frame = rw_decoder_get_grey (self->decoder);
  return TRUE;
}
