/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-selection.h"

struct _RwSelection {
  GObject parent;
  RwDocument *document;
  GArray *roads; /* ids */
  gint64 suggestion;
  RwVertex vertex;
  gboolean has_shrunk; /* with an edit that is still being announced */
};

G_DEFINE_FINAL_TYPE (RwSelection, rw_selection, G_TYPE_OBJECT)

static const RwRoad *
road_at (const RwSelection *self, guint index)
{
  return rw_map_get_road (rw_document_get_map (self->document),
                          g_array_index (self->roads, gint64, index));
}

static void
forget (RwSelection *self)
{
  g_array_set_size (self->roads, 0);
  self->suggestion = 0;
  self->vertex = (RwVertex){ 0 };
}

static void
drop_deleted (RwSelection *self)
{
  for (guint i = self->roads->len; i-- > 0;)
    if (!road_at (self, i) || road_at (self, i)->status == RW_STATUS_REMOVED) {
      g_array_remove_index (self->roads, i);
      self->has_shrunk = TRUE;
    }
}

static void
announce_deleted (RwSelection *self)
{
  if (!self->has_shrunk)
    return;
  self->has_shrunk = FALSE;
  g_signal_emit_by_name (self, "changed");
}

static void
rw_selection_finalize (GObject *object)
{
  g_object_unref (RW_SELECTION (object)->document);
  g_array_unref (RW_SELECTION (object)->roads);
  G_OBJECT_CLASS (rw_selection_parent_class)->finalize (object);
}

static void
rw_selection_class_init (RwSelectionClass *class)
{
  G_OBJECT_CLASS (class)->finalize = rw_selection_finalize;
  g_signal_new ("changed", RW_TYPE_SELECTION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
}

static void
rw_selection_init (RwSelection *self)
{
  self->roads = g_array_new (FALSE, FALSE, sizeof (gint64));
}

RwSelection *
rw_selection_new (RwDocument *document)
{
  g_return_val_if_fail (RW_IS_DOCUMENT (document), NULL);

  RwSelection *self = g_object_new (RW_TYPE_SELECTION, NULL);
  self->document = g_object_ref (document);
  g_object_connect (document, "swapped-object-signal::replaced", forget, self,
                    "swapped-object-signal::map-changed", drop_deleted, self,
                    "swapped-object-signal-after::map-changed", announce_deleted, self, NULL);
  return self;
}

GPtrArray *
rw_selection_get_roads (RwSelection *self)
{
  GPtrArray *roads = rw_roads_new ();

  for (guint i = 0; i < self->roads->len; i++)
    g_ptr_array_add (roads, rw_road_ref ((RwRoad *) road_at (self, i)));
  return roads;
}

guint
rw_selection_count (RwSelection *self)
{
  return self->roads->len;
}

static int
find (const RwSelection *self, gint64 road)
{
  for (guint i = 0; i < self->roads->len; i++)
    if (g_array_index (self->roads, gint64, i) == road)
      return (int) i;
  return -1;
}

void
rw_selection_set_roads (RwSelection *self, const GPtrArray *roads, gboolean toggle)
{
  g_return_if_fail (RW_IS_SELECTION (self));

  if (!toggle)
    g_array_set_size (self->roads, 0);
  for (guint i = 0; roads && i < roads->len; i++) {
    gint64 id = ((const RwRoad *) roads->pdata[i])->id;
    int place = toggle ? find (self, id) : -1;
    if (place >= 0)
      g_array_remove_index (self->roads, place);
    else
      g_array_append_val (self->roads, id);
  }
  self->suggestion = 0;
  self->vertex = (RwVertex){ 0 };
  g_signal_emit_by_name (self, "changed");
}

void
rw_selection_set_road (RwSelection *self, gint64 road, gboolean toggle)
{
  RwRoad *found = rw_map_get_road (rw_document_get_map (self->document), road);
  g_autoptr (GPtrArray) roads = g_ptr_array_new ();

  if (found && found->status != RW_STATUS_REMOVED)
    g_ptr_array_add (roads, found);
  rw_selection_set_roads (self, roads, toggle);
}

const RwSuggestion *
rw_selection_get_shown_suggestion (RwSelection *self)
{
  const RwMap *map = rw_document_get_map (self->document);
  const RwSuggestion *suggestion = map ? rw_map_get_suggestion (map, self->suggestion) : NULL;

  return suggestion && suggestion->decision != RW_DECISION_ACCEPTED &&
                 suggestion->decision != RW_DECISION_IMAGERY_MOVED
             ? suggestion
             : NULL;
}

const RwSuggestion *
rw_selection_get_suggestion (RwSelection *self)
{
  const RwSuggestion *suggestion = rw_selection_get_shown_suggestion (self);

  return suggestion && suggestion->decision == RW_DECISION_OPEN ? suggestion : NULL;
}

void
rw_selection_set_suggestion (RwSelection *self, gint64 id)
{
  g_return_if_fail (RW_IS_SELECTION (self));

  forget (self);
  self->suggestion = id;
  g_signal_emit_by_name (self, "changed");
}

gboolean
rw_selection_get_vertex (RwSelection *self, RwVertex *vertex)
{
  const RwSuggestion *suggestion =
      self->vertex.suggestion ? rw_selection_get_suggestion (self) : NULL;
  int place = self->vertex.road ? find (self, self->vertex.road) : -1;
  const RwLine *line = suggestion   ? suggestion->line
                       : place >= 0 ? road_at (self, place)->line
                                    : NULL;

  if (vertex)
    *vertex = self->vertex;
  return line && self->vertex.index < line->n &&
         rw_same (line->p[self->vertex.index], self->vertex.at);
}

void
rw_selection_set_vertex (RwSelection *self, const RwVertex *vertex)
{
  self->vertex = vertex ? *vertex : (RwVertex){ 0 };
}
