map_sources = files(
  'checks/rw-check-crossing.c',
  'checks/rw-check-duplicate.c',
  'checks/rw-check-island.c',
  'checks/rw-check-overshoot.c',
  'checks/rw-check-self-crossing.c',
  'checks/rw-check-spike.c',
  'checks/rw-check-undershoot.c',
  'checks/rw-checks.c',
  'checks/rw-topology.c',
  'edits/rw-conflate.c',
  'edits/rw-edits.c',
  'edits/rw-shapes.c',
  'rw-compare.c',
  'rw-history.c',
  'rw-index.c',
  'rw-map.c',
  'rw-road.c',
  'rw-schema.c',
  'rw-snap.c',
  'rw-verdict.c',
  'suggestions/kinds/rw-suggest-add.c',
  'suggestions/kinds/rw-suggest-move.c',
  'suggestions/kinds/rw-suggest-rebuild.c',
  'suggestions/kinds/rw-suggest-remove.c',
  'suggestions/kinds/rw-suggest-shift.c',
  'suggestions/rw-review.c',
  'suggestions/rw-suggestion-type.c',
  'suggestions/rw-suggestion.c',
)

map_lib = static_library(
  'rw-map',
  map_sources,
  dependencies: [base_dep],
)

map_dep = declare_dependency(
  link_with: map_lib,
  include_directories: '.',
  dependencies: [base_dep],
)
