test_environment = {
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_DEBUG': 'fatal-criticals',
  'LC_ALL': 'C.UTF-8',
  'PYTHONDONTWRITEBYTECODE': '1',
  'ROADWRIGHT_CLI': cli.full_path(),
}

support = static_library('support', 'support.c', dependencies: [jobs_dep])

foreach name : [
  'base',
  'checks',
  'edits',
  'jobs',
  'network',
  'phase-field',
  'project',
  'render',
  'review',
  'snake',
  'tracker',
  'wire',
]
  test(
    name,
    executable(
      'test-' + name,
      'test-@0@.c'.format(name),
      link_with: support,
      dependencies: [jobs_dep, render_dep],
    ),
    env: test_environment,
    suite: 'core',
    timeout: 120,
  )
endforeach
