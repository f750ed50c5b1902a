i18n.gettext('roadwright', preset: 'glib')
