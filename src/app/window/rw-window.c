/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "appearance/rw-grey.h"
#include "document/rw-files.h"
#include "rw-context-menu.h"
#include "rw-dialogs.h"
#include "rw-places.h"
#include "rw-question-dialog.h"
#include "rw-window-private.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE (RwWindow, rw_window, GTK_TYPE_APPLICATION_WINDOW)

void
rw_window_focus_canvas (RwWindow *self)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (self->canvas)))
    gtk_widget_grab_focus (GTK_WIDGET (self->canvas));
}

void
rw_window_show_panel (RwWindow *self, const char *name)
{
  gtk_stack_set_visible_child_name (GTK_STACK (self->panels), name);
}

static void
show_title (RwWindow *self)
{
  const RwProject *project = rw_document_get_project (self->editor.document);
  const char *path = project ? rw_project_get_path (project) : NULL;
  g_autofree char *name = path ? g_filename_display_basename (path) : g_strdup (_ ("Roadwright"));
  g_autofree char *folder = path ? g_path_get_dirname (path) : NULL;
  g_autofree char *place = folder ? g_filename_display_name (folder) : NULL;
  gboolean unnamed = path && rw_places_is_unnamed (path);

  g_object_set (self->header, "title", unnamed ? _ ("Unnamed Project") : name, "subtitle",
                unnamed ? _ ("Every edit is kept. Ctrl+S names it.") : place, NULL);
}

static void
on_recent (RwWindow *self, GtkListBoxRow *row)
{
  rw_files_open (
      self->editor.document,
      (const char *[]){ g_object_get_data (G_OBJECT (gtk_bin_get_child (GTK_BIN (row))), "path"),
                        NULL },
      NULL, FALSE);
}

static void
show_recent (RwWindow *self)
{
  g_autoptr (GPtrArray) paths = rw_places_get_recent ();

  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (GTK_LIST_BOX (self->recent), 0));)
    gtk_widget_destroy (GTK_WIDGET (row));
  for (guint i = 0; i < paths->len; i++) {
    g_autoptr (GtkBuilder) builder =
        gtk_builder_new_from_resource ("/org/roadwright/Roadwright/ui/recent-row.ui");
    g_autofree char *name = g_filename_display_basename (paths->pdata[i]);
    g_autofree char *folder = g_path_get_dirname (paths->pdata[i]);
    g_autofree char *place = g_filename_display_name (folder);
    GObject *row = gtk_builder_get_object (builder, "row");
    g_object_set (gtk_builder_get_object (builder, "name"), "label", name, NULL);
    g_object_set (gtk_builder_get_object (builder, "place"), "label",
                  rw_places_is_unnamed (paths->pdata[i]) ? _ ("Unnamed") : place, NULL);
    g_object_set_data_full (row, "path", g_strdup (paths->pdata[i]), g_free);
    gtk_container_add (GTK_CONTAINER (self->recent), GTK_WIDGET (row));
  }
  gtk_widget_set_visible (self->recent_box, paths->len > 0);
}

static void
on_opened (RwWindow *self)
{
  gboolean open = rw_document_get_project (self->editor.document) != NULL;

  for (int kind = 0; kind < RW_N_TOOLS; kind++)
    self->tools[kind]->class->command (self->tools[kind], RW_COMMAND_OPENED);
  gtk_stack_set_visible_child_name (GTK_STACK (self->pages), open ? "editor" : "welcome");
  gtk_widget_set_sensitive (self->panels, TRUE);

  rw_window_choose_tool (self, RW_TOOL_SELECT);
  if (!open)
    show_recent (self);
  if (open && rw_line_tool_recover (self->tools[RW_TOOL_LINE])) {
    rw_window_choose_tool (self, RW_TOOL_LINE);
    rw_document_say (
        self->editor.document, RW_NOTICE_INFO, "%s",
        _ ("The pink line was left unfinished. Enter adds it to the map; Esc drops it."));
  }
  if (open && self->reads_again)
    rw_document_say (self->editor.document, RW_NOTICE_WARNING, "%s",
                     _ ("Another program has changed the project, so it has been read again. Undo "
                        "starts afresh."));
  self->reads_again &= !open;
  show_title (self);
  rw_window_update_actions (self);
}

