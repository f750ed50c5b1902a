/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-checks.h"

#include "rw-topology.h"

#define CHECK_NAME(constant, name, check) name,
const char *const rw_fault_names[] = { RW_CHECKS (CHECK_NAME) NULL };

#define CHECK_ADDRESS(constant, name, check) &(check),
static const RwCheck *const CHECKS[] = { RW_CHECKS (CHECK_ADDRESS) };

const RwCheck *
rw_fault_get_check (RwFault fault)
{
  g_return_val_if_fail (fault < RW_N_FAULTS, CHECKS[0]);
  return CHECKS[fault];
}

void
rw_check_road (const RwMap *map, const RwRoad *road, GArray *findings)
{
  g_return_if_fail (map && road && findings);

  g_autoptr (GPtrArray) others = rw_map_get_roads (map, rw_box_grow (road->bounds, RW_SHOOT_M));
  g_autoptr (GArray) own = g_array_new (FALSE, FALSE, sizeof (RwFinding));
  RwInspection inspection = { .map = map, .road = road, .others = others, .findings = own };

  g_ptr_array_remove (others, rw_map_get_road (map, road->id));
  for (RwFault fault = 0; fault < RW_N_FAULTS; fault++)
    CHECKS[fault]->find (&inspection);
  g_array_append_vals (findings, own->data, own->len);
}

char *
rw_finding_get_key (const RwFinding *finding)
{
  g_return_val_if_fail (finding != NULL, NULL);
  return g_strdup_printf ("intended/%s/%ld/%ld", rw_fault_names[finding->fault],
                          lround (finding->at.x), lround (finding->at.y));
}

void
rw_finding_fix (const RwFinding *finding, RwMap *map)
{
  g_return_if_fail (finding && map && rw_map_get_road (map, finding->road));
  rw_fault_get_check (finding->fault)->fix (finding, map);
}
