/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-road-panel.h"

#include "rw-values.h"
#include "workspace/rw-presets.h"

#include <glib/gi18n.h>

#define ROW_DESCRIPTION "/org/roadwright/Roadwright/ui/field-row.ui"

struct _RwRoadPanel {
  GtkBox parent;
  GtkWidget *title, *details, *form, *offer;
  RwDocument *document;
  RwSelection *selection;
  GPtrArray *entries; /* one for each of the layer's fields, then the width */
  GPtrArray *shown;   /* the roads whose values they hold */
  GtkWidget *typed;   /* the entry with something not yet stored, or NULL */
  GtkWidget *refused; /* the entry that keeps the keys until its value is mended, or NULL */
  gboolean is_showing;
};

G_DEFINE_FINAL_TYPE (RwRoadPanel, rw_road_panel, GTK_TYPE_BOX)

static const GPtrArray *
fields_of (const RwRoadPanel *self)
{
  return rw_project_get_source (rw_document_get_project (self->document))->fields;
}

static char *
text_of (const RwRoadPanel *self, const RwRoad *road, guint column)
{
  if (column < fields_of (self)->len)
    return g_utf8_make_valid (
        rw_road_get_value (road, (int) column) ? rw_road_get_value (road, (int) column) : "", -1);
  return road->width > 0 ? g_strdup_printf ("%.1f", road->width) : g_strdup ("");
}

static void
show_value (const RwRoadPanel *self, guint column)
{
  g_autofree char *text = text_of (self, self->shown->pdata[0], column);
  gboolean same = TRUE;

  for (guint i = 1; same && i < self->shown->len; i++) {
    g_autofree char *other = text_of (self, self->shown->pdata[i], column);
    same = g_str_equal (text, other);
  }
  g_object_set (self->entries->pdata[column], "text", same ? text : "", "placeholder-text",
                same ? NULL : _ ("(different)"), NULL);
}

static char *
describe (const RwRoad *road)
{
  static const char *const origins[RW_N_ORIGINS] = {
    N_ ("From the old map"),    N_ ("Drawn by hand"),         N_ ("Tracked"),
    N_ ("Fitted by the snake"), N_ ("Traced with the wire"),  N_ ("Extracted"),
    N_ ("Found by Revise"),     N_ ("Extracted as a ribbon"), N_ ("Measured in 3-D"),
    N_ ("Found in a video")
  };

  GString *text = g_string_new (NULL);
  double lowest = INFINITY, highest = -INFINITY;

  g_string_printf (text, _ ("%s, %s"), _ (origins[road->origin]),
                   rw_status_get_label (road->status));
  if (road->confidence > 0)
    g_string_append_printf (text, _ ("; confidence %.0f %%"), 100 * road->confidence);
  if (road->way != RW_WAY_UNKNOWN)
    g_string_append_printf (text, _ ("\nSeen as: %s"), rw_way_kind_get_label (road->way));
  if (road->verdict != RW_VERDICT_NONE) {
    g_autofree char *verdict = rw_verdict_describe (road->verdict, road->cause);
    g_string_append_printf (text, _ ("\nRevise found it %s"), verdict);
  }
  if (road->traffic.travel)
    g_string_append_printf (text, _ ("\n%s; %.0f %% of the most traffic, %.0f %% of the top speed"),
                            road->traffic.travel == RW_TRAVEL_BOTH ? _ ("Both ways")
                                                                   : _ ("One way"),
                            100 * road->traffic.volume, 100 * road->traffic.speed);
  for (int i = 0; road->z && i < road->line->n; i++) {
    lowest = fmin (lowest, road->z[i]);
    highest = fmax (highest, road->z[i]);
  }
  if (road->z)
    g_string_append_printf (text, _ ("\nHeights from %.1f to %.1f m"), lowest, highest);
  return g_string_free (text, FALSE);
}

