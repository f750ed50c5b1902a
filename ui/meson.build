# SPDX-License-Identifier: GPL-3.0-or-later
ui_resources = gnome.compile_resources('rw-ui-resources', 'ui.gresource.xml', c_name: 'rw_ui')
