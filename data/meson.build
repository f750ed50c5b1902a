# SPDX-License-Identifier: GPL-3.0-or-later
starter_resources = gnome.compile_resources(
  'rw-starter-resources',
  'starter.gresource.xml',
  c_name: 'rw_starter',
)
starter_include = include_directories('.')

if get_option('window')
  desktop_file = i18n.merge_file(
    input: app_id + '.desktop.in',
    output: app_id + '.desktop',
    type: 'desktop',
    po_dir: '../po',
    install: true,
    install_dir: get_option('datadir') / 'applications',
  )
  metainfo_file = i18n.merge_file(
    input: app_id + '.metainfo.xml.in',
    output: app_id + '.metainfo.xml',
    po_dir: '../po',
    install: true,
    install_dir: get_option('datadir') / 'metainfo',
  )

  install_data(app_id + '.gschema.xml', install_dir: get_option('datadir') / 'glib-2.0/schemas')
  gnome.compile_schemas(build_by_default: true, depend_files: app_id + '.gschema.xml')
  gnome.post_install(glib_compile_schemas: true)
endif
