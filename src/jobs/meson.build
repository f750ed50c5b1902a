jobs_sources = files(
  'demo/rw-demo.c',
  'demo/rw-landscape.c',
  'extract/rw-extract-ribbons.c',
  'extract/rw-extract.c',
  'extract/rw-stitch.c',
  'frames/rw-frames.c',
  'learn/rw-adapt.c',
  'learn/rw-train.c',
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
  'scene/rw-blocks.c',
  'scene/rw-scene.c',
  'trace/rw-prefetch.c',
  'trace/rw-trace.c',
  'workspace/rw-open.c',
  'workspace/rw-presets.c',
  'workspace/rw-visits.c',
  'workspace/rw-workspace.c',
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
