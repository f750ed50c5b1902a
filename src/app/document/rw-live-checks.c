/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-live-checks.h"

#include "rw-bulk-edit.h"
#include "rw-parallel.h"

#include <glib/gi18n.h>

enum {
  SLICE_US = 3000,
  MOST_SWEPT_AT_ONCE = 2000, /* roads; a longer sweep makes way for drawing */
  MOST_FIXED_AT_ONCE = 50,
  SPARSE_IDS = 10, /* for each road */
  MOST_SEPARATE_CHANGES = 200
};

struct _RwLiveChecks {
  GObject parent;
  RwDocument *document;
  GHashTable *findings; /* a road's id to its array, if it has any */
  GTree *waiting;       /* ids */
  gint64 unswept;       /* the ids up to this one wait too */
  guint idle;
};

G_DEFINE_FINAL_TYPE (RwLiveChecks, rw_live_checks, G_TYPE_OBJECT)

static gpointer
key_of (gint64 id)
{
  return GSIZE_TO_POINTER (id);
}

static int
compare_keys (gconstpointer a, gconstpointer b)
{
  return (GPOINTER_TO_SIZE (a) > GPOINTER_TO_SIZE (b)) -
         (GPOINTER_TO_SIZE (a) < GPOINTER_TO_SIZE (b));
}

static GArray *
check (const RwMap *map, gint64 id)
{
  const RwRoad *road = rw_map_get_road (map, id);
  GArray *findings = g_array_new (FALSE, FALSE, sizeof (RwFinding));

  if (road && road->status != RW_STATUS_REMOVED)
    rw_check_road (map, road, findings);
  return findings;
}

static void wake (RwLiveChecks *self);

static void
on_rested (gpointer data)
{
  RW_LIVE_CHECKS (data)->idle = 0;
  wake (data);
}

static gboolean
work (gpointer data)
{
  RwLiveChecks *self = data;
  gint64 until = g_get_monotonic_time () + SLICE_US;
  guint rest = rw_activities_get_rest (rw_document_get_activities (self->document));

  if (rest && self->unswept > MOST_SWEPT_AT_ONCE) {
    self->idle = g_timeout_add_once (rest, on_rested, self);
    return G_SOURCE_REMOVE;
  }
  while ((g_tree_nnodes (self->waiting) || self->unswept) && g_get_monotonic_time () < until) {
    gpointer key = g_tree_nnodes (self->waiting)
                       ? g_tree_node_key (g_tree_node_first (self->waiting))
                       : key_of (self->unswept--);
    g_autoptr (GArray) findings =
        check (rw_document_get_map (self->document), (gint64) GPOINTER_TO_SIZE (key));
    g_tree_remove (self->waiting, key);
    if (findings->len)
      g_hash_table_insert (self->findings, key, g_steal_pointer (&findings));
    else
      g_hash_table_remove (self->findings, key);
  }
  if (g_tree_nnodes (self->waiting) || self->unswept)
    return G_SOURCE_CONTINUE;
  self->idle = 0;
  g_signal_emit_by_name (self, "changed");
  return G_SOURCE_REMOVE;
}

static void
wake (RwLiveChecks *self)
{
  if (!self->idle)
    self->idle = g_idle_add_full (G_PRIORITY_LOW, work, self, NULL);
}

static void
check_around (RwLiveChecks *self, RwBox box)
{
  g_autoptr (GPtrArray) roads = rw_map_collect (rw_document_get_map (self->document), RW_ITEM_ROAD,
                                                rw_box_grow (box, RW_CHECK_REACH_M));

  for (guint i = 0; i < roads->len; i++)
    g_tree_insert (self->waiting, key_of (((const RwRoad *) roads->pdata[i])->id), NULL);
}

static void
check_all (RwLiveChecks *self)
{
  const RwMap *map = rw_document_get_map (self->document);

  self->unswept = rw_map_get_last_id (map);
  /* Another program may have given a road a huge id. */
  if (self->unswept > SPARSE_IDS * (gint64) (rw_map_count_standing (map) + 1000)) {
    self->unswept = 0;
    check_around (self, RW_BOX_ALL);
  }
  wake (self);
}

static gboolean
only_judges (const RwRoad *before, const RwRoad *after)
{
  return before && after && before->verdict != after->verdict && before->status == after->status &&
         rw_line_equal (before->line, after->line);
}

static GHashTable *
findings_new (void)
{
  return g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_array_unref);
}

static void
forget_findings (RwLiveChecks *self)
{
  rw_free_aside (self->findings, (GDestroyNotify) g_hash_table_unref);
  self->findings = findings_new ();
}

static void
on_map_changed (RwLiveChecks *self, const GPtrArray *changes)
{
  g_autoptr (GPtrArray) changed = g_ptr_array_new ();

  for (guint i = 0; i < changes->len && changed->len <= MOST_SEPARATE_CHANGES; i++) {
    RwChange *change = changes->pdata[i];
    if (change->kind == RW_ITEM_ROAD && !only_judges (change->before, change->after))
      g_ptr_array_add (changed, change);
  }
  if (changed->len > MOST_SEPARATE_CHANGES) {
    forget_findings (self);
    check_all (self);
    return;
  }
  for (guint i = 0; i < changed->len; i++) {
    const RwChange *change = changed->pdata[i];
    const RwRoad *before = change->before, *after = change->after;
    g_hash_table_remove (self->findings, key_of (change->id));
    check_around (self, rw_box_union (before ? before->bounds : RW_BOX_EMPTY,
                                      after ? after->bounds : RW_BOX_EMPTY));
    wake (self);
  }
}

