/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the window shares with its actions. */
#pragma once

#include "canvas/rw-canvas.h"
#include "panels/rw-checks-panel.h"
#include "panels/rw-info-bar.h"
#include "panels/rw-job-options.h"
#include "panels/rw-layers-panel.h"
#include "panels/rw-road-panel.h"
#include "panels/rw-status-bar.h"
#include "panels/rw-table-panel.h"
#include "review/rw-review-panel.h"
#include "rw-catalogue.h"
#include "rw-search.h"
#include "rw-window.h"
#include "tools/rw-tools.h"

typedef enum {
  RW_TOOL_SELECT,
  RW_TOOL_LINE,
  RW_TOOL_TRACK,
  RW_TOOL_SNAKE,
  RW_TOOL_WIRE,
  RW_TOOL_EXTRACT,
  RW_TOOL_REVISE,
  RW_TOOL_MEASURE,
  RW_TOOL_MOVE,
  RW_TOOL_RESHAPE,
  RW_TOOL_PARALLEL,
  RW_TOOL_PART,
  RW_TOOL_DISMISS,
  RW_N_TOOLS
} RwToolKind;

struct _RwWindow {
  GtkApplicationWindow parent;
  GtkWidget *header, *pages, *recent, *recent_box, *area_bar, *panels, *undo, *redo, *method_bar,
      *method, *land_cover;
  GtkAdjustment *width, *tolerance;
  RwCanvas *canvas;
  RwLayersPanel *layers;
  RwReviewPanel *review;
  RwRoadPanel *road;
  RwChecksPanel *checks;
  RwStatusBar *status;
  RwInfoBar *info_bar;
  RwJobOptions *options;
  RwTablePanel *table;

  GtkWindow *video, *frames, *training; /* NULL until they are asked for */

  RwSearch *search;
  GMenu *edit_menu;
  GtkWidget *history, *history_list, *options_button;
  gboolean reads_again; /* the project, which another program has changed */
  guint32 click_time;   /* of the last click that decided something */
  guint16 held_key;     /* the hardware code of the key that is down, or 0 */
  guint32 held_time;    /* of its last event */
  GArray *catalogue;    /* RwCatalogueEntry */
  RwEditor editor;
  RwAutomatic *automatic;
  RwTool *tools[RW_N_TOOLS];
  RwToolKind tool;
};

/* What an action needs before it makes sense. */
typedef enum {
  RW_NEEDS_NOTHING,
  RW_NEEDS_PROJECT,
  RW_NEEDS_IMAGERY
} RwNeed;

typedef struct {
  const char *name;
  const char *label; /* to be translated */
  void (*run) (RwWindow *self);
  RwNeed need;
  RwTopic topic;
  const char *keys[4];
} RwWindowAction;

/* Up to the first without a name. */
extern const RwWindowAction rw_window_actions[];

/* Those, the tools, the editing operations and the switches, with their keys. */
void rw_window_add_actions (RwWindow *self);

/* Enables the actions that make sense now. */
void rw_window_update_actions (RwWindow *self);

/* A line in hand passes to a tool that draws; for any other it is finished first. */
void rw_window_choose_tool (RwWindow *self, RwToolKind tool);

void rw_window_take_select_tool (RwWindow *self);
/* The window's key_press_event and key_release_event, before GTK's own. */
gboolean rw_window_take_key_press (RwWindow *self, GdkEventKey *event);
void rw_window_take_key_release (RwWindow *self, const GdkEventKey *event);
gboolean rw_window_is_in_table (RwWindow *self);
void rw_window_show_panel (RwWindow *self, const char *name);
/* Fills the list of the undo history, and goes to the step of one of its rows. */
void rw_window_list_history (RwWindow *self);
void rw_window_go_to_step (RwWindow *self, GtkListBoxRow *row);
void rw_window_focus_canvas (RwWindow *self);
