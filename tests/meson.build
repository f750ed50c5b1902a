test_environment = {
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_DEBUG': 'fatal-criticals',
  'LANGUAGE': '',
  'LC_ALL': 'C.UTF-8',
  'PYTHONDONTWRITEBYTECODE': '1',
  'ROADWRIGHT_CLI': cli.full_path(),
}

support = static_library('support', 'support.c', dependencies: [jobs_dep])

foreach name : [
  'base',
  'cameras',
  'checks',
  'edits',
  'jobs',
  'motion',
  'network',
  'phase-field',
  'project',
  'render',
  'review',
  'ribbon',
  'snake',
  'tracker',
  'tracing',
  'wire',
]
  test(
    name,
    executable(
      'test-' + name,
      'test-@0@.c'.format(name),
      link_with: support,
      dependencies: [jobs_dep, render_dep, json_dep],
    ),
    env: test_environment,
    suite: 'core',
    timeout: 120,
  )
endforeach

subdir('fuzz')

# Debian's own Python is the one that has GDAL.
python = find_program('/usr/bin/python3', 'python3', required: false)
scripts = {'limits': [cli]}
foreach name : ['cli', 'frames', 'imagery_forms', 'layer_forms', 'outputs', 'parts', 'real_data',
                'safety', 'servers', 'video']
  scripts += {name: [cli]}
endforeach
scripts += {'help': [cli] + help_files}
scripts += {'translations': [cli] + translations}
if get_option('window')
  scripts += {'manual': [cli, app, manual]}
  foreach name : ['kills', 'office', 'views', 'window']
    scripts += {name: [cli, app]}
  endforeach
  test_environment += {'ROADWRIGHT_APP': app.full_path()}

  validators = {
    'desktop-file-validate': [desktop_file],
    'appstreamcli': ['validate', '--no-net', metainfo_file],
  }
  foreach name, arguments : validators
    validator = find_program(name, required: false)
    if validator.found()
      test(name, validator, args: arguments, suite: 'data')
    endif
  endforeach
endif

foreach name, programs : python.found() ? scripts : {}
  test(
    name,
    python,
    args: files('test_@0@.py'.format(name)),
    depends: programs,
    env: test_environment,
    suite: 'programs',
    priority: 1,
    timeout: 600,
  )
endforeach
