/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-display.h"

#include "workspace/rw-presets.h"

struct _RwDisplay {
  GObject parent;
  RwDocument *document;
  RwLook looks[RW_N_LAYERS];
  GHashTable *reference_looks; /* by RwReference, for those whose look was set */
  RwPicture picture;
  RwSymbology symbology;
  guint groups;
  RwBox destination;
  gboolean lines_hidden;
  RwViewport view;
  RwPoint pointer; /* pixels */
  gboolean has_pointer;
};

G_DEFINE_FINAL_TYPE (RwDisplay, rw_display, G_TYPE_OBJECT)

static const RwLook SHOWN = { .visible = TRUE, .opacity = 1 };

static void
rw_display_finalize (GObject *object)
{
  g_object_unref (RW_DISPLAY (object)->document);
  g_hash_table_unref (RW_DISPLAY (object)->reference_looks);
  G_OBJECT_CLASS (rw_display_parent_class)->finalize (object);
}

static void
rw_display_class_init (RwDisplayClass *class)
{
  G_OBJECT_CLASS (class)->finalize = rw_display_finalize;
  g_signal_new ("changed", RW_TYPE_DISPLAY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("refresh", RW_TYPE_DISPLAY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("look-at", RW_TYPE_DISPLAY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                G_TYPE_POINTER, G_TYPE_BOOLEAN);
  g_signal_new ("expect", RW_TYPE_DISPLAY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_POINTER);
  g_signal_new ("follow", RW_TYPE_DISPLAY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_POINTER);
}

static void
rw_display_init (RwDisplay *self)
{
  for (int layer = 0; layer < RW_N_LAYERS; layer++)
    self->looks[layer] = SHOWN;
  self->looks[RW_LAYER_EVIDENCE] = (RwLook){ .opacity = 0.7 };
  self->looks[RW_LAYER_WIDTHS] = (RwLook){ .opacity = 0.45 };
  self->looks[RW_LAYER_VISITS] = (RwLook){ .opacity = 0.6 };
  self->reference_looks =
      g_hash_table_new_full (NULL, NULL, (GDestroyNotify) rw_reference_unref, g_free);
  self->looks[RW_LAYER_NAMES].visible = self->looks[RW_LAYER_DIRECTIONS].visible =
      self->looks[RW_LAYER_OVERVIEW].visible = FALSE;
  self->groups = 1U << RW_GROUP_WANTED;
  self->destination = RW_BOX_EMPTY;
  self->view.scale = 1;
}

static void
on_replaced (RwDisplay *self)
{
  g_hash_table_remove_all (self->reference_looks);
  self->symbology = (RwSymbology){ .style = RW_STYLE_CHANGES };
}

static void
announce (RwDisplay *self)
{
  g_signal_emit_by_name (self, "changed");
}

RwDisplay *
rw_display_new (RwDocument *document)
{
  g_return_val_if_fail (RW_IS_DOCUMENT (document), NULL);

  RwDisplay *self = g_object_new (RW_TYPE_DISPLAY, NULL);
  self->document = g_object_ref (document);
  g_object_connect (document, "swapped-object-signal::replaced", on_replaced, self,
                    "swapped-object-signal::layers-changed", announce, self, NULL);
  return self;
}

static RwReference *
reference_of (const RwDisplay *self, guint layer)
{
  return rw_document_get_workspace (self->document)->references->pdata[layer - RW_N_LAYERS];
}

RwLook
rw_display_get_look (RwDisplay *self, guint layer)
{
  const RwLook *look =
      layer < RW_N_LAYERS ? &self->looks[layer]
                          : g_hash_table_lookup (self->reference_looks, reference_of (self, layer));
  return look ? *look : SHOWN;
}

void
rw_display_set_look (RwDisplay *self, guint layer, RwLook look)
{
  RwLook present = rw_display_get_look (self, layer);

  if (present.visible == look.visible && present.opacity == look.opacity)
    return;
  if (layer < RW_N_LAYERS)
    self->looks[layer] = look;
  else
    g_hash_table_insert (self->reference_looks, rw_reference_ref (reference_of (self, layer)),
                         g_memdup2 (&look, sizeof look));
  announce (self);
}

void
rw_display_toggle (RwDisplay *self, guint layer)
{
  RwLook look = rw_display_get_look (self, layer);

  look.visible = !look.visible;
  rw_display_set_look (self, layer, look);
}

const RwSymbology *
rw_display_get_symbology (RwDisplay *self)
{
  return &self->symbology;
}

void
rw_display_set_style (RwDisplay *self, RwStyle style)
{
  const RwProject *project = rw_document_get_project (self->document);

  if (!project || style == self->symbology.style)
    return;

  g_auto (GStrv) classes = style == RW_STYLE_CLASSES ? rw_presets_get_classes (project) : NULL;
  self->symbology =
      (RwSymbology){ .style = style, .class_field = rw_presets_find_class_field (project) };
  for (int i = 0; classes && classes[i] && i < RW_N_CLASS_PENS; i++)
    self->symbology.classes[i] = g_intern_string (classes[i]);
  announce (self);
}

guint
rw_display_get_groups (RwDisplay *self)
{
  return self->looks[RW_LAYER_SUGGESTIONS].visible && self->symbology.style != RW_STYLE_RESULT
             ? self->groups
             : 0;
}

void
rw_display_set_groups (RwDisplay *self, guint groups)
{
  self->groups = groups;
  announce (self);
}

RwPicture
rw_display_get_picture (RwDisplay *self)
{
  return self->picture;
}

void
rw_display_set_picture (RwDisplay *self, RwPicture picture)
{
  self->picture = picture;
  announce (self);
}

RwViewport *
rw_display_get_view (RwDisplay *self)
{
  return &self->view;
}

void
rw_display_set_pointer (RwDisplay *self, const RwPoint *pixels)
{
  self->has_pointer = pixels != NULL;
  if (pixels)
    self->pointer = *pixels;
}

gboolean
rw_display_get_pointer (RwDisplay *self, RwPoint *ground)
{
  *ground = rw_viewport_to_ground (&self->view, self->pointer);
  return self->has_pointer;
}

void
rw_display_refresh (RwDisplay *self)
{
  g_signal_emit_by_name (self, "refresh");
}

void
rw_display_look_at (RwDisplay *self, RwBox box)
{
  g_signal_emit_by_name (self, "look-at", &box, FALSE);
}

void
rw_display_jump_to (RwDisplay *self, RwBox box)
{
  g_signal_emit_by_name (self, "look-at", &box, TRUE);
}

void
rw_display_follow (RwDisplay *self, RwPoint ground)
{
  g_signal_emit_by_name (self, "follow", &ground);
}

void
rw_display_expect (RwDisplay *self, RwBox box)
{
  g_signal_emit_by_name (self, "expect", &box);
}

void
rw_display_set_destination (RwDisplay *self, RwBox box)
{
  self->destination = box;
}

void
rw_display_hide_lines (RwDisplay *self, gboolean hidden)
{
  self->lines_hidden = hidden;
}

gboolean
rw_display_shows (RwDisplay *self, RwBox box)
{
  return !self->lines_hidden && rw_box_overlaps (box, rw_box_is_empty (self->destination)
                                                          ? rw_viewport_get_bounds (&self->view)
                                                          : self->destination);
}