static void
on_previewed (RwWindow *self)
{
  gboolean shown = rw_document_get_preview (self->editor.document) != NULL;

  gtk_stack_set_visible_child_name (GTK_STACK (self->pages), shown ? "editor" : "welcome");
  gtk_widget_set_sensitive (self->panels, !shown);
}

/* The panel follows the selection, unless it is one that selects. */
static void
on_selected (RwWindow *self)
{
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (self->editor.selection);
  GtkStack *panels = GTK_STACK (self->panels);

  if (rw_selection_get_shown_suggestion (self->editor.selection))
    gtk_stack_set_visible_child_name (panels, "review");
  else if (roads->len && !g_str_equal (gtk_stack_get_visible_child_name (panels), "checks"))
    gtk_stack_set_visible_child_name (panels, "road");
}

static void
on_revised (RwWindow *self)
{
  if (!GTK_IS_EDITABLE (gtk_window_get_focus (GTK_WINDOW (self))))
    gtk_stack_set_visible_child_name (GTK_STACK (self->panels), "review");
}

static void
on_road_class (GtkComboBox *classes, RwWindow *self)
{
  if (self->editor.document)
    rw_document_get_options (self->editor.document)->road_class =
        gtk_combo_box_get_active (classes);
}

static void
on_advanced (RwWindow *self)
{
  if (!self->width)
    return; /* the window is still being built */
  RwMethodOptions *options = rw_document_get_options (self->editor.document);
  double width = gtk_adjustment_get_value (self->width);
  options->width = width > 0 ? fmax (width, RW_NARROWEST_ROAD_M) : 0;
  options->tolerance = gtk_adjustment_get_value (self->tolerance);
  options->ribbons =
      g_str_equal (gtk_combo_box_get_active_id (GTK_COMBO_BOX (self->method)), "ribbon");
  gtk_widget_set_visible (self->land_cover, options->ribbons);
}

static void on_land_cover (RwWindow *self);

static void
set_land_cover (gpointer window, const char *const *paths)
{
  RwWindow *self = window;
  g_autofree char *name = paths ? g_filename_display_basename (paths[0]) : NULL;

  rw_document_get_options (self->editor.document)->land_cover =
      paths ? g_intern_string (paths[0]) : NULL;
  g_signal_handlers_block_by_func (self->land_cover, on_land_cover, self);
  g_object_set (self->land_cover, "active", paths != NULL, "label", name ? name : _ ("Land Cover…"),
                NULL);
  g_signal_handlers_unblock_by_func (self->land_cover, on_land_cover, self);
}

static void
on_land_cover (RwWindow *self)
{
  if (!rw_document_get_options (self->editor.document)->land_cover)
    rw_dialog_choose (self, _ ("Open a Layer of Land Cover"), RW_CHOOSE_FILE, set_land_cover);
  set_land_cover (self, NULL);
}

static void
rw_window_drag_data_received (GtkWidget *widget, GdkDragContext *context, int x, int y,
                              GtkSelectionData *data, guint info, guint time)
{
  RwWindow *self = RW_WINDOW (widget);
  g_auto (GStrv) uris = gtk_selection_data_get_uris (data);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_null_terminated (1, g_free, TRUE);

  for (char **uri = uris; uri && *uri; uri++) {
    g_autoptr (GFile) file = g_file_new_for_uri (*uri);
    if (!g_file_peek_path (file)) {
      rw_document_say (self->editor.document, RW_NOTICE_ERROR,
                       _ ("%s: this is not a file on this computer"), *uri);
      return;
    }
    g_ptr_array_add (paths, g_file_get_path (file));
  }
  if (paths->len)
    rw_files_open (self->editor.document, (const char *const *) paths->pdata, NULL, FALSE);
}

static gboolean
rw_window_key_press_event (GtkWidget *widget, GdkEventKey *event)
{
  return rw_window_take_key_press (RW_WINDOW (widget), event) ||
         GTK_WIDGET_CLASS (rw_window_parent_class)->key_press_event (widget, event);
}

/* Not while a job runs, whose work would be lost. */
static void
follow_outside_edits (RwWindow *self)
{
  RwDocument *document = self->editor.document;
  RwProject *project = rw_document_get_project (document);
  double fraction;

  if (!project || rw_activities_get_shown (rw_document_get_activities (document), &fraction) ||
      !rw_project_is_outdated (project))
    return;
  self->reads_again = TRUE;
  rw_files_open (document, NULL, rw_project_get_path (project), FALSE);
}

