/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-search.h"

#include "rw-crs.h"
#include "rw-draw-names.h"

#include <glib/gi18n.h>

#define CONTEXT_M 60.0
#define NEAR_SHEET_M 2000.0
#define NUMBER "(-?[0-9]+(?:[.,][0-9]+)?)"

enum {
  MOST_COMMANDS = 6,
  MOST_ROWS = 12
};

struct _RwSearch {
  GtkPopover parent;
  GtkWidget *entry, *list;
  RwEditor editor;
  const GArray *catalogue;
  GHashTable *names; /* each road name, to its folded form; made when it is first needed */
  GArray *results;
};

G_DEFINE_FINAL_TYPE (RwSearch, rw_search, GTK_TYPE_POPOVER)

/* One of the three. */
typedef struct {
  const char *action;
  const char *name; /* a key of `names` */
  RwPoint place;
} Result;

/* Without case or accents. */
static char *
fold (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autofree char *parted = g_utf8_normalize (valid, -1, G_NORMALIZE_ALL);
  GString *folded = g_string_new (NULL);

  for (const char *c = parted; *c; c = g_utf8_next_char (c))
    if (!g_unichar_ismark (g_utf8_get_char (c)))
      g_string_append_unichar (folded, g_unichar_tolower (g_utf8_get_char (c)));
  return g_string_free (folded, FALSE);
}

