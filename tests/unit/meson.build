# SPDX-License-Identifier: GPL-3.0-or-later
support = static_library('support', 'support.c', dependencies: [jobs_dep])

foreach source : [
  'base/test-base.c',
  'io/test-cameras.c',
  'io/test-outside-edits.c',
  'io/test-imagery.c',
  'io/test-layers.c',
  'io/test-project.c',
  'jobs/test-jobs.c',
  'jobs/test-kinds.c',
  'jobs/test-revise.c',
  'jobs/test-tracing.c',
  'map/test-accept.c',
  'map/test-checks.c',
  'map/test-edits.c',
  'map/test-review.c',
  'map/test-shapes.c',
  'map/test-suggestion.c',
  'map/test-tour.c',
  'map/test-values.c',
  'methods/test-centre.c',
  'methods/test-fair.c',
  'methods/test-motion.c',
  'methods/test-network.c',
  'methods/test-phase-field.c',
  'methods/test-ribbon.c',
  'methods/test-snake.c',
  'methods/test-tracker.c',
  'methods/test-wire.c',
  'render/test-render.c',
]
  program = import('fs').stem(source)
  test(
    program.substring(5),
    executable(
      program,
      source,
      link_with: support,
      dependencies: [jobs_dep, render_dep, json_dep, gdal_dep],
    ),
    env: test_environment,
    suite: 'core',
    timeout: 120,
  )
endforeach
