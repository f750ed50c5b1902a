/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A tool is a small state machine that the canvas feeds with the pointer and with commands. */
#pragma once

#include "document/rw-editor.h"
#include "rw-pens.h"
#include "rw-snap.h"

typedef struct RwTool RwTool;

typedef struct {
  RwPoint at; /* on the ground */
  gboolean shift, ctrl;
} RwPointer;

typedef enum {
  RW_COMMAND_ENTER, /* it has become the current tool, or was chosen again */
  RW_COMMAND_LEAVE,
  RW_COMMAND_OPENED, /* another project, or none: forget everything */
  RW_COMMAND_FINISH,
  RW_COMMAND_DOUBLE_CLICK,
  RW_COMMAND_RIGHT_CLICK, /* a tool that takes this keeps the context menu away */
  RW_COMMAND_BACK,
  RW_COMMAND_CANCEL,
  RW_COMMAND_DELETE,
  RW_COMMAND_UNDO, /* a tool that takes this keeps it from the map */
} RwToolCommand;

typedef struct {
  const char *cursor;
  gboolean needs_lines; /* it acts on what it hits, so it gets no input while that is hidden */
  void (*press) (RwTool *self, RwPointer pointer);
  void (*move) (RwTool *self, RwPointer pointer);
  void (*release) (RwTool *self, RwPointer pointer);
  /* Returns whether it meant anything in the present state. */
  gboolean (*command) (RwTool *self, RwToolCommand command);
  void (*draw) (RwTool *self, cairo_t *cr, const RwViewport *view);
  /* What it expects next. *@idle is set if it has nothing in hand. */
  const char *(*hint) (RwTool *self, gboolean *idle);
  void (*free) (RwTool *self);
} RwToolClass;

struct RwTool {
  const RwToolClass *class;
  RwEditor editor;
  GSourceOnceFunc finished; /* optional; its owner then takes up another tool */
  gpointer owner;
};

gboolean rw_tool_command (RwTool *self, RwToolCommand command);

/* For a tool that is used once, when it has been. */
void rw_tool_finish (RwTool *self);
/* The metres that @pixels cover. */
double rw_tool_metres (const RwTool *self, double pixels);

/* Onto a visible road, unless Ctrl is held. @ignored is as for rw_snap. */
RwSnap rw_tool_snap (const RwTool *self, RwPointer pointer, const RwPoint *ignored);

/* A label of @metres beside @ground. */
void rw_tool_draw_length (cairo_t *cr, const RwViewport *view, RwPoint ground, double metres);
/* The `free` of a tool that owns nothing. */
void rw_tool_free_plain (RwTool *self);