static void
on_active (RwWindow *self)
{
  self->held_key = 0; /* the release of a key that opens a dialog goes there */
  if (self->automatic && gtk_window_is_active (GTK_WINDOW (self)))
    follow_outside_edits (self);
}

static gboolean
on_popup_menu (RwWindow *self)
{
  if (rw_document_get_map (self->editor.document)) {
    rw_window_take_select_tool (self);
    rw_context_menu_open (GTK_WIDGET (self->canvas), &self->editor, self->catalogue);
  }
  return GDK_EVENT_STOP;
}

static gboolean
rw_window_key_release_event (GtkWidget *widget, GdkEventKey *event)
{
  rw_window_take_key_release (RW_WINDOW (widget), event);
  return GTK_WIDGET_CLASS (rw_window_parent_class)->key_release_event (widget, event);
}

static gboolean
rw_window_delete_event (GtkWidget *widget, GdkEventAny *event)
{
  int width, height;

  gtk_window_get_size (GTK_WINDOW (widget), &width, &height);
  if (rw_settings ())
    g_settings_set_boolean (rw_settings (), "maximized",
                            gtk_window_is_maximized (GTK_WINDOW (widget)));
  if (rw_settings () && !gtk_window_is_maximized (GTK_WINDOW (widget)))
    g_settings_set (rw_settings (), "window-size", "(ii)", width, height);
  return GDK_EVENT_PROPAGATE;
}

/* The project closes while the widgets that watch it are still whole. */
static void
rw_window_dispose (GObject *object)
{
  RwWindow *self = RW_WINDOW (object);

  if (self->automatic) {
    if (self->video)
      gtk_widget_destroy (GTK_WIDGET (self->video));
    if (self->training)
      gtk_widget_destroy (GTK_WIDGET (self->training));
    if (self->frames)
      gtk_widget_destroy (GTK_WIDGET (self->frames));
    rw_files_close (self->editor.document);
    g_signal_handlers_disconnect_by_data (self->editor.document, self);
    g_signal_handlers_disconnect_by_data (self->editor.selection, self);
    rw_canvas_set_tool (self->canvas, NULL);
    rw_status_bar_set_tool (self->status, NULL);
    for (int kind = 0; kind < RW_N_TOOLS; kind++)
      self->tools[kind]->class->free (self->tools[kind]);
    g_clear_object (&self->automatic);
  }
  G_OBJECT_CLASS (rw_window_parent_class)->dispose (object);
}

static void
rw_window_finalize (GObject *object)
{
  const RwEditor *editor = &RW_WINDOW (object)->editor;

  g_array_unref (RW_WINDOW (object)->catalogue);
  g_object_unref (editor->display);
  g_object_unref (editor->selection);
  g_object_unref (editor->document);
  G_OBJECT_CLASS (rw_window_parent_class)->finalize (object);
}