static void
show (RwRoadPanel *self)
{
  double length = 0;

  g_ptr_array_unref (self->shown);
  self->shown = rw_selection_get_roads (self->selection);
  for (guint i = 0; i < self->shown->len; i++)
    length += rw_line_length (((const RwRoad *) self->shown->pdata[i])->line);

  guint n = self->shown->len;
  g_autofree char *title =
      n ? g_strdup_printf (ngettext ("%u road, %.0f m", "%u roads, %.0f m", n), n, length)
        : g_strdup (_ ("No road is selected"));
  g_autofree char *details = n == 1
                                 ? describe (self->shown->pdata[0])
                                 : g_strdup (n ? _ ("What you type goes into all of them.")
                                               : _ ("Press V and click a road to see its fields."));
  gtk_label_set_text (GTK_LABEL (self->title), title);
  gtk_label_set_text (GTK_LABEL (self->details), details);
  gtk_widget_set_visible (self->form, n > 0);
  gtk_widget_set_visible (self->offer, n == 1 && rw_presets_find_continued (
                                                     rw_document_get_project (self->document),
                                                     ((const RwRoad *) self->shown->pdata[0])->id));
  self->is_showing = TRUE;
  for (guint column = 0; n && column < self->entries->len; column++)
    if (self->entries->pdata[column] != self->typed)
      show_value (self, column);
  self->is_showing = FALSE;
}

static void
mark_refused (RwRoadPanel *self, GtkWidget *entry)
{
  if (self->refused)
    gtk_style_context_remove_class (gtk_widget_get_style_context (self->refused), "error");
  self->refused = entry;
  if (entry)
    gtk_style_context_add_class (gtk_widget_get_style_context (entry), "error");
}

/* With @keeps, a value that is refused stays in its entry to be mended. */
static void
store_typed (RwRoadPanel *self, gboolean keeps)
{
  GtkWidget *entry = g_steal_pointer (&self->typed);
  g_autofree char *typed = entry ? g_strdup (gtk_entry_get_text (GTK_ENTRY (entry))) : NULL;
  guint column;

  if (entry && g_ptr_array_find (self->entries, entry, &column) &&
      !rw_values_store (self->document, self->shown, column, typed) && keeps)
    self->typed = entry;
  mark_refused (self, self->typed);
  show (self);
}

void
rw_road_panel_flush (RwRoadPanel *self)
{
  store_typed (self, FALSE);
}

gboolean
rw_road_panel_has_refused (RwRoadPanel *self)
{
  return self->refused != NULL;
}

static void
on_typed (RwRoadPanel *self, GtkWidget *entry)
{
  if (!self->is_showing)
    self->typed = entry;
}

static gboolean
on_left (RwRoadPanel *self)
{
  if (self->typed)
    rw_road_panel_flush (self);
  return GDK_EVENT_PROPAGATE;
}

static gboolean
on_key (RwRoadPanel *self, const GdkEventKey *event)
{
  if (event->keyval == GDK_KEY_Escape && self->refused)
    rw_document_take_back_notice (self->document);
  if (event->keyval == GDK_KEY_Escape)
    self->typed = NULL;
  if (event->keyval == GDK_KEY_Escape || event->keyval == GDK_KEY_Return ||
      event->keyval == GDK_KEY_KP_Enter)
    store_typed (self, TRUE);
  return GDK_EVENT_PROPAGATE;
}

static void
on_preset (RwRoadPanel *self, GtkMenuItem *item)
{
  rw_road_panel_flush (self);
  rw_values_store (self->document, self->shown,
                   GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (item), "column")),
                   g_object_get_data (G_OBJECT (item), "value"));
}

/* The values of the field's domain, or else the map's classes, each followed by its label. NULL if
 * the field has neither. */
static GStrv
find_presets (const RwRoadPanel *self, guint column)
{
  const RwProject *project = rw_document_get_project (self->document);
  GStrv choices = column < fields_of (self)->len
                      ? rw_field_get_choices (fields_of (self)->pdata[column])
                      : NULL;

  if (choices || (int) column != rw_presets_find_class_field (project))
    return choices;

  g_auto (GStrv) classes = rw_presets_get_classes (project);
  g_autoptr (GStrvBuilder) pairs = g_strv_builder_new ();
  for (char **name = classes; *name; name++)
    g_strv_builder_add_many (pairs, *name, *name, NULL);
  return g_strv_builder_end (pairs);
}

static gboolean
has_presets (const RwRoadPanel *self, guint column)
{
  g_auto (GStrv) choices = column < fields_of (self)->len
                               ? rw_field_get_choices (fields_of (self)->pdata[column])
                               : NULL;

  return choices ||
         (int) column == rw_presets_find_class_field (rw_document_get_project (self->document));
}

