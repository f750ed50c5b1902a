/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-partial.h"

#include "edits/rw-edits.h"
#include "edits/rw-lead.h"
#include "rw-suggestion-type.h"

#include <glib/gi18n.h>

#define SHORTEST_M 5.0 /* a shorter rest goes with the piece */

/* Takes @piece. What is said of the whole holds for it too. */
static void
put_piece (RwMap *map, const RwSuggestion *whole, RwSuggestion *piece, gint64 id)
{
  piece->id = id;
  piece->decision = RW_DECISION_OPEN;
  piece->group = whole->group;
  piece->confidence = whole->confidence;
  if (!piece->reason)
    rw_suggestion_set_reason (piece, whole->reason);
  rw_map_put_suggestion (map, piece);
}

void
rw_partial_take_part (RwMap *map, gint64 id, guint index)
{
  g_return_if_fail (map && rw_map_get_suggestion (map, id));

  g_autoptr (RwSuggestion) whole = rw_suggestion_ref (rw_map_get_suggestion (map, id));
  g_return_if_fail (whole->parts && index < whole->parts->len);

  g_autoptr (GPtrArray) rest = g_ptr_array_new ();
  g_ptr_array_extend (rest, whole->parts, NULL, NULL);
  g_ptr_array_remove_index (rest, index);
  put_piece (map, whole, rw_suggestion_copy (whole->parts->pdata[index]), id);
  put_piece (map, whole, rw_suggestion_new_compound (rest), 0);
}

/* Takes @line. */
static RwSuggestion *
copy_along (const RwSuggestion *whole, RwLine *line)
{
  RwSuggestion *piece = rw_suggestion_copy (whole);

  for (int end = 0; end < 2; end++)
    if (!rw_same (rw_line_end (line, end), rw_line_end (whole->line, end)))
      piece->joins[end] = 0;
  rw_line_free (piece->line);
  piece->line = line;
  return piece;
}

static void
divide_addition (RwMap *map, const RwSuggestion *whole, double from, double to)
{
  double length = rw_line_length (whole->line);

  put_piece (map, whole, copy_along (whole, rw_line_cut (whole->line, from, to)), whole->id);
  if (from > 0)
    put_piece (map, whole, copy_along (whole, rw_line_cut (whole->line, 0, from)), 0);
  if (to < length)
    put_piece (map, whole, copy_along (whole, rw_line_cut (whole->line, to, length)), 0);
}

/* The piece leads from the road onto the stretch and back. The rest is the whole move again. */
static void
divide_move (RwMap *map, const RwSuggestion *whole, const RwLine *road, double from, double to)
{
  g_autoptr (RwLine) stretch = rw_line_cut (whole->line, from, to);
  double leaves = rw_line_nearest (road, stretch->p[0]).station, length = rw_line_length (road),
         returns = rw_line_nearest (road, rw_line_last (stretch)).station;
  RwLine *line = from > 0 && leaves > 0 ? rw_line_cut (road, 0, leaves) : rw_line_new ();

  if (line->n)
    rw_lead_end (line, 1, stretch->p[0], (RwLead){ 0 });
  rw_line_append (line, stretch);
  if (to < rw_line_length (whole->line) && returns < length) {
    g_autoptr (RwLine) tail = rw_line_cut (road, returns, length);
    rw_lead_end (tail, 0, rw_line_last (stretch), (RwLead){ 0 });
    rw_line_append (line, tail);
  }
  put_piece (map, whole, copy_along (whole, line), whole->id);
  put_piece (map, whole, rw_suggestion_copy (whole), 0);
}

static void
put_removal (RwMap *map, const RwSuggestion *whole, gint64 road, gint64 id)
{
  RwSuggestion *piece = copy_along (whole, rw_line_copy (rw_map_get_road (map, road)->line));

  piece->road = road;
  put_piece (map, whole, piece, id);
}

static void
divide_removal (RwMap *map, const RwSuggestion *whole, double from, double to)
{
  gint64 tail = to < rw_line_length (whole->line)
                    ? rw_edit_split (map, whole->road, rw_line_at (whole->line, to))
                    : 0;
  gint64 middle = from > 0 ? rw_edit_split (map, whole->road, rw_line_at (whole->line, from)) : 0;

  put_removal (map, whole, middle ? middle : whole->road, whole->id);
  if (middle)
    put_removal (map, whole, whole->road, 0);
  if (tail)
    put_removal (map, whole, tail, 0);
}

gboolean
rw_partial_take_stretch (RwMap *map, gint64 id, RwPoint a, RwPoint b, GError **error)
{
  g_return_val_if_fail (map && rw_map_get_suggestion (map, id), FALSE);

  g_autoptr (RwSuggestion) whole = rw_suggestion_ref (rw_map_get_suggestion (map, id));
  g_return_val_if_fail (!whole->parts && whole->kind != RW_SUGGEST_SHIFT, FALSE);

  double stations[] = { rw_line_nearest (whole->line, a).station,
                        rw_line_nearest (whole->line, b).station };
  double from = fmin (stations[0], stations[1]), to = fmax (stations[0], stations[1]);
  double length = rw_line_length (whole->line);
  if (to - from < SHORTEST_M)
    return rw_fail (error, RW_ERROR_INPUT, _ ("Choose a stretch of at least %.0f m."), SHORTEST_M);
  from = from < SHORTEST_M ? 0 : from;
  to = to > length - SHORTEST_M ? length : to;

  const RwRoad *road = whole->road ? rw_suggestion_find_road (whole, map, error) : NULL;
  if (whole->road && !road)
    return FALSE;
  if (from == 0 && to == length)
    return TRUE;
  if (!road)
    divide_addition (map, whole, from, to);
  else if (whole->kind == RW_SUGGEST_MOVE)
    divide_move (map, whole, road->line, from, to);
  else
    divide_removal (map, whole, from, to);
  return TRUE;
}
