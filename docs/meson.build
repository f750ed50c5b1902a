# SPDX-License-Identifier: GPL-3.0-or-later
script_runner = find_program('/usr/bin/python3', 'python3')

# The script finds the pages itself, and its dependency file makes a new one count as a change.
cmark = find_program('cmark-gfm', required: get_option('window'))
if cmark.found()
  manual = custom_target(
    'manual',
    input: '../build-aux/packaging/manual.py',
    output: 'manual',
    depfile: 'manual.d',
    command: [script_runner, '@INPUT@', cmark, meson.current_source_dir(), '@OUTPUT@', '@DEPFILE@'],
    install: true,
    install_dir: own_data,
  )
endif

# Man pages and completion are written from what the programs answer to --help.
described = {'roadwright-cli': cli}
if get_option('window')
  described += {'roadwright': app}
endif
help_files = []
foreach name, program : meson.can_run_host_binaries() ? described : {}
  help_files += custom_target(
    name + '-help',
    input: '../build-aux/packaging/describe.py',
    output: [name + '.1', name, '_' + name],
    command: [script_runner, '@INPUT@', program, meson.project_version(), '@OUTPUT@'],
    install: true,
    install_dir: [
      get_option('mandir') / 'man1',
      get_option('datadir') / 'bash-completion/completions',
      get_option('datadir') / 'zsh/site-functions',
    ],
  )
endforeach
