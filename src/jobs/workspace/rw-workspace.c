/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-workspace.h"

#include "rw-crs.h"
#include "rw-error.h"
#include "rw-hints.h"
#include "rw-output.h"

#include <glib/gi18n.h>

RwReference *
rw_reference_new (RwSource *source, const char *ground_crs, GError **error)
{
  g_return_val_if_fail (source != NULL, NULL);

  g_autoptr (RwTransform) transform =
      rw_transform_new (source->crs, ground_crs, source->name, error);
  if (!transform)
    return NULL;

  RwReference *self = g_atomic_rc_box_new (RwReference);
  *self = (RwReference){ .path = g_strdup (source->name),
                         .lines = rw_lines_new (),
                         .index = rw_index_new (),
                         .source = rw_source_ref (source),
                         .originals = g_hash_table_new (NULL, NULL) };
  for (guint i = 0; i < source->originals->len; i++) {
    g_autoptr (GPtrArray) parts = rw_original_get_parts (source->originals->pdata[i]);
    for (guint k = 0; k < parts->len; k++) {
      RwPart *part = parts->pdata[k];
      if (!rw_transform_points (transform, part->line->p, part->line->n))
        continue;
      rw_index_add (self->index, rw_line_bounds (part->line), part->line);
      g_hash_table_insert (self->originals, part->line, source->originals->pdata[i]);
      g_ptr_array_add (self->lines, g_steal_pointer (&part->line));
    }
  }
  return self;
}

GStrv
rw_reference_get_values (const RwReference *self, const RwLine *line)
{
  const RwOriginal *original = g_hash_table_lookup (self->originals, line);
  g_return_val_if_fail (original != NULL, NULL);

  g_autoptr (GStrvBuilder) values = g_strv_builder_new ();
  for (guint i = 0; original->values && i < original->values->len; i++)
    if (original->values->pdata[i])
      g_strv_builder_add_many (values, ((const RwField *) self->source->fields->pdata[i])->name,
                               original->values->pdata[i], NULL);
  return g_strv_builder_end (values);
}

