map_sources = files(
  'checks/rw-checks.c',
  'edits/rw-conflate.c',
  'edits/rw-edits.c',
  'rw-compare.c',
  'rw-index.c',
  'rw-map-history.c',
  'rw-map.c',
  'rw-road.c',
  'rw-snap.c',
  'suggestions/rw-review.c',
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
