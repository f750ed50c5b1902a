jobs_sources = files(
  'extract/rw-extract-ribbons.c',
  'extract/rw-extract.c',
  'extract/rw-stitch.c',
  'motion/rw-motion.c',
  'motion/rw-placement.c',
  'revise/rw-confidence.c',
  'revise/rw-digest.c',
  'revise/rw-discover.c',
  'revise/rw-offset.c',
  'revise/rw-outcome.c',
  'revise/rw-parts.c',
  'revise/rw-revise.c',
  'revise/rw-shift.c',
  'revise/rw-strokes.c',
  'revise/rw-verify.c',
  'rw-adapt.c',
  'rw-blocks.c',
  'rw-demo.c',
  'rw-frames.c',
  'rw-landscape.c',
  'rw-open.c',
  'rw-prefetch.c',
  'rw-presets.c',
  'rw-scene.c',
  'rw-trace.c',
  'rw-train.c',
  'rw-visits.c',
  'rw-workspace.c',
)

jobs_lib = static_library(
  'rw-jobs',
  jobs_sources,
  starter_resources,
  include_directories: starter_include,
  dependencies: [io_dep, methods_dep, cairo_dep],
)

jobs_dep = declare_dependency(
  link_with: jobs_lib,
  include_directories: '.',
  dependencies: [io_dep, methods_dep],
)