static void
rw_window_class_init (RwWindowClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);
  const GType parts[] = { RW_TYPE_CANVAS,     RW_TYPE_LAYERS_PANEL, RW_TYPE_REVIEW_PANEL,
                          RW_TYPE_ROAD_PANEL, RW_TYPE_CHECKS_PANEL, RW_TYPE_STATUS_BAR,
                          RW_TYPE_INFO_BAR,   RW_TYPE_TABLE_PANEL,  RW_TYPE_JOB_OPTIONS };

  G_OBJECT_CLASS (class)->dispose = rw_window_dispose;
  G_OBJECT_CLASS (class)->finalize = rw_window_finalize;
  widget->drag_data_received = rw_window_drag_data_received;
  widget->key_press_event = rw_window_key_press_event;
  widget->key_release_event = rw_window_key_release_event;
  widget->delete_event = rw_window_delete_event;

  for (guint i = 0; i < G_N_ELEMENTS (parts); i++)
    g_type_ensure (parts[i]);
  gtk_widget_class_set_template_from_resource (widget, "/org/roadwright/Roadwright/ui/window.ui");
  gtk_widget_class_bind_template_child (widget, RwWindow, header);
  gtk_widget_class_bind_template_child (widget, RwWindow, pages);
  gtk_widget_class_bind_template_child (widget, RwWindow, recent);
  gtk_widget_class_bind_template_child (widget, RwWindow, recent_box);
  gtk_widget_class_bind_template_child (widget, RwWindow, info_bar);
  gtk_widget_class_bind_template_child (widget, RwWindow, table);
  gtk_widget_class_bind_template_child (widget, RwWindow, options);
  gtk_widget_class_bind_template_child (widget, RwWindow, options_button);
  gtk_widget_class_bind_template_child (widget, RwWindow, area_bar);
  gtk_widget_class_bind_template_child (widget, RwWindow, method_bar);
  gtk_widget_class_bind_template_child (widget, RwWindow, method);
  gtk_widget_class_bind_template_child (widget, RwWindow, land_cover);
  gtk_widget_class_bind_template_child (widget, RwWindow, panels);
  gtk_widget_class_bind_template_child (widget, RwWindow, undo);
  gtk_widget_class_bind_template_child (widget, RwWindow, redo);
  gtk_widget_class_bind_template_child (widget, RwWindow, width);
  gtk_widget_class_bind_template_child (widget, RwWindow, tolerance);
  gtk_widget_class_bind_template_child (widget, RwWindow, canvas);
  gtk_widget_class_bind_template_child (widget, RwWindow, layers);
  gtk_widget_class_bind_template_child (widget, RwWindow, review);
  gtk_widget_class_bind_template_child (widget, RwWindow, road);
  gtk_widget_class_bind_template_child (widget, RwWindow, checks);
  gtk_widget_class_bind_template_child (widget, RwWindow, status);
  gtk_widget_class_bind_template_child (widget, RwWindow, edit_menu);
  gtk_widget_class_bind_template_child (widget, RwWindow, history);
  gtk_widget_class_bind_template_child (widget, RwWindow, history_list);
  gtk_widget_class_bind_template_callback (widget, on_advanced);
  gtk_widget_class_bind_template_callback (widget, on_road_class);

  gtk_widget_class_bind_template_callback (widget, on_land_cover);
  gtk_widget_class_bind_template_callback (widget, on_recent);
  gtk_widget_class_bind_template_callback (widget, rw_window_list_history);
  gtk_widget_class_bind_template_callback (widget, rw_window_go_to_step);
}

static void
dismiss_within (gpointer self, RwBox box)
{
  rw_review_panel_dismiss_within (RW_WINDOW (self)->review, box);
}

static void
on_tool_finished (gpointer self)
{
  rw_window_take_select_tool (self);
}

static void
make_tools (RwWindow *self)
{
  self->tools[RW_TOOL_SELECT] = rw_select_tool_new (&self->editor);
  self->tools[RW_TOOL_MOVE] = rw_move_tool_new (&self->editor);
  self->tools[RW_TOOL_RESHAPE] = rw_reshape_tool_new (&self->editor);
  self->tools[RW_TOOL_PARALLEL] = rw_parallel_tool_new (&self->editor);
  self->tools[RW_TOOL_MEASURE] = rw_measure_tool_new (&self->editor);
  self->tools[RW_TOOL_LINE] = rw_line_tool_new (&self->editor);
  self->tools[RW_TOOL_TRACK] = rw_track_tool_new (&self->editor);
  self->tools[RW_TOOL_SNAKE] = rw_snake_tool_new (&self->editor);
  self->tools[RW_TOOL_WIRE] = rw_wire_tool_new (&self->editor);
  self->tools[RW_TOOL_EXTRACT] =
      rw_area_tool_new (&self->editor, self->automatic, rw_automatic_extract);
  self->tools[RW_TOOL_REVISE] =
      rw_area_tool_new (&self->editor, self->automatic, rw_automatic_revise);
  self->tools[RW_TOOL_PART] = rw_part_tool_new (&self->editor);
  self->tools[RW_TOOL_DISMISS] = rw_box_tool_new (
      &self->editor,
      _ ("Drag a box. The listed suggestions that lie wholly in it are dismissed. Esc cancels."),
      dismiss_within, self);
  for (int kind = 0; kind < RW_N_TOOLS; kind++) {
    self->tools[kind]->finished = on_tool_finished;
    self->tools[kind]->owner = self;
  }
}

