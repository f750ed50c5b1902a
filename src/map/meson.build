map_sources = files(
  'rw-checks.c',
  'rw-compare.c',
  'rw-conflate.c',
  'rw-edits.c',
  'rw-index.c',
  'rw-map-history.c',
  'rw-map.c',
  'rw-review.c',
  'rw-road.c',
  'rw-snap.c',
  'rw-suggestion.c',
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