static void
add_result (RwSearch *self, Result result, const char *label, const char *note)
{
  g_autofree char *valid = g_utf8_make_valid (label, -1);
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "spacing", 12, "margin", 5, NULL);
  GtkWidget *aside = gtk_label_new (note);

  gtk_container_add (GTK_CONTAINER (box),
                     g_object_new (GTK_TYPE_LABEL, "label", valid, "xalign", 0.0, "hexpand", TRUE,
                                   "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 30, NULL));
  gtk_style_context_add_class (gtk_widget_get_style_context (aside), "dim-label");
  gtk_container_add (GTK_CONTAINER (box), aside);
  gtk_widget_show_all (box);
  gtk_container_add (GTK_CONTAINER (self->list), box);
  g_array_append_val (self->results, result);
}

/* @point is offered if, read in @crs, it lies on the sheet or near it. */
static void
offer_place (RwSearch *self, const char *crs, RwPoint point, const char *note)
{
  const RwWorkspace *workspace = rw_document_get_workspace (self->editor.document);
  g_autoptr (RwTransform) transform =
      rw_transform_new (crs, rw_project_get_ground_crs (workspace->project), "", NULL);

  if (transform && rw_transform_points (transform, &point, 1) &&
      rw_box_contains (rw_box_grow (rw_workspace_get_bounds (workspace), NEAR_SHEET_M), point))
    add_result (self, (Result){ .place = point }, _ ("Go to this place"), note);
}

static void
find_places (RwSearch *self, const char *typed)
{
  g_auto (GStrv) parts =
      g_regex_split_simple ("^\\s*" NUMBER "(?:\\s*;\\s*|,?\\s+|,)" NUMBER "\\s*$", typed, 0, 0);
  if (g_strv_length (parts) < 3)
    return;

  const char *own = rw_project_get_source (rw_document_get_project (self->editor.document))->crs;
  g_autofree char *name = rw_crs_get_name (own);
  g_autofree char *degrees = rw_crs_parse (RW_CRS_WGS84, NULL);
  double first = g_ascii_strtod (g_strdelimit (parts[1], ",", '.'), NULL),
         second = g_ascii_strtod (g_strdelimit (parts[2], ",", '.'), NULL);

  offer_place (self, own, rw_point (first, second), name);
  if (!own || fabs (first) > 180 || fabs (second) > 180)
    return;
  offer_place (self, degrees, rw_point (second, first), _ ("latitude, longitude"));
  if (!rw_crs_is_geographic (own))
    offer_place (self, degrees, rw_point (first, second), _ ("longitude, latitude"));
}

static GActionGroup *
actions_of (RwSearch *self)
{
  return G_ACTION_GROUP (gtk_widget_get_toplevel (GTK_WIDGET (self)));
}

/* Those whose label starts with @wanted, or else those that have it further on. */
static void
find_commands (RwSearch *self, const char *wanted, gboolean at_start)
{
  for (guint k = 0; k < self->catalogue->len && self->results->len < MOST_COMMANDS; k++) {
    const RwCatalogueEntry *entry = &g_array_index (self->catalogue, RwCatalogueEntry, k);
    g_autofree char *label = fold (entry->label);
    const char *found = strstr (label, wanted);
    guint key = 0;
    GdkModifierType modifiers = 0;

    if (!entry->action || !found || (found == label) != at_start)
      continue;
    if (entry->key)
      gtk_accelerator_parse (entry->key, &key, &modifiers);
    g_autofree char *keys = gtk_accelerator_get_label (key, modifiers);
    add_result (self, (Result){ .action = entry->action }, entry->label, keys);
  }
}

static void
gather_names (RwSearch *self)
{
  const RwProject *project = rw_document_get_project (self->editor.document);
  int field = rw_find_name_field (rw_project_get_source (project)->fields);
  g_autoptr (GPtrArray) roads =
      rw_map_collect (rw_project_get_map (project), RW_ITEM_ROAD, RW_BOX_ALL);

  self->names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  for (guint i = 0; field >= 0 && i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    const char *name = rw_road_get_value (road, field);
    if (name && road->status != RW_STATUS_REMOVED && !g_hash_table_contains (self->names, name))
      g_hash_table_insert (self->names, g_strdup (name), fold (name));
  }
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  gsize x = strlen (a), y = strlen (b);
  return x != y ? (x > y) - (x < y) : strcmp (a, b);
}

/* The shortest names, which match best, come first. */
static void
find_roads (RwSearch *self, const char *wanted)
{
  g_autoptr (GSList) found = NULL;
  GHashTableIter iter;
  gpointer name, folded;

  if (!self->names)
    gather_names (self);
  g_hash_table_iter_init (&iter, self->names);
  while (g_hash_table_iter_next (&iter, &name, &folded))
    if (strstr (folded, wanted))
      found = g_slist_prepend (found, name);
  found = g_slist_sort (found, compare_names);
  for (const GSList *link = found; link && self->results->len < MOST_ROWS; link = link->next)
    add_result (self, (Result){ .name = link->data }, link->data, _ ("road"));
}

static void
refill (RwSearch *self)
{
  const char *typed = gtk_entry_get_text (GTK_ENTRY (self->entry));
  g_autofree char *wanted = g_strstrip (fold (typed));
  GtkListBox *list = GTK_LIST_BOX (self->list);

  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (list, 0));)
    gtk_widget_destroy (GTK_WIDGET (row));
  g_array_set_size (self->results, 0);
  if (*wanted && rw_document_get_project (self->editor.document)) {
    find_places (self, typed);
    find_commands (self, wanted, TRUE);
    find_commands (self, wanted, FALSE);
    find_roads (self, wanted);
  }
  gtk_list_box_select_row (list, gtk_list_box_get_row_at_index (list, 0));
}

static void
show_roads (const RwSearch *self, const char *name)
{
  const RwProject *project = rw_document_get_project (self->editor.document);
  int field = rw_find_name_field (rw_project_get_source (project)->fields);
  g_autoptr (GPtrArray) all =
      rw_map_collect (rw_project_get_map (project), RW_ITEM_ROAD, RW_BOX_ALL);
  g_autoptr (GPtrArray) roads = g_ptr_array_new ();

  for (guint i = 0; i < all->len; i++)
    if (((const RwRoad *) all->pdata[i])->status != RW_STATUS_REMOVED &&
        g_strcmp0 (rw_road_get_value (all->pdata[i], field), name) == 0)
      g_ptr_array_add (roads, all->pdata[i]);
  rw_selection_set_roads (self->editor.selection, roads, FALSE);
  if (roads->len)
    rw_display_look_at (self->editor.display, rw_box_grow (rw_roads_get_bounds (roads), CONTEXT_M));
}