static void
restore_size (GtkWindow *window)
{
  int width, height;

  g_settings_get (rw_settings (), "window-size", "(ii)", &width, &height);
  gtk_window_set_default_size (window, width, height);
  if (g_settings_get_boolean (rw_settings (), "maximized"))
    gtk_window_maximize (window);
}

static void
rw_window_init (RwWindow *self)
{
  self->editor.document = rw_document_new ();
  self->editor.selection = rw_selection_new (self->editor.document);
  self->editor.display = rw_display_new (self->editor.document);
  self->automatic = rw_automatic_new (self->editor.document);
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_adjustment_set_value (self->tolerance,
                            rw_document_get_options (self->editor.document)->tolerance);
  rw_canvas_set_editor (self->canvas, &self->editor);
  rw_layers_panel_set_document (self->layers, self->editor.document, self->editor.display);
  rw_review_panel_set_editor (self->review, &self->editor, self->automatic);
  rw_road_panel_set_document (self->road, self->editor.document, self->editor.selection);
  rw_checks_panel_set_editor (self->checks, &self->editor);
  rw_status_bar_set_document (self->status, self->editor.document, self->editor.display);
  rw_info_bar_set_document (self->info_bar, self->editor.document);
  rw_table_panel_set_editor (self->table, &self->editor);
  rw_job_options_set_document (self->options, self->editor.document, self->editor.display);
  make_tools (self);

  g_object_connect (self->editor.document, "swapped-signal::opened", on_opened, self,
                    "swapped-signal::previewed", on_previewed, self, "swapped-signal::refused",
                    follow_outside_edits, self, "swapped-signal::renamed", show_title, self,
                    "swapped-signal::map-changed", rw_window_update_actions, self, NULL);
  g_signal_connect_swapped (self->editor.selection, "changed", G_CALLBACK (on_selected), self);
  g_signal_connect_object (self->editor.document, "confirmation",
                           G_CALLBACK (rw_question_dialog_confirm), self, 0);
  g_signal_connect_object (self->editor.document, "question", G_CALLBACK (rw_question_dialog_ask),
                           self, 0);
  g_object_connect (self->automatic, "swapped-object-signal::changed", rw_display_refresh,
                    self->editor.display, "swapped-object-signal::revised", on_revised, self, NULL);
  g_signal_connect_object (self->checks, "changed", G_CALLBACK (gtk_widget_queue_draw),
                           self->canvas, G_CONNECT_SWAPPED);
  g_object_connect (self->canvas, "swapped-object-signal::draw-overlay", rw_automatic_draw,
                    self->automatic, "swapped-object-signal::draw-overlay", rw_checks_panel_draw,
                    self->checks, "swapped-object-signal::draw-overlay", rw_job_options_draw,
                    self->options, "swapped-object-signal::status-changed", rw_status_bar_update,
                    self->status, "swapped-object-signal::popup-menu", on_popup_menu, self, NULL);

  g_signal_connect (self, "notify::is-active", G_CALLBACK (on_active), NULL);
  gtk_drag_dest_set (GTK_WIDGET (self), GTK_DEST_DEFAULT_ALL, NULL, 0, GDK_ACTION_COPY);
  gtk_drag_dest_add_uri_targets (GTK_WIDGET (self));
  if (rw_settings ())
    restore_size (GTK_WINDOW (self));
}

/* Styles and text take a while the first time, which is better spent while the operator is still
 * choosing files. */
static gboolean
lay_out_editor (gpointer data)
{
  const RwWindow *self = data;
  GtkWidget *page =
      self->automatic ? gtk_stack_get_child_by_name (GTK_STACK (self->pages), "editor") : NULL;

  if (page && gtk_widget_get_realized (self->pages) && !gtk_widget_get_mapped (page))
    gtk_widget_get_preferred_size (page, NULL, NULL);
  return G_SOURCE_REMOVE;
}

RwWindow *
rw_window_new (GtkApplication *application)
{
  RwWindow *self = g_object_new (RW_TYPE_WINDOW, "application", application, NULL);

  rw_window_add_actions (self);
  on_opened (self);
  g_idle_add_full (G_PRIORITY_LOW, lay_out_editor, g_object_ref (self), g_object_unref);
  return self;
}

RwDocument *
rw_window_get_document (RwWindow *self)
{
  return self->editor.document;
}
