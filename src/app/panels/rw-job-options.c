/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-job-options.h"

#include "document/rw-job-settings.h"
#include "vector/rw-overlay.h"
#include "window/rw-dialogs.h"

#include <glib/gi18n.h>

/* The operator's layers come first. */
enum {
  ROW_EVIDENCE = RW_N_GUIDES,
  ROW_MODEL,
  N_ROWS
};

static const struct {
  const char *label, *tooltip;
  RwOverlayContent content;
} ROWS[N_ROWS] = {
  [RW_GUIDE_AREA] = { .label = N_ ("Area to work in"),
                      .tooltip = N_ ("Polygons. Extract and Revise work only inside them."),
                      .content = RW_OVERLAY_POLYGONS },
  [RW_GUIDE_AVOID] = { .label = N_ ("Layers to avoid"),
                       .tooltip = N_ ("Buildings, water or railways. Revise suggests no road along "
                                      "or through them."),
                       .content = RW_OVERLAY_POLYGONS | RW_OVERLAY_LINES },
  [RW_GUIDE_CANDIDATES] = { .label = N_ ("Candidate roads"),
                            .tooltip = N_ ("Lines from elsewhere. Revise suggests those that the "
                                           "map lacks and the imagery confirms."),
                            .content = RW_OVERLAY_LINES },
  [ROW_EVIDENCE] = { .label = N_ ("Road probabilities"),
                     .tooltip = N_ ("A raster from another model. All the tools follow it in place "
                                    "of the model.") },
  [ROW_MODEL] = { .label = N_ ("Road model"),
                  .tooltip = N_ ("A model that you have trained, in place of the starter") },
};

struct _RwJobOptions {
  GtkPopover parent;
  GtkWidget *kinds, *kinds_note, *files;
  GtkWidget *ticks[RW_N_WAY_KINDS], *choosers[N_ROWS], *clearers[N_ROWS];
  RwDocument *document;
  RwDisplay *display;
  RwOverlay *area; /* or NULL */
  int choosing;    /* the row whose dialog is open */
  gboolean is_showing;
};

G_DEFINE_FINAL_TYPE (RwJobOptions, rw_job_options, GTK_TYPE_POPOVER)

/* A file is read before it is taken, so that a wrong one is refused at once. */
typedef struct {
  RwJobOptions *owner;
  int row;
  GStrv paths;
  RwImagery *imagery;
  RwOverlay *overlay;
  RwAppearance *appearance;
} Reading;

static void
reading_free (gpointer data)
{
  g_autofree Reading *self = data;

  g_object_unref (self->owner);
  g_strfreev (self->paths);
  rw_imagery_unref (self->imagery);
  g_clear_pointer (&self->overlay, rw_overlay_free);
  rw_appearance_unref (self->appearance);
}

static gboolean
read_files (gpointer data, const RwProgress *progress, GError **error)
{
  Reading *self = data;
  RwAppearanceChoice choice = { 0 };

  if (self->row >= RW_N_GUIDES) {
    *(self->row == ROW_MODEL ? &choice.model_path : &choice.evidence_path) = self->paths[0];
    self->appearance = rw_appearance_choose (&choice, self->imagery, error);
    return self->appearance != NULL;
  }
  for (char **path = self->paths; *path; path++) {
    g_clear_pointer (&self->overlay, rw_overlay_free);
    self->overlay = rw_overlay_load (*path, ROWS[self->row].content, self->imagery, error);
    if (!self->overlay)
      return FALSE;
  }
  return TRUE;
}

/* @paths, and with them @appearance and @overlay, are NULL to clear the row. Takes @overlay. */
static void
set_row (RwJobOptions *self, int row, GStrv paths, RwAppearance *appearance, RwOverlay *overlay)
{
  G_GNUC_UNUSED g_autoptr (RwOverlay) unused = row == RW_GUIDE_AREA ? self->area : overlay;
  g_autoptr (GError) error = NULL;

  if (row == RW_GUIDE_AREA)
    self->area = overlay;
  if (row == ROW_EVIDENCE)
    rw_document_set_evidence (self->document, appearance);
  else if (row == ROW_MODEL)
    rw_document_set_model (self->document, appearance);
  else
    rw_job_settings_store_paths (rw_document_get_project (self->document), row,
                                 (const char *const *) paths, &error);
  rw_document_report (self->document, error);
  rw_display_refresh (self->display);
}

