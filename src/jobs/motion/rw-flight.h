/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The frames of one or more clips of a place, as the method sees them: reduced, blurred and aligned
 * to a panorama that they extend. One thread uses a flight. */
#pragma once

#include "motion/rw-panorama.h"
#include "rw-progress.h"
#include "video/rw-video.h"

enum {
  RW_FLIGHT_BATCH = 8
};

typedef struct {
  RwVideo *video;
  const char *path;
  int factor;  /* pixels a cell, in this clip */
  double blur; /* cells */
  int read;    /* frames of this clip, with those that were skipped */
  RwPanorama *panorama;
  gboolean has_grown;  /* the panorama, by the last read */
  gboolean is_at_last; /* @pose is that of the frame that was last read */
  RwPose pose;
  RwHomography drift; /* from one aligned frame to the next */
  int lost;           /* reads in a row in which no frame aligned */
} RwFlight;

void rw_flight_clear (RwFlight *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwFlight, rw_flight_clear)

/* @path must outlive the flight. It is the first clip if @self is zeroed, and else the next. */
gboolean rw_flight_open (RwFlight *self, const char *path, GError **error);
/* Begins the panorama with the first clip's first frame, which it returns. */
RwPlane *rw_flight_start (RwFlight *self, int factor, double blur, GError **error);
/* Reads up to @wanted frames, at most a batch, @stride apart. One that does not align is NULL.
 * Returns how many, or -1 on an error. */
int rw_flight_read (RwFlight *self, int stride, int wanted, RwPlane **aligned, GError **error);
/* Reports how much of this clip has been read. */
gboolean rw_flight_report (const RwFlight *self, const RwProgress *progress, GError **error);
