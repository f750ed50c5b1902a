cli_sources = files(
  'main.c',
  'rw-cli.c',
  'rw-command-check.c',
  'rw-command-compare.c',
  'rw-command-demo.c',
  'rw-command-export.c',
  'rw-command-extract.c',
  'rw-command-merge.c',
  'rw-command-motion.c',
  'rw-command-revise.c',
  'rw-command-snake3d.c',
  'rw-command-trace.c',
  'rw-command-train.c',
  'rw-hint-options.c',
  'rw-revision.c',
  'rw-seed-lines.c',
)

cli = executable(
  'roadwright-cli',
  cli_sources,
  dependencies: [jobs_dep, render_dep, json_dep],
  install: true,
)