static gboolean
on_read (gpointer data, const GError *error)
{
  Reading *self = data;
  g_autofree char *name = g_filename_display_basename (self->paths[0]);

  if (error)
    return FALSE;
  rw_document_say (self->owner->document, RW_NOTICE_STATUS, _ ("%s: %s"), _ (ROWS[self->row].label),
                   name);
  set_row (self->owner, self->row, self->paths, self->appearance, g_steal_pointer (&self->overlay));
  return TRUE;
}

static void
start_reading (RwJobOptions *self, int row, const char *const *paths)
{
  static const RwActivityClass class = { .work = read_files,
                                         .done = on_read,
                                         .free = reading_free };
  Reading *reading = g_new (Reading, 1);

  *reading =
      (Reading){ .owner = g_object_ref (self),
                 .row = row,
                 .paths = g_strdupv ((char **) paths),
                 .imagery = rw_imagery_ref (rw_document_get_workspace (self->document)->imagery) };
  rw_activities_start (rw_document_get_activities (self->document), &class, _ ("Opening"), reading,
                       NULL);
}

static void
on_chosen (gpointer data, const char *const *paths)
{
  RwJobOptions *self = data;

  if (rw_document_get_scene (self->document))
    start_reading (self, self->choosing, paths);
}

static void
show_row (const RwJobOptions *self, int row, const char *const *paths, const char *otherwise)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (; *paths; paths++) {
    g_autofree char *name = g_filename_display_basename (*paths);
    g_string_append_printf (names, "%s%s", names->len ? ", " : "", name);
  }
  gtk_label_set_text (GTK_LABEL (gtk_bin_get_child (GTK_BIN (self->choosers[row]))),
                      names->len  ? names->str
                      : otherwise ? otherwise
                                  : _ ("Choose…"));
  gtk_widget_set_sensitive (self->clearers[row], names->len || otherwise);
}

static void
show (RwJobOptions *self)
{
  RwScene *scene = rw_document_get_tool_scene (self->document);

  gtk_widget_set_sensitive (gtk_bin_get_child (GTK_BIN (self)), scene != NULL);
  if (!scene)
    return;

  const RwWorkspace *workspace = rw_document_get_workspace (self->document);
  g_auto (RwJobSettings) settings = rw_job_settings_load (workspace->project);
  g_autofree char *evidence = rw_project_get_file (workspace->project, RW_SETTING_EVIDENCE);
  gboolean has_kinds = rw_scene_get_appearance (scene)->has_kinds;

  self->is_showing = TRUE;
  for (RwWayKind kind = 0; kind < RW_N_WAY_KINDS; kind++)
    g_object_set (self->ticks[kind], "active", (settings.kinds & RW_WAY_BIT (kind)) != 0,
                  "sensitive", has_kinds, NULL);
  self->is_showing = FALSE;
  gtk_label_set_text (GTK_LABEL (self->kinds_note),
                      has_kinds ? _ ("With none ticked, Extract adds what suits a street map, and "
                                     "Revise offers the kinds that this map holds.")
                                : _ ("The road evidence in use does not tell the kinds apart."));
  for (int row = 0; row < RW_N_GUIDES; row++)
    show_row (self, row, (const char *const *) settings.paths[row], NULL);
  show_row (self, ROW_EVIDENCE, (const char *[]){ evidence, NULL }, NULL);
  show_row (self, ROW_MODEL, (const char *[]){ NULL },
            workspace->model ? _ ("This project’s own") : NULL);
}

static void
on_kind (RwJobOptions *self)
{
  g_autoptr (GError) error = NULL;
  RwWayKinds kinds = 0;

  for (RwWayKind kind = 0; kind < RW_N_WAY_KINDS; kind++)
    if (gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->ticks[kind])))
      kinds |= RW_WAY_BIT (kind);
  if (!self->is_showing)
    rw_job_settings_store_kinds (rw_document_get_project (self->document), kinds, &error);
  rw_document_report (self->document, error);
}

static void
on_button (RwJobOptions *self, GtkWidget *button)
{
  for (int row = 0; row < N_ROWS; row++) {
    if (button == self->clearers[row]) {
      set_row (self, row, NULL, NULL, NULL);
      show (self);
    } else if (button == self->choosers[row]) {
      self->choosing = row;
      gtk_widget_hide (GTK_WIDGET (self));
      rw_dialog_choose (self, _ (ROWS[row].label),
                        row == RW_GUIDE_AVOID ? RW_CHOOSE_FILES : RW_CHOOSE_FILE, on_chosen);
    }
  }
}

