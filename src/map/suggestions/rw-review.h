/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Deciding on suggestions. Whatever the order of acceptance, the network stays joined and
 * gains no fault of topology.
 * The functions that change the map are called inside an edit (rw-map.h). */
#pragma once

#include "rw-map.h"
#include "rw-progress.h"

/* The undecided suggestions: a shift first, then the highest in rank (rw-ranking.h). */
GPtrArray *rw_review_get_open (const RwMap *map);
/* Those with @decision, in order of id. */
GPtrArray *rw_review_get_decided (const RwMap *map, RwDecision decision);
gboolean rw_review_has_open_shift (const RwMap *map);
/* How far the operator has chosen to move the imagery. */
RwPoint rw_review_get_imagery_shift (const RwMap *map);
/* Whether the operator has already dismissed, flagged, corrected or accepted one like it. */
gboolean rw_review_was_dismissed (const RwMap *map, const RwSuggestion *suggestion);

/* What a new run over @area replaces: the undecided suggestions whose middle is in it, and first
 * any undecided shift.
 * One that the operator has reshaped stays, unless it assumes that shift. */
GPtrArray *rw_review_get_replaced (const RwMap *map, RwBox area);
/* Drops those. */
void rw_review_clear (RwMap *map, RwBox area);
/* Brings in @suggestions, which were made for the map @basis, except those that were dismissed
 * before, and those whose road has been changed since. Returns how many. */
int rw_review_offer (RwMap *map, const GPtrArray *suggestions, const RwMap *basis);
/* Drops the suggestions that the open edit, made by hand, has overtaken. */
void rw_review_drop_overtaken (RwMap *map);

/* Accepts, dismisses, or for a shift moves the imagery. A shift comes first, as the others
 * assume it; dismissing it drops them. One that would leave a fault stays open, with an error of
 * the domain RW_FAULT_ERROR (rw-accept.h). */
gboolean rw_review_decide (RwMap *map, gint64 id, RwDecision decision, GError **error);
/* Accepts it in spite of that. The checks then list the fault. */
gboolean rw_review_accept_anyway (RwMap *map, gint64 id, GError **error);
/* Puts it aside for the field, or changes its @note, which may be NULL. */
gboolean rw_review_flag (RwMap *map, gint64 id, const char *note, GError **error);
/* Opens a dismissed or flagged one again. A shift is forgotten, so that Revise may propose it. */
gboolean rw_review_reopen (RwMap *map, gint64 id, GError **error);
/* Accepts each of @suggestions that is still open, wanted by this map, and at least this confident.
 * One that is refused stays open. Returns how many were accepted, or -1 on an error. */
int rw_review_accept_all (RwMap *map, const GPtrArray *suggestions, double confidence,
                          GError **error);
/* The same for a worker, on its snapshot. After -1 the edit is to be abandoned. */
int rw_review_accept_with_progress (RwMap *map, const GPtrArray *suggestions, double confidence,
                                    const RwProgress *progress, GError **error);

typedef struct {
  int refused; /* they are out of date, or would have left a fault of topology */
  int apart;   /* they are in a group that is never accepted in bulk */
} RwLeftOpen;

/* What rw_review_accept_all, with the same arguments, has left open. */
RwLeftOpen rw_review_count_left (const RwMap *map, const GPtrArray *suggestions, double confidence);
/* Gives a suggestion another line, which it takes. As the operator's own, its confidence is 1. */
void rw_review_reshape (RwMap *map, gint64 id, RwLine *line);
