/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Automatic extraction: from an area of imagery to a network of roads. */
#pragma once

#include "phase-field/rw-segment.h"
#include "rw-road.h"
#include "scene/rw-scene.h"

typedef struct {
  RwBox area;
  const char *area_path; /* a layer of polygons that bound the work too, or NULL */
  /* The kinds of way to find. With 0 they suit a street map: the streets, and the lesser ways that
   * are much like one. Any other value needs an appearance that tells kinds apart. */
  RwWayKinds kinds;
  /* On grey levels: lines to learn a road's look from, besides those of the old map. */
  const GPtrArray *examples;
  /* A width of 0 is measured on those lines. The preview is called on several threads. */
  RwSegmentOptions segment;
  const char *context_path; /* for ribbons: a layer of land cover (rw-regions.h), or NULL */
} RwExtractOptions;

/* Both return new roads without ids, which share their ends at junctions. Any thread. */

/* With the phase field. */
GPtrArray *rw_extract (RwScene *scene, const RwExtractOptions *options, const RwProgress *progress,
                       GError **error);
/* With ribbon snakes. */
GPtrArray *rw_extract_ribbons (RwScene *scene, const RwExtractOptions *options,
                               const RwProgress *progress, GError **error);