/* Such an entry has a menu of them, under its arrow or Down. */
static void
offer_presets (RwRoadPanel *self, GtkEntry *entry)
{
  guint column = 0;
  g_ptr_array_find (self->entries, entry, &column);

  g_auto (GStrv) presets = find_presets (self, column);
  GtkWidget *menu = gtk_menu_new ();

  for (char **preset = presets; preset && *preset; preset += 2) {
    g_autofree char *label = g_utf8_make_valid (preset[1], -1);
    GtkWidget *item = gtk_menu_item_new_with_label (label);
    g_object_set_data (G_OBJECT (item), "column", GUINT_TO_POINTER (column));
    g_object_set_data_full (G_OBJECT (item), "value", g_strdup (preset[0]), g_free);
    g_signal_connect_swapped (item, "activate", G_CALLBACK (on_preset), self);
    gtk_container_add (GTK_CONTAINER (menu), item);
  }
  g_object_set_data_full (G_OBJECT (entry), "presets", g_object_ref_sink (menu), g_object_unref);
  gtk_widget_show_all (menu);
  gtk_menu_popup_at_widget (GTK_MENU (menu), GTK_WIDGET (entry), GDK_GRAVITY_SOUTH_WEST,
                            GDK_GRAVITY_NORTH_WEST, NULL);
}

static void
on_arrow (GtkEntry *entry, GtkEntryIconPosition position, GdkEvent *event, RwRoadPanel *self)
{
  offer_presets (self, entry);
}

static gboolean
on_class_key (GtkEntry *entry, const GdkEventKey *event, RwRoadPanel *self)
{
  if (event->keyval == GDK_KEY_Down)
    offer_presets (self, entry);
  return event->keyval == GDK_KEY_Down;
}

static void
add_entry (RwRoadPanel *self, const char *name)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (ROW_DESCRIPTION);
  GObject *label = gtk_builder_get_object (builder, "label"),
          *entry = gtk_builder_get_object (builder, "entry");
  g_autofree char *valid = g_utf8_make_valid (name, -1);

  g_object_set (label, "label", valid, "tooltip-text", valid, NULL);
  g_object_connect (entry, "swapped-signal::changed", on_typed, self,
                    "swapped-signal::focus-out-event", on_left, self,
                    "swapped-signal::key-press-event", on_key, self, NULL);
  if (has_presets (self, self->entries->len)) {
    g_object_set (entry, "secondary-icon-name", "pan-down-symbolic", "secondary-icon-tooltip-text",
                  _ ("Choose a value (Down)"), NULL);
    g_object_connect (entry, "signal::icon-press", on_arrow, self, "signal::key-press-event",
                      on_class_key, self, NULL);
  }
  gtk_grid_attach (GTK_GRID (self->form), GTK_WIDGET (label), 0, (int) self->entries->len, 1, 1);
  gtk_grid_attach (GTK_GRID (self->form), GTK_WIDGET (entry), 1, (int) self->entries->len, 1, 1);
  g_ptr_array_add (self->entries, entry);
}

static void
on_opened (RwRoadPanel *self)
{
  for (; self->entries->len; g_ptr_array_remove_index (self->entries, 0))
    gtk_grid_remove_row (GTK_GRID (self->form), 0);
  if (rw_document_get_project (self->document)) {
    for (guint i = 0; i < fields_of (self)->len; i++)
      add_entry (self, ((const RwField *) fields_of (self)->pdata[i])->name);
    add_entry (self, _ ("Width (m)"));
  }
  show (self);
}

void
rw_road_panel_set_document (RwRoadPanel *self, RwDocument *document, RwSelection *selection)
{
  self->document = document;
  self->selection = selection;
  g_object_connect (selection, "swapped-object-signal::changed", rw_road_panel_flush, self, NULL);
  g_object_connect (document, "swapped-object-signal::opened", on_opened, self,
                    "swapped-object-signal::fields-changed", on_opened, self,
                    "swapped-object-signal::closing", rw_road_panel_flush, self,

                    "swapped-object-signal::map-changed", show, self, NULL);
}

static void
rw_road_panel_finalize (GObject *object)
{
  g_ptr_array_unref (RW_ROAD_PANEL (object)->entries);
  g_ptr_array_unref (RW_ROAD_PANEL (object)->shown);
  G_OBJECT_CLASS (rw_road_panel_parent_class)->finalize (object);
}

static void
rw_road_panel_class_init (RwRoadPanelClass *class)
{
  G_OBJECT_CLASS (class)->finalize = rw_road_panel_finalize;
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (class),
                                               "/org/roadwright/Roadwright/ui/road-panel.ui");
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), RwRoadPanel, title);
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), RwRoadPanel, details);
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), RwRoadPanel, form);
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), RwRoadPanel, offer);
}

static void
rw_road_panel_init (RwRoadPanel *self)
{
  self->entries = g_ptr_array_new ();
  self->shown = rw_roads_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