RwReference *
rw_reference_ref (RwReference *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
reference_clear (gpointer data)
{
  RwReference *self = data;

  g_free (self->path);
  rw_index_free (self->index);
  rw_source_unref (self->source);
  g_hash_table_unref (self->originals);
  g_ptr_array_unref (self->lines);
}

void
rw_reference_unref (RwReference *self)
{
  g_atomic_rc_box_release_full (self, reference_clear);
}

static char *
reference_key (guint index)
{
  return g_strdup_printf ("reference-%u", index + 1);
}

gboolean
rw_project_set_references (RwProject *project, const GPtrArray *references, GError **error)
{
  for (guint i = 0;; i++) {
    g_autofree char *key = reference_key (i);
    g_autofree char *before = rw_project_get_file (project, key);
    if (i >= references->len && !before)
      return TRUE;
    if (!rw_project_set_file (
            project, key,
            i < references->len ? ((const RwReference *) references->pdata[i])->path : NULL, error))
      return FALSE;
  }
}

void
rw_inputs_free (RwInputs *self)
{
  g_free (self->project);
  rw_imagery_unref (self->imagery);
  rw_imagery_unref (self->peeked);
  g_ptr_array_unref (self->layers);
  g_free (self);
}

static gboolean
is_peeked (const RwInputs *self, const char *path)
{
  return self->peeked && g_str_equal (rw_imagery_get_path (self->peeked), path);
}

static RwImagery *
open_imagery (const RwInputs *self, const char *path, GError **error)
{
  return is_peeked (self, path) ? rw_imagery_ref (self->peeked) : rw_imagery_open (path, error);
}

/* Images after the first become tiles of @image. */
static gboolean
take_input (RwInputs *self, const char *path, char **image, GPtrArray *layer_paths, GError **error)
{
  RwFileKind kind = RW_FILE_IMAGERY;

  if (!is_peeked (self, path) && !rw_file_identify (path, &kind, error))
    return FALSE;
  if (kind == RW_FILE_LAYER) {
    g_ptr_array_add (layer_paths, (gpointer) path);
  } else if (kind == RW_FILE_PROJECT) {
    if (self->project)
      return rw_fail (error, RW_ERROR_INPUT, _ ("%s: a window holds one project at a time"), path);
    self->project = g_strdup (path);
  } else {
    g_autofree char *before = *image;
    *image = before ? rw_hints_add_tile (before, path) : g_strdup (path);
  }
  return TRUE;
}

RwImagery *
rw_inputs_peek_imagery (const char *const *paths, const char *project)
{
  g_autofree char *image = NULL;
  g_autofree char *stored = project ? rw_project_peek_imagery (project) : NULL;

  for (; *paths; paths++)
    if (rw_file_looks_like_imagery (*paths)) {
      g_autofree char *before = image;
      image = before ? rw_hints_add_tile (before, *paths) : g_strdup (*paths);
    } else if (!stored) {
      stored = rw_project_peek_imagery (*paths);
    }
  return image || stored ? rw_imagery_open (image ? image : stored, NULL) : NULL;
}

RwInputs *
rw_inputs_read (const char *const *paths, RwImagery *peeked, int *culprit, GError **error)
{
  g_return_val_if_fail (paths, NULL);

  g_autoptr (RwInputs) self = g_new0 (RwInputs, 1);
  g_autoptr (GPtrArray) layer_paths = g_ptr_array_new ();
  g_autofree char *image = NULL;

  self->peeked = peeked ? rw_imagery_ref (peeked) : NULL;
  self->layers = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_source_unref);
  for (int i = 0; paths[i]; i++) {
    *culprit = image ? *culprit : i;
    if (!take_input (self, paths[i], &image, layer_paths, error))
      return NULL;
  }
  self->imagery = image ? open_imagery (self, image, error) : NULL;
  if (image && !self->imagery)
    return NULL;
  for (*culprit = 0; paths[*culprit]; ++*culprit) {
    if (!g_ptr_array_find (layer_paths, paths[*culprit], NULL))
      continue;
    RwSource *source = rw_open_layer (paths[*culprit], self->imagery, error);
    if (!source)
      return NULL;
    g_ptr_array_add (self->layers, source);
  }
  return g_steal_pointer (&self);
}

static gboolean
check_imagery_overlap (RwImagery *imagery, const char *ground_crs, RwBox bounds, GError **error)
{
  const char *path = rw_imagery_get_path (imagery);
  g_autoptr (RwTransform) transform =
      rw_transform_new (rw_imagery_get_ground_crs (imagery), ground_crs, path, error);
  RwBox own = rw_imagery_get_bounds (imagery), there = RW_BOX_EMPTY;
  RwPoint corners[] = {
    { own.x0, own.y0 }, { own.x1, own.y0 }, { own.x1, own.y1 }, { own.x0, own.y1 }
  };

  if (!transform)
    return FALSE;
  if (rw_transform_points (transform, corners, G_N_ELEMENTS (corners)))
    for (guint i = 0; i < G_N_ELEMENTS (corners); i++)
      there = rw_box_include (there, corners[i]);
  return rw_box_overlaps (there, bounds) ||
         rw_fail (error, RW_ERROR_INPUT, _ ("%s: the image does not overlap the map"), path);
}

gboolean
rw_inputs_check_overlap (const RwInputs *self, const char *ground_crs, RwBox bounds, GError **error)
{
  if (rw_box_is_empty (bounds))
    return TRUE;
  if (self->imagery)
    return check_imagery_overlap (self->imagery, ground_crs, bounds, error);
  for (guint i = 0; i < self->layers->len; i++)
    if (!rw_source_check_overlap (self->layers->pdata[i], ground_crs, bounds, error))
      return FALSE;
  return TRUE;
}

void
rw_workspace_free (RwWorkspace *self)
{
  rw_project_free (self->project);
  rw_imagery_unref (self->imagery);
  rw_imagery_unref (self->other);
  rw_appearance_unref (self->model);
  rw_appearance_unref (self->evidence);
  g_ptr_array_unref (self->references);
  g_string_free (self->warnings, TRUE);
  g_free (self);
}

