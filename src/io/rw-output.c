/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-output.h"

#include "rw-footprint.h"
#include "rw-hints.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

struct RwOutput {
  char *path, *folder;
  char *draft_folder, *draft, *memory_draft;
};

gboolean
rw_same_file (const char *a, const char *b)
{
  g_autofree char *one = rw_hints_get_path (a);
  g_autofree char *other = rw_hints_get_path (b);
  GStatBuf first, second;

  return a && b && g_stat (one, &first) == 0 && g_stat (other, &second) == 0 &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static gboolean
fail_with_errno (GError **error, const char *path)
{
  return rw_fail (error, RW_ERROR_OUTPUT, _ ("%s: cannot be written (%s)"), path,
                  g_strerror (errno));
}

gboolean
rw_output_check (const char *path, gboolean overwrite, GError **error)
{
  g_return_val_if_fail (path != NULL, FALSE);

  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GPtrArray) files = rw_footprint_of_output (path);

  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    return rw_fail (error, RW_ERROR_OUTPUT, _ ("%s: this is a folder"), path);
  /* A journal without its database is nobody's file. */
  for (guint i = 0; !overwrite && i < files->len; i++)
    if (g_file_test (files->pdata[i], G_FILE_TEST_EXISTS) &&
        (i == 0 || !g_str_has_prefix (files->pdata[i], path)))
      return rw_fail (error, RW_ERROR_OUTPUT,
                      _ ("%s: the file exists; use --overwrite to replace it"),
                      (const char *) files->pdata[i]);
  return g_access (folder, W_OK) == 0 || fail_with_errno (error, path);
}

RwOutput *
rw_output_begin (const char *path, gboolean overwrite, GError **error)
{
  if (!rw_output_check (path, overwrite, error))
    return NULL;

  g_autoptr (RwOutput) self = g_new0 (RwOutput, 1);
  g_autofree char *name = g_path_get_basename (path);
  self->path = g_strdup (path);
  self->folder = g_path_get_dirname (path);
  self->draft_folder = g_build_filename (self->folder, ".roadwright-XXXXXX", NULL);
  if (!g_mkdtemp (self->draft_folder)) {
    fail_with_errno (error, path);
    return NULL;
  }
  self->draft = g_build_filename (self->draft_folder, name, NULL);
  return g_steal_pointer (&self);
}

const char *
rw_output_get_draft (const RwOutput *self)
{
  return self->draft;
}

const char *
rw_output_get_memory_draft (RwOutput *self)
{
  if (!self->memory_draft) {
    g_autofree char *name = g_path_get_basename (self->path);
    g_autofree char *folder = g_strdup_printf ("/vsimem/output-%p", (void *) self);
    VSIMkdir (folder, 0700);
    self->memory_draft = g_strconcat (folder, "/", name, NULL);
  }
  return self->memory_draft;
}

static gboolean
write_file (const char *path, const void *bytes, gsize size)
{
  FILE *file = g_fopen (path, "wbe");
  gboolean done = file && (size == 0 || fwrite (bytes, size, 1, file) == 1);

  return file && fclose (file) == 0 && done;
}

static gboolean
store_memory_drafts (const RwOutput *self)
{
  g_autofree char *folder = g_path_get_dirname (self->memory_draft);
  char **names = VSIReadDir (folder);
  gboolean done = TRUE;

  for (char **name = names; name && *name && done; name++) {
    g_autofree char *from = g_strconcat (folder, "/", *name, NULL);
    /* The Shapefile driver puts the extension in lower case, whatever was asked for. */
    g_autofree char *to = g_ascii_strcasecmp (from, self->memory_draft) == 0
                              ? g_strdup (self->draft)
                              : g_build_filename (self->draft_folder, *name, NULL);
    vsi_l_offset size = 0;
    const GByte *bytes = VSIGetMemFileBuffer (from, &size, FALSE);
    done = write_file (to, bytes, size);
  }
  CSLDestroy (names);
  return done;
}

static gboolean
flush (const char *path)
{
  int descriptor = g_open (path, O_RDONLY | O_CLOEXEC, 0);
  /* Some file systems cannot sync a folder, and a drop box cannot be opened. */
  gboolean done = descriptor < 0 ? errno == EACCES : g_fsync (descriptor) == 0 || errno == EINVAL;
  if (descriptor >= 0)
    close (descriptor);
  return done;
}

static GPtrArray *
list_drafts (const RwOutput *self)
{
  GPtrArray *drafts = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GDir) folder = g_dir_open (self->draft_folder, 0, NULL);

  for (const char *name; folder && (name = g_dir_read_name (folder));) {
    char *draft = g_build_filename (self->draft_folder, name, NULL);
    g_ptr_array_insert (drafts, g_str_equal (draft, self->draft) ? -1 : 0,
                        draft); /* the main file last */
  }
  return drafts;
}

/* An earlier file's index, journal or CRS would be read as part of the new one. Several files
 * cannot move at once, and old shapes with new fields must never open, so the main file goes first
 * unless one rename can replace it. */
static gboolean
remove_earlier (const RwOutput *self, gboolean is_one_file)
{
  g_autoptr (GPtrArray) files = rw_footprint_of_output (self->path);
  gboolean has_removed = FALSE;

  for (guint i = is_one_file ? 1 : 0; i < files->len; i++)
    has_removed |= g_unlink (files->pdata[i]) == 0;
  return !has_removed || flush (self->folder);
}

/* After a power cut, a folder may hold any of the changes since it was last synced. So it is synced
 * between the steps whose order matters. */
gboolean
rw_output_finish (RwOutput *self, GError **error)
{
  g_return_val_if_fail (self != NULL, FALSE);

  if (self->memory_draft && !store_memory_drafts (self))
    return fail_with_errno (error, self->path);

  g_autoptr (GPtrArray) drafts = list_drafts (self);
  for (guint i = 0; i < drafts->len; i++)
    if (!flush (drafts->pdata[i]))
      return fail_with_errno (error, self->path);
  if (!remove_earlier (self, drafts->len == 1))
    return fail_with_errno (error, self->path);
  for (guint i = 0; i < drafts->len; i++) {
    g_autofree char *name = g_path_get_basename (drafts->pdata[i]);
    g_autofree char *place = g_build_filename (self->folder, name, NULL);
    if (g_rename (drafts->pdata[i], place) != 0 || (i + 2 >= drafts->len && !flush (self->folder)))
      return fail_with_errno (error, place);
  }
  return TRUE;
}

void
rw_output_free (RwOutput *self)
{
  if (self->draft) {
    g_autoptr (GPtrArray) drafts = list_drafts (self);
    for (guint i = 0; i < drafts->len; i++)
      g_unlink (drafts->pdata[i]);
    g_rmdir (self->draft_folder);
  }
  if (self->memory_draft) {
    g_autofree char *folder = g_path_get_dirname (self->memory_draft);
    VSIRmdirRecursive (folder);
  }
  g_free (self->memory_draft);
  g_free (self->path);
  g_free (self->folder);
  g_free (self->draft_folder);
  g_free (self->draft);
  g_free (self);
}

gboolean
rw_output_write_bytes (const char *path, GBytes *bytes, gboolean overwrite, GError **error)
{
  g_autoptr (RwOutput) self = rw_output_begin (path, overwrite, error);

  if (!self)
    return FALSE;
  if (!write_file (self->draft, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes)))
    return fail_with_errno (error, path);
  return rw_output_finish (self, error);
}
