/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-line-painter.h"

#include "rw-draw-map.h"
#include "rw-draw-names.h"

#define NAME_PX 12.0
#define COARSEST_NAMES_M 4.0 /* a pixel */

typedef struct {
  RwViewport view;
  RwSymbology symbology;
  guint groups;
  int name_field;
  int device_scale;
  GArray *looks;
  GPtrArray *references, *selection;
} Request;

struct RwLinePainter {
  /* The main thread's. */
  RwEditor editor;
  GSourceOnceFunc arrived;
  gpointer data;
  RwViewport asked;
  int asked_scale; /* 0 once what was asked for is out of date */
  RwSheet shown;

  RwMap *map; /* the painting thread's */

  GMutex lock; /* guards all that follows */
  GCond done;
  GQueue changes;
  Request *waiting;
  gboolean is_working, is_freed;
  RwSheet fresh;
  gint64 started, cost; /* of the latest sheet, in microseconds */
  guint idle;
};

static GThreadPool *pool;

static void
request_free (Request *self)
{
  g_array_unref (self->looks);
  g_ptr_array_unref (self->references);
  g_ptr_array_unref (self->selection);
  g_free (self);
}

static Request *
request_new (const RwEditor *editor, const RwViewport *view, int device_scale)
{
  const GPtrArray *references = rw_document_get_workspace (editor->document)->references;
  Request *self = g_new (Request, 1);

  *self =
      (Request){ .view = *view,
                 .device_scale = device_scale,
                 .symbology = *rw_display_get_symbology (editor->display),
                 .groups = rw_display_get_groups (editor->display),
                 .name_field = rw_find_name_field (
                     rw_project_get_source (rw_document_get_project (editor->document))->fields),
                 .looks = g_array_new (FALSE, FALSE, sizeof (RwLook)),
                 .references = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_reference_unref),
                 .selection = rw_selection_get_roads (editor->selection) };
  for (guint layer = 0; layer < RW_N_LAYERS + references->len; layer++) {
    RwLook look = rw_display_get_look (editor->display, layer);
    g_array_append_val (self->looks, look);
  }
  for (guint i = 0; i < references->len; i++)
    g_ptr_array_add (self->references, rw_reference_ref (references->pdata[i]));
  return self;
}

static void
paint_layer (cairo_t *cr, const RwMap *map, const Request *request, guint layer)
{
  RwLook look = g_array_index (request->looks, RwLook, layer);
  const RwViewport *view = &request->view;

  if (!look.visible)
    return;
  rw_draw_begin_opacity (cr, look.opacity);
  if (layer == RW_LAYER_MAP) {
    rw_draw_roads (cr, view, map, &request->symbology);
  } else if (layer == RW_LAYER_DIRECTIONS) {
    rw_draw_directions (cr, view, map, &request->symbology);
  } else if (layer == RW_LAYER_NAMES) {
    if (view->scale <= COARSEST_NAMES_M)
      rw_draw_names (cr, view, map, request->name_field, NAME_PX);
  } else if (layer == RW_LAYER_WIDTHS) {
    rw_draw_widths (cr, view, map);
  } else if (layer == RW_LAYER_SUGGESTIONS) {
    if (request->groups)
      rw_draw_suggestions (cr, view, map, request->groups);
  } else {
    const RwReference *reference = request->references->pdata[layer - RW_N_LAYERS];
    g_autoptr (GPtrArray) lines = rw_index_query (reference->index, rw_viewport_get_bounds (view));
    rw_draw_lines (cr, view, lines, RW_PEN_REFERENCE);
  }
  rw_draw_end_opacity (cr, look.opacity);
}

static RwSheet
paint (const RwMap *map, const Request *request)
{
  int scale = request->device_scale;
  cairo_surface_t *surface = cairo_image_surface_create (
      CAIRO_FORMAT_ARGB32, request->view.width * scale, request->view.height * scale);
  g_autoptr (GPtrArray) selected = rw_roads_get_lines (request->selection);

  cairo_surface_set_device_scale (surface, scale, scale);
  cairo_t *cr = cairo_create (surface);
  rw_draw_allow_direct (cr);
  rw_draw_outlines (cr, &request->view, selected, 0, RW_PEN_SELECTED);
  paint_layer (cr, map, request, RW_LAYER_WIDTHS);
  for (guint i = 0; i < request->references->len; i++)
    paint_layer (cr, map, request, RW_N_LAYERS + i);
  paint_layer (cr, map, request, RW_LAYER_MAP);
  paint_layer (cr, map, request, RW_LAYER_DIRECTIONS);
  paint_layer (cr, map, request, RW_LAYER_SUGGESTIONS);
  paint_layer (cr, map, request, RW_LAYER_NAMES);
  cairo_destroy (cr);
  return (RwSheet){ surface, request->view };
}