static void
on_opened (RwLiveChecks *self)
{
  g_clear_handle_id (&self->idle, g_source_remove);
  forget_findings (self);
  g_tree_remove_all (self->waiting);
  self->unswept = 0;
  if (rw_document_get_map (self->document))
    check_all (self);
  g_signal_emit_by_name (self, "changed");
}

static void
rw_live_checks_finalize (GObject *object)
{
  RwLiveChecks *self = RW_LIVE_CHECKS (object);

  g_clear_handle_id (&self->idle, g_source_remove);
  g_object_unref (self->document);
  g_hash_table_unref (self->findings);
  g_tree_unref (self->waiting);
  G_OBJECT_CLASS (rw_live_checks_parent_class)->finalize (object);
}

static void
rw_live_checks_class_init (RwLiveChecksClass *class)
{
  G_OBJECT_CLASS (class)->finalize = rw_live_checks_finalize;
  g_signal_new ("changed", RW_TYPE_LIVE_CHECKS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
}

static void
rw_live_checks_init (RwLiveChecks *self)
{
  self->findings = findings_new ();
  self->waiting = g_tree_new (compare_keys);
}

RwLiveChecks *
rw_live_checks_new (RwDocument *document)
{
  RwLiveChecks *self = g_object_new (RW_TYPE_LIVE_CHECKS, NULL);

  self->document = g_object_ref (document);
  g_signal_connect_object (document, "opened", G_CALLBACK (on_opened), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "map-changed", G_CALLBACK (on_map_changed), self,
                           G_CONNECT_SWAPPED);
  return self;
}

static int
compare_findings (gconstpointer a, gconstpointer b)
{
  const RwFinding *x = a, *y = b;
  return x->fault != y->fault ? (int) x->fault - (int) y->fault
                              : compare_keys (key_of (x->road), key_of (y->road));
}

GArray *
rw_live_checks_get (RwLiveChecks *self, gboolean intended)
{
  GArray *all = g_array_new (FALSE, FALSE, sizeof (RwFinding)), *findings;
  GHashTableIter iter;

  g_hash_table_iter_init (&iter, self->findings);
  while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &findings))
    for (guint i = 0; i < findings->len; i++) {
      g_autofree char *key = rw_finding_get_key (&g_array_index (findings, RwFinding, i));
      if ((rw_project_get (rw_document_get_project (self->document), key) != NULL) == intended)
        g_array_append_val (all, g_array_index (findings, RwFinding, i));
    }
  g_array_sort (all, compare_findings);
  return all;
}

gboolean
rw_live_checks_is_working (RwLiveChecks *self)
{
  return self->idle != 0;
}

static gboolean
fix_if_present (RwMap *map, RwFinding finding)
{
  g_autoptr (GArray) present = check (map, finding.road);

  for (guint i = 0; i < present->len; i++) {
    const RwFinding *same = &g_array_index (present, RwFinding, i);
    if (same->fault == finding.fault && rw_same (same->at, finding.at)) {
      rw_finding_fix (same, map);
      return TRUE;
    }
  }
  return FALSE;
}

typedef struct {
  GArray *findings;
  guint fixed;
} Fixing;

static void
fixing_free (gpointer data)
{
  g_autofree Fixing *self = data;
  g_array_unref (self->findings);
}

static gboolean
fix_all (RwMap *map, gpointer data, const RwProgress *progress, GError **error)
{
  Fixing *self = data;

  for (guint i = 0; i < self->findings->len; i++)
    self->fixed += fix_if_present (map, g_array_index (self->findings, RwFinding, i));
  return TRUE;
}

static void
on_fixed (RwDocument *document, gpointer data)
{
  guint n = ((const Fixing *) data)->fixed;

  rw_document_say (document, RW_NOTICE_STATUS,
                   ngettext ("Fixed %u finding. Undo takes it back.",
                             "Fixed %u findings. One Undo takes them all back.", n),
                   n);
}

void
rw_live_checks_fix (RwLiveChecks *self, const RwFinding *findings, guint n)
{
  static const RwBulkEditClass class = { .make = fix_all, .done = on_fixed, .free = fixing_free };
  Fixing *fixing = g_new0 (Fixing, 1);

  fixing->findings =
      g_array_append_vals (g_array_new (FALSE, FALSE, sizeof *findings), findings, n);
  rw_bulk_edit_start (self->document, &class, n > 1 ? _ ("Fix All") : _ ("Fix"),
                      n > MOST_FIXED_AT_ONCE, fixing);
}

void
rw_live_checks_set_intended (RwLiveChecks *self, RwFinding finding, gboolean intended)
{
  g_autofree char *key = rw_finding_get_key (&finding);
  g_autoptr (GError) error = NULL;

  rw_project_set (rw_document_get_project (self->document), key, intended ? "yes" : NULL, &error);
  rw_document_report (self->document, error);
  g_signal_emit_by_name (self, "changed");
}