RwBox
rw_workspace_get_bounds (const RwWorkspace *self)
{
  if (self->imagery)
    return rw_imagery_get_bounds (self->imagery);

  g_autoptr (GPtrArray) roads =
      rw_map_collect (rw_project_get_map (self->project), RW_ITEM_ROAD, RW_BOX_ALL);
  return rw_roads_get_bounds (roads);
}

static void
warn (RwWorkspace *self, GError **error)
{
  if (*error)
    g_string_append_printf (self->warnings, "%s%s", self->warnings->len ? "\n" : "",
                            (*error)->message);
  g_clear_error (error);
}

static gboolean
create (RwWorkspace *self, const char *path, const RwInputs *inputs, GError **error)
{
  RwSource *old = inputs->layers->len ? inputs->layers->pdata[0] : NULL;

  if (!old && !inputs->imagery)
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: there is no such project; to create it, name its imagery too"), path);
  self->imagery = inputs->imagery ? rw_imagery_ref (inputs->imagery) : NULL;
  self->project = rw_open_project_for (self->imagery, old, error);
  return self->project && rw_project_save_as (self->project, path, FALSE, error);
}

static gboolean
reopen (RwWorkspace *self, const char *path, const RwInputs *inputs, GError **error)
{
  g_autoptr (GError) lesser = NULL;

  self->project = rw_project_open (path, TRUE, error);
  if (!self->project)
    return FALSE;

  g_autofree char *imagery_path = rw_project_get_file (self->project, RW_SETTING_IMAGERY);
  self->imagery = imagery_path ? open_imagery (inputs, imagery_path, &lesser) : NULL;
  if (lesser && !inputs->imagery) {
    g_prefix_error (&lesser, "%s ",
                    _ ("The project’s imagery is missing. Open it from where it is now."));
    warn (self, &lesser);
  }
  if (!rw_inputs_check_overlap (inputs, rw_project_get_ground_crs (self->project),
                                rw_workspace_get_bounds (self), error))
    return FALSE;
  if (inputs->imagery) {
    rw_imagery_unref (self->imagery);
    self->imagery = rw_imagery_ref (inputs->imagery);
  }
  return TRUE;
}

/* The same file, read in the same way. */
static gboolean
is_same_name (const char *a, const char *b)
{
  return g_strcmp0 (a, b) == 0 ||
         (rw_same_file (a, b) && g_str_equal (rw_hints_find (a), rw_hints_find (b)));
}

/* Writes the project anew if it gains an old map, or if the imagery lies on other ground. */
static gboolean
bring_in (RwWorkspace *self, const char *path, const RwInputs *inputs, GError **error)
{
  RwSource *old = inputs->layers->len && !rw_project_has_old_map (self->project)
                      ? inputs->layers->pdata[0]
                      : NULL;
  const char *ground = self->imagery ? rw_imagery_get_ground_crs (self->imagery)
                                     : rw_project_get_ground_crs (self->project);
  g_autofree char *imagery_path = rw_project_get_file (self->project, RW_SETTING_IMAGERY);

  if (old || !rw_crs_same (ground, rw_project_get_ground_crs (self->project))) {
    RwProject *next = rw_project_rebuild (self->project, old, ground, error);
    if (!next)
      return FALSE;
    rw_project_free (self->project);
    self->project = next;
    if (!rw_project_save_as (next, path, TRUE, error))
      return FALSE;
  }
  if (!inputs->imagery || is_same_name (imagery_path, rw_imagery_get_path (inputs->imagery)))
    return TRUE;
  return rw_project_set_model (self->project, NULL, error) &&
         rw_project_set (self->project, RW_SETTING_EVIDENCE, NULL, error) &&
         rw_project_set_file (self->project, RW_SETTING_IMAGERY,
                              rw_imagery_get_path (inputs->imagery), error);
}

static gboolean
is_shown (const RwWorkspace *self, const char *path)
{
  g_autofree char *old = rw_project_get_file (self->project, RW_SETTING_OLD_MAP);
  gboolean shown = is_same_name (old, path);

  for (guint i = 0; i < self->references->len; i++)
    shown |= is_same_name (((const RwReference *) self->references->pdata[i])->path, path);
  return shown;
}

