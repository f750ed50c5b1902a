# SPDX-License-Identifier: GPL-3.0-or-later
harnesses = static_library(
  'harnesses',
  'fuzzer.c',
  'harness.c',
  '../../src/cli/rw-seed-lines.c',
  include_directories: '../../src/cli',
  dependencies: [jobs_dep, json_dep],
)

test(
  'corpus',
  executable('test-corpus', 'test-corpus.c', link_with: harnesses, dependencies: gio_dep),
  env: test_environment,
  suite: 'core',
  timeout: 120,
)

if get_option('fuzz')
  executable('fuzzer', link_whole: harnesses, link_args: '-fsanitize=fuzzer')
endif