static void
on_opened (RwJobOptions *self)
{
  g_clear_pointer (&self->area, rw_overlay_free);
  if (!rw_document_get_scene (self->document))
    return;

  g_auto (RwJobSettings) settings = rw_job_settings_load (rw_document_get_project (self->document));
  if (*settings.paths[RW_GUIDE_AREA])
    start_reading (self, RW_GUIDE_AREA, (const char *const *) settings.paths[RW_GUIDE_AREA]);
}

void
rw_job_options_draw (RwJobOptions *self, cairo_t *cr, const RwViewport *view)
{
  g_autoptr (GPtrArray) polygons =
      self->area ? rw_index_query (self->area->index, rw_viewport_get_bounds (view)) : NULL;

  for (guint i = 0; polygons && i < polygons->len; i++)
    rw_draw_lines (cr, view, ((const RwPolygon *) polygons->pdata[i])->rings, RW_PEN_GUIDE);
}

void
rw_job_options_set_document (RwJobOptions *self, RwDocument *document, RwDisplay *display)
{
  self->document = document;
  self->display = display;
  g_signal_connect_object (document, "opened", G_CALLBACK (on_opened), self, G_CONNECT_SWAPPED);
}

static void
rw_job_options_finalize (GObject *object)
{
  g_clear_pointer (&RW_JOB_OPTIONS (object)->area, rw_overlay_free);
  G_OBJECT_CLASS (rw_job_options_parent_class)->finalize (object);
}

static void
rw_job_options_class_init (RwJobOptionsClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = rw_job_options_finalize;
  gtk_widget_class_set_template_from_resource (widget,
                                               "/org/roadwright/Roadwright/ui/job-options.ui");
  gtk_widget_class_bind_template_child (widget, RwJobOptions, kinds);
  gtk_widget_class_bind_template_child (widget, RwJobOptions, kinds_note);
  gtk_widget_class_bind_template_child (widget, RwJobOptions, files);
  gtk_widget_class_bind_template_callback (widget, show);
}

static void
add_row (RwJobOptions *self, int row)
{
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, NULL),
            *label =
                g_object_new (GTK_TYPE_LABEL, "label", _ (ROWS[row].label), "xalign", 0.0, NULL);

  self->choosers[row] =
      g_object_new (GTK_TYPE_BUTTON, "hexpand", TRUE, "tooltip-text", _ (ROWS[row].tooltip), NULL);
  gtk_container_add (GTK_CONTAINER (self->choosers[row]),
                     g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                   "max-width-chars", 24, NULL));
  self->clearers[row] = gtk_button_new_from_icon_name ("edit-clear-symbolic", GTK_ICON_SIZE_BUTTON);
  gtk_widget_set_tooltip_text (self->clearers[row], _ ("Do without it"));
  g_signal_connect_swapped (self->choosers[row], "clicked", G_CALLBACK (on_button), self);
  g_signal_connect_swapped (self->clearers[row], "clicked", G_CALLBACK (on_button), self);
  gtk_style_context_add_class (gtk_widget_get_style_context (box), "linked");
  gtk_container_add (GTK_CONTAINER (box), self->choosers[row]);
  gtk_container_add (GTK_CONTAINER (box), self->clearers[row]);
  gtk_grid_attach (GTK_GRID (self->files), label, 0, row, 1, 1);
  gtk_grid_attach (GTK_GRID (self->files), box, 1, row, 1, 1);
}

static void
rw_job_options_init (RwJobOptions *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (RwWayKind kind = 0; kind < RW_N_WAY_KINDS; kind++) {
    self->ticks[kind] = gtk_check_button_new_with_label (rw_way_kind_get_label (kind));
    g_signal_connect_swapped (self->ticks[kind], "toggled", G_CALLBACK (on_kind), self);
    gtk_container_add (GTK_CONTAINER (self->kinds), self->ticks[kind]);
  }
  for (int row = 0; row < N_ROWS; row++)
    add_row (self, row);
  gtk_widget_show_all (gtk_bin_get_child (GTK_BIN (self)));
}
