test_environment = {
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_DEBUG': 'fatal-criticals',
  'LANGUAGE': '',
  'LC_ALL': 'C.UTF-8',
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'ROADWRIGHT_CLI': cli.full_path(),
}

subdir('unit')
subdir('bench')
subdir('fuzz')

# Debian's own Python is the one that has GDAL.
python = find_program('/usr/bin/python3', 'python3', required: false)
scripts = {}
foreach name : [
  'cli/test_cli.py',
  'cli/test_evidence.py',
  'cli/test_frames.py',
  'cli/test_imagery_forms.py',
  'cli/test_layer_forms.py',
  'cli/test_limits.py',
  'cli/test_outputs.py',
  'cli/test_real_data.py',
  'cli/test_revise.py',
  'cli/test_text_layers.py',
  'cli/test_values.py',
  'cli/test_video.py',
  'system/test_parts.py',
  'system/test_safety.py',
  'system/test_servers.py',
  'system/test_sources.py',
]
  scripts += {name: [cli]}
endforeach
scripts += {'cli/test_help.py': [cli] + help_files}
scripts += {'cli/test_translations.py': [cli] + translations}
if get_option('window')
  scripts += {'window/test_manual.py': [cli, app, manual]}
  foreach name : [
    'system/test_kills.py',
    'window/test_desk.py',
    'window/test_editor.py',
    'window/test_intent.py',
    'window/test_large_edits.py',
    'window/test_office.py',
    'window/test_options.py',
    'window/test_views.py',
    'window/test_window.py',
  ]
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
    import('fs').stem(name).substring(5),
    python,
    args: files(name),
    depends: programs,
    env: test_environment,
    suite: 'programs',
    priority: 1,
    timeout: 600,
  )
endforeach