static void
run_action (RwSearch *self, const char *detailed)
{
  g_autofree char *name = NULL;
  g_autoptr (GVariant) target = NULL;

  g_action_parse_detailed_name (strchr (detailed, '.') + 1, &name, &target, NULL);
  if (g_action_group_get_action_enabled (actions_of (self), name))
    g_action_group_activate_action (actions_of (self), name, target);
  else
    rw_document_say (self->editor.document, RW_NOTICE_STATUS, "%s",
                     _ ("That needs imagery. Open some with Ctrl+O."));
}

static void
on_row (RwSearch *self, GtkListBoxRow *row)
{
  Result result = g_array_index (self->results, Result, gtk_list_box_row_get_index (row));
  g_autofree char *name = g_strdup (result.name);

  gtk_widget_hide (GTK_WIDGET (self));
  if (result.action)
    run_action (self, result.action);
  else if (name)
    show_roads (self, name);
  else
    rw_display_look_at (self->editor.display, rw_box_around (result.place, CONTEXT_M));
}

static void
on_entered (RwSearch *self)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row (GTK_LIST_BOX (self->list));

  if (row)
    on_row (self, row);
}

static gboolean
on_key (RwSearch *self, const GdkEventKey *event)
{
  GtkListBox *list = GTK_LIST_BOX (self->list);
  GtkListBoxRow *row = gtk_list_box_get_selected_row (list);
  int step = (event->keyval == GDK_KEY_Down) - (event->keyval == GDK_KEY_Up),
      n = (int) self->results->len;

  if (event->keyval == GDK_KEY_Escape)
    gtk_widget_hide (GTK_WIDGET (self));
  if (row && step)
    gtk_list_box_select_row (list, gtk_list_box_get_row_at_index (
                                       list, (gtk_list_box_row_get_index (row) + step + n) % n));
  return step || event->keyval == GDK_KEY_Escape;
}

static void
on_closed (RwSearch *self)
{
  gtk_widget_grab_focus (gtk_popover_get_relative_to (GTK_POPOVER (self)));
}

void
rw_search_open (RwSearch *self)
{
  GtkWidget *over = gtk_popover_get_relative_to (GTK_POPOVER (self));

  gtk_entry_set_text (GTK_ENTRY (self->entry), "");
  g_clear_pointer (&self->names, g_hash_table_unref);
  gtk_popover_set_pointing_to (
      GTK_POPOVER (self),
      &(GdkRectangle){ .width = gtk_widget_get_allocated_width (over), .height = 1 });
  gtk_widget_show (GTK_WIDGET (self));
  gtk_widget_grab_focus (self->entry);
}

RwSearch *
rw_search_new (GtkWidget *over, const RwEditor *editor, const GArray *catalogue)
{
  RwSearch *self = g_object_new (RW_TYPE_SEARCH, "relative-to", over, NULL);

  self->editor = *editor;
  self->catalogue = catalogue;
  return self;
}

static void
rw_search_finalize (GObject *object)
{
  g_clear_pointer (&RW_SEARCH (object)->names, g_hash_table_unref);
  g_array_unref (RW_SEARCH (object)->results);
  G_OBJECT_CLASS (rw_search_parent_class)->finalize (object);
}

static void
rw_search_class_init (RwSearchClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = rw_search_finalize;
  gtk_widget_class_set_template_from_resource (widget, "/org/roadwright/Roadwright/ui/search.ui");
  gtk_widget_class_bind_template_child (widget, RwSearch, entry);
  gtk_widget_class_bind_template_child (widget, RwSearch, list);
  gtk_widget_class_bind_template_callback (widget, refill);
  gtk_widget_class_bind_template_callback (widget, on_closed);
  gtk_widget_class_bind_template_callback (widget, on_entered);
  gtk_widget_class_bind_template_callback (widget, on_key);
  gtk_widget_class_bind_template_callback (widget, on_row);
}

static void
rw_search_init (RwSearch *self)
{
  self->results = g_array_new (FALSE, FALSE, sizeof (Result));
  gtk_widget_init_template (GTK_WIDGET (self));
}
