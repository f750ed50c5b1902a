/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-layers-panel.h"

#include "rw-hints.h"
#include "rw-pens.h"

#include <glib/gi18n.h>

#define ROW_DESCRIPTION "/org/roadwright/Roadwright/ui/layer-row.ui"
#define LEGEND_ROW_PX 22.0

typedef struct {
  RwDocument *document;
  RwDisplay *display;
  guint layer;
  GtkWidget *box, *visible, *opacity;
} Row;

struct _RwLayersPanel {
  GtkBox parent;
  GtkWidget *list, *swipe_label, *style, *legend;
  GtkRange *brightness, *contrast, *gamma, *swipe;
  RwDocument *document;
  RwDisplay *display;
  GPtrArray *rows;
};

G_DEFINE_FINAL_TYPE (RwLayersPanel, rw_layers_panel, GTK_TYPE_BOX)

static void
on_visible (const Row *row)
{
  RwLook look = rw_display_get_look (row->display, row->layer);
  look.visible = gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (row->visible));
  rw_display_set_look (row->display, row->layer, look);
}

static void
on_opacity (const Row *row)
{
  RwLook look = rw_display_get_look (row->display, row->layer);
  look.opacity = gtk_range_get_value (GTK_RANGE (row->opacity));
  rw_display_set_look (row->display, row->layer, look);
}

static void
on_remove (const Row *row)
{
  rw_document_remove_reference (row->document, row->layer - RW_N_LAYERS);
}

static void
add_row (RwLayersPanel *self, guint layer, const char *title, const char *path)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (ROW_DESCRIPTION);
  g_autofree char *file = rw_hints_get_path (path);
  g_autofree char *name = path ? g_filename_display_basename (file) : NULL;
  g_autofree char *tooltip = path ? g_filename_display_name (path) : NULL;
  Row *row = g_new (Row, 1);

  *row = (Row){ .document = self->document,
                .display = self->display,
                .layer = layer,
                .box = GTK_WIDGET (gtk_builder_get_object (builder, "row")),
                .visible = GTK_WIDGET (gtk_builder_get_object (builder, "visible")),
                .opacity = GTK_WIDGET (gtk_builder_get_object (builder, "opacity")) };
  g_object_set (gtk_builder_get_object (builder, "title"), "label", title, NULL);
  g_object_set (gtk_builder_get_object (builder, "file"), "label", name ? name : "", "tooltip-text",
                tooltip, "visible", path != NULL, NULL);
  g_object_set (gtk_builder_get_object (builder, "remove"), "visible", layer >= RW_N_LAYERS, NULL);
  atk_object_set_name (gtk_widget_get_accessible (row->opacity), title);
  g_signal_connect_swapped (row->visible, "toggled", G_CALLBACK (on_visible), row);
  g_signal_connect_swapped (row->opacity, "value-changed", G_CALLBACK (on_opacity), row);
  g_signal_connect_swapped (gtk_builder_get_object (builder, "remove"), "clicked",
                            G_CALLBACK (on_remove), row);
  gtk_container_add (GTK_CONTAINER (self->list), row->box);
  g_ptr_array_add (self->rows, row);
}

static void
on_picture (const RwLayersPanel *self)
{
  if (self->document)
    rw_display_set_picture (self->display, (RwPicture){ { gtk_range_get_value (self->brightness),
                                                          gtk_range_get_value (self->contrast),
                                                          gtk_range_get_value (self->gamma) },
                                                        gtk_range_get_value (self->swipe) });
}

static void
on_style (const RwLayersPanel *self)
{
  if (self->display)
    rw_display_set_style (self->display, gtk_combo_box_get_active (GTK_COMBO_BOX (self->style)));
}

static GArray *
get_legend (const RwLayersPanel *self)
{
  const RwWorkspace *workspace = rw_document_get_workspace (self->document);
  const RwLegendEntry marks[] = { { RW_PEN_SUGGESTED, _ ("Suggested") },
                                  { RW_PEN_CONDEMNED, _ ("Suggested for removal") },
                                  { RW_PEN_FLAGGED, _ ("Flagged") } };
  GArray *legend = rw_symbology_get_legend (rw_display_get_symbology (self->display));

  if (rw_display_get_groups (self->display))
    g_array_append_vals (legend, marks, G_N_ELEMENTS (marks));
  if (workspace && workspace->references->len)
    g_array_append_vals (legend, &(RwLegendEntry){ RW_PEN_REFERENCE, _ ("Reference") }, 1);
  return legend;
}

static void
show_looks (const RwLayersPanel *self)
{
  const RwWorkspace *workspace = rw_document_get_workspace (self->document);

  g_autoptr (GArray) legend = get_legend (self);

  gtk_combo_box_set_active (GTK_COMBO_BOX (self->style),
                            (int) rw_display_get_symbology (self->display)->style);
  gtk_widget_set_size_request (self->legend, -1, (int) (legend->len * LEGEND_ROW_PX));
  gtk_widget_queue_draw (self->legend);
  gtk_widget_set_visible (GTK_WIDGET (self->swipe), workspace && workspace->other);
  gtk_widget_set_visible (self->swipe_label, workspace && workspace->other);
  for (guint i = 0; i < self->rows->len; i++) {
    const Row *row = self->rows->pdata[i];
    RwLook look = rw_display_get_look (self->display, row->layer);
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (row->visible), look.visible);
    gtk_range_set_value (GTK_RANGE (row->opacity), look.opacity);
    gtk_widget_set_sensitive (row->opacity, look.visible);
  }
}

