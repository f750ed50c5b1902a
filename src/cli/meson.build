# SPDX-License-Identifier: GPL-3.0-or-later

# In the order of --help. commands/rw-command-NAME.c defines the RwCommand rw_command_NAME.
commands = [
  'demo',
  'trace',
  'extract',
  'revise',
  'merge',
  'export',
  'check',
  'compare',
  'train',
  'motion',
  'snake3d',
]

cli_sources = files(
  'main.c',
  'rw-cli-warnings.c',
  'rw-cli.c',
  'rw-hint-options.c',
  'rw-revision.c',
  'rw-seed-lines.c',
)
command_table = []
foreach name : commands
  cli_sources += files('commands/rw-command-@0@.c'.format(name))
  command_table += 'EACH (rw_command_@0@)'.format(name)
endforeach
configure_file(
  output: 'rw-commands.h',
  configuration: {'RW_COMMANDS(EACH)': ' '.join(command_table)},
)

cli = executable(
  'roadwright-cli',
  cli_sources,
  dependencies: [jobs_dep, render_dep, json_dep],
  install: true,
)