static gboolean
add_reference (RwWorkspace *self, RwSource *source, GError **error)
{
  RwReference *reference =
      source ? rw_reference_new (source, rw_project_get_ground_crs (self->project), error) : NULL;
  if (reference)
    g_ptr_array_add (self->references, reference);
  return reference != NULL;
}

static gboolean
open_references (RwWorkspace *self, const RwInputs *inputs, GError **error)
{
  for (guint i = 0;; i++) {
    g_autofree char *key = reference_key (i);
    g_autofree char *path = rw_project_get_file (self->project, key);
    g_autoptr (GError) lesser = NULL;
    if (!path)
      break;
    g_autoptr (RwSource) source = rw_open_layer (path, self->imagery, &lesser);
    add_reference (self, source, &lesser);
    warn (self, &lesser);
  }

  guint known = self->references->len;
  for (guint i = 0; i < inputs->layers->len; i++) {
    RwSource *source = inputs->layers->pdata[i];
    if (!is_shown (self, source->name) && !add_reference (self, source, error))
      return FALSE;
  }
  return self->references->len == known ||
         rw_project_set_references (self->project, self->references, error);
}

static RwWorkspace *
workspace_new (void)
{
  RwWorkspace *self = g_new0 (RwWorkspace, 1);

  self->references = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_reference_unref);
  self->warnings = g_string_new (NULL);
  return self;
}

RwWorkspace *
rw_workspace_create_empty (const char *path, const char *ground_crs, GError **error)
{
  g_return_val_if_fail (path, NULL);

  g_autoptr (RwWorkspace) self = workspace_new ();

  self->project = rw_project_new (NULL, ground_crs, ground_crs, error);
  return self->project && rw_project_save_as (self->project, path, FALSE, error)
             ? g_steal_pointer (&self)
             : NULL;
}

RwWorkspace *
rw_workspace_open (const char *path, const RwInputs *inputs, GError **error)
{
  g_return_val_if_fail (path && inputs, NULL);

  g_autoptr (RwWorkspace) self = workspace_new ();
  g_autoptr (GError) lesser = NULL;

  gboolean opened = g_file_test (path, G_FILE_TEST_EXISTS)
                        ? reopen (self, path, inputs, error) && bring_in (self, path, inputs, error)
                        : create (self, path, inputs, error);
  if (!opened || !open_references (self, inputs, error))
    return NULL;
  rw_project_get_model (self->project, &self->model, &lesser);
  warn (self, &lesser);

  g_autofree char *evidence = rw_project_get_file (self->project, RW_SETTING_EVIDENCE);
  if (evidence && self->imagery)
    self->evidence = rw_appearance_open_raster (evidence, self->imagery, &lesser);
  g_prefix_error (&lesser, "%s ",
                  _ ("The tools use the network, since the project’s raster of road probabilities "
                     "cannot be used."));
  warn (self, &lesser);

  g_autofree char *other = rw_project_get_file (self->project, RW_SETTING_OTHER_IMAGERY);
  self->other =
      other && self->imagery ? rw_imagery_open_over (other, self->imagery, &lesser) : NULL;
  warn (self, &lesser);
  return g_steal_pointer (&self);
}

RwAppearance *
rw_workspace_get_appearance (const RwWorkspace *self)
{
  return self->evidence ? self->evidence : self->model;
}

gboolean
rw_workspace_set_evidence (RwWorkspace *self, RwAppearance *evidence, GError **error)
{
  g_return_val_if_fail (self && (!evidence || evidence->path), FALSE);

  if (evidence ? !rw_project_set_file (self->project, RW_SETTING_EVIDENCE, evidence->path, error)
               : !rw_project_set (self->project, RW_SETTING_EVIDENCE, NULL, error))
    return FALSE;
  G_GNUC_UNUSED g_autoptr (RwAppearance) before = self->evidence;
  self->evidence = evidence ? rw_appearance_ref (evidence) : NULL;
  return TRUE;
}