/* From the top of the picture to the bottom. */
static void
rebuild (RwLayersPanel *self)
{
  const RwWorkspace *workspace = rw_document_get_workspace (self->document);

  for (guint i = 0; i < self->rows->len; i++)
    gtk_widget_destroy (((const Row *) self->rows->pdata[i])->box);
  g_ptr_array_set_size (self->rows, 0);
  if (!workspace)
    return;

  g_autofree char *old = rw_project_get_file (workspace->project, RW_SETTING_OLD_MAP);
  add_row (self, RW_LAYER_SUGGESTIONS, _ ("Suggestions"), NULL);
  add_row (self, RW_LAYER_MAP, _ ("Road map"), old);
  add_row (self, RW_LAYER_NAMES, _ ("Road names"), NULL);
  add_row (self, RW_LAYER_DIRECTIONS, _ ("Directions of the lines"), NULL);
  add_row (self, RW_LAYER_WIDTHS, _ ("Road widths"), NULL);
  for (guint i = workspace->references->len; i-- > 0;)
    add_row (self, RW_N_LAYERS + i, _ ("Reference"),
             ((const RwReference *) workspace->references->pdata[i])->path);
  add_row (self, RW_LAYER_EVIDENCE, _ ("Road evidence"), NULL);
  add_row (self, RW_LAYER_VISITS, _ ("Not yet looked at"), NULL);
  add_row (self, RW_LAYER_IMAGERY, _ ("Imagery"),
           workspace->imagery ? rw_imagery_get_path (workspace->imagery)
                              : _ ("None; open some with Ctrl+O"));
  add_row (self, RW_LAYER_OVERVIEW, _ ("Overview map"), NULL);
  show_looks (self);
}

static void
on_looks_changed (RwLayersPanel *self)
{
  const RwWorkspace *workspace = rw_document_get_workspace (self->document);

  if (workspace && self->rows->len != RW_N_LAYERS + workspace->references->len)
    rebuild (self);
  else
    show_looks (self);
}

static gboolean
draw_legend (const RwLayersPanel *self, cairo_t *cr, GtkWidget *widget)
{
  g_autoptr (GArray) legend = get_legend (self);
  RwViewport view = { .scale = 1,
                      .width = gtk_widget_get_allocated_width (widget),
                      .height = gtk_widget_get_allocated_height (widget) };

  for (guint i = 0; i < legend->len; i++) {
    RwLegendEntry entry = g_array_index (legend, RwLegendEntry, i);
    g_autofree char *meaning = g_utf8_make_valid (entry.meaning, -1);
    g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, meaning);
    double y = (i + 0.5) * LEGEND_ROW_PX;
    RwPoint ends[] = { rw_viewport_to_ground (&view, rw_point (5, y)),
                       rw_viewport_to_ground (&view, rw_point (44, y)) };
    int height;
    pango_layout_get_pixel_size (layout, NULL, &height);
    rw_draw_line (cr, &view, &(RwLine){ ends, 2, 0 }, entry.pen);
    gtk_render_layout (gtk_widget_get_style_context (widget), cr, 58, round (y - height / 2.0),
                       layout);
    cairo_new_path (cr);
  }
  return GDK_EVENT_STOP;
}

void
rw_layers_panel_set_document (RwLayersPanel *self, RwDocument *document, RwDisplay *display)
{
  self->document = document;
  self->display = display;
  on_picture (self);
  g_object_connect (document, "swapped-object-signal::opened", rebuild, self, NULL);
  g_object_connect (display, "swapped-object-signal::changed", on_looks_changed, self, NULL);
}

static void
rw_layers_panel_finalize (GObject *object)
{
  g_ptr_array_unref (RW_LAYERS_PANEL (object)->rows);
  G_OBJECT_CLASS (rw_layers_panel_parent_class)->finalize (object);
}

static void
rw_layers_panel_class_init (RwLayersPanelClass *class)
{
  G_OBJECT_CLASS (class)->finalize = rw_layers_panel_finalize;
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (class),
                                               "/org/roadwright/Roadwright/ui/layers-panel.ui");
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), RwLayersPanel, list);
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), RwLayersPanel, style);
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), RwLayersPanel, legend);
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), RwLayersPanel, brightness);
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), RwLayersPanel, contrast);
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), RwLayersPanel, gamma);
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), RwLayersPanel, swipe);
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (class), RwLayersPanel, swipe_label);
  gtk_widget_class_bind_template_callback (GTK_WIDGET_CLASS (class), on_picture);
  gtk_widget_class_bind_template_callback (GTK_WIDGET_CLASS (class), on_style);
  gtk_widget_class_bind_template_callback (GTK_WIDGET_CLASS (class), draw_legend);
}

static void
rw_layers_panel_init (RwLayersPanel *self)
{
  self->rows = g_ptr_array_new_with_free_func (g_free);
  gtk_widget_init_template (GTK_WIDGET (self));
}
