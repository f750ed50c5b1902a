# SPDX-License-Identifier: GPL-3.0-or-later
icon_resources = gnome.compile_resources(
  'rw-icon-resources',
  'icons.gresource.xml',
  c_name: 'rw_icons',
)

install_data(
  'scalable/apps' / app_id + '.svg',
  install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps',
)
