cli_sources = files(
  'commands/rw-command-check.c',
  'commands/rw-command-compare.c',
  'commands/rw-command-demo.c',
  'commands/rw-command-export.c',
  'commands/rw-command-extract.c',
  'commands/rw-command-merge.c',
  'commands/rw-command-motion.c',
  'commands/rw-command-revise.c',
  'commands/rw-command-snake3d.c',
  'commands/rw-command-trace.c',
  'commands/rw-command-train.c',
  'main.c',
  'rw-cli.c',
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
