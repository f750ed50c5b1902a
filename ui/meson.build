ui_resources = gnome.compile_resources('rw-ui-resources', 'ui.gresource.xml', c_name: 'rw_ui')