static gboolean
announce (gpointer data)
{
  RwLinePainter *self = data;

  g_mutex_lock (&self->lock);
  self->idle = 0;
  g_mutex_unlock (&self->lock);
  self->arrived (self->data);
  return G_SOURCE_REMOVE;
}

static void
painter_free (RwLinePainter *self)
{
  rw_map_free (self->map);
  g_queue_clear_full (&self->changes, (GDestroyNotify) g_ptr_array_unref);
  g_clear_pointer (&self->waiting, request_free);
  g_clear_pointer (&self->fresh.surface, cairo_surface_destroy);
  g_mutex_clear (&self->lock);
  g_cond_clear (&self->done);
  g_free (self);
}

static void
work (gpointer data, gpointer unused)
{
  RwLinePainter *self = data;

  g_mutex_lock (&self->lock);
  while (self->waiting && !self->is_freed) {
    Request *request = g_steal_pointer (&self->waiting);
    GQueue changes = self->changes;

    g_queue_init (&self->changes);
    self->started = g_get_monotonic_time ();
    g_mutex_unlock (&self->lock);
    for (GPtrArray *edit; (edit = g_queue_pop_head (&changes)); g_ptr_array_unref (edit))
      rw_map_follow (self->map, edit);
    RwSheet sheet = paint (self->map, request);
    request_free (request);
    g_mutex_lock (&self->lock);

    g_clear_pointer (&self->fresh.surface, cairo_surface_destroy);
    self->fresh = sheet;
    self->cost = g_get_monotonic_time () - self->started;
    if (!self->idle && !self->is_freed)
      self->idle = g_idle_add (announce, self);
  }
  gboolean is_freed = self->is_freed;
  self->is_working = FALSE;
  g_cond_signal (&self->done);
  g_mutex_unlock (&self->lock);
  if (is_freed)
    painter_free (self);
}

/* Call it with the lock. */
static void
wake (RwLinePainter *self)
{
  if (self->is_working)
    return;
  self->is_working = TRUE;
  self->started = g_get_monotonic_time ();
  g_thread_pool_push (pool, self, NULL);
}

RwLinePainter *
rw_line_painter_new (const RwEditor *editor, GSourceOnceFunc arrived, gpointer data)
{
  RwLinePainter *self = g_new (RwLinePainter, 1);

  *self = (RwLinePainter){ .editor = *editor,
                           .arrived = arrived,
                           .data = data,
                           .map = rw_map_snapshot (rw_document_get_map (editor->document),
                                                   RW_BOX_ALL) };
  g_mutex_init (&self->lock);
  g_cond_init (&self->done);
  if (!pool)
    pool = g_thread_pool_new (work, NULL, -1, FALSE, NULL);
  return self;
}

void
rw_line_painter_free (RwLinePainter *self)
{
  g_clear_pointer (&self->shown.surface, cairo_surface_destroy);
  g_mutex_lock (&self->lock);
  self->is_freed = TRUE;
  g_clear_handle_id (&self->idle, g_source_remove);
  wake (self);
  g_mutex_unlock (&self->lock);
}

void
rw_line_painter_wait_for_threads (void)
{
  if (pool)
    g_thread_pool_free (g_steal_pointer (&pool), FALSE, TRUE);
}

void
rw_line_painter_update (RwLinePainter *self, const GPtrArray *changes)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  self->asked_scale = 0;
  if (changes)
    g_queue_push_tail (&self->changes, g_ptr_array_ref ((GPtrArray *) changes));
}

void
rw_line_painter_ask (RwLinePainter *self, const RwViewport *view, int device_scale)
{
  if (self->asked_scale == device_scale && rw_viewport_equal (&self->asked, view))
    return;

  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  self->asked = *view;
  self->asked_scale = device_scale;
  g_clear_pointer (&self->waiting, request_free);
  self->waiting = request_new (&self->editor, view, device_scale);
  wake (self);
}

RwSheet
rw_line_painter_get (RwLinePainter *self, gint64 until)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  while (self->is_working && self->started + self->cost < until &&
         g_cond_wait_until (&self->done, &self->lock, until))
    continue;
  if (self->fresh.surface) {
    g_clear_handle_id (&self->idle, g_source_remove);
    g_clear_pointer (&self->shown.surface, cairo_surface_destroy);
    self->shown = self->fresh;
    self->fresh.surface = NULL;
  }
  return self->shown;
}

gboolean
rw_line_painter_is_done (RwLinePainter *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  return self->asked_scale && !self->is_working && !self->fresh.surface;
}
