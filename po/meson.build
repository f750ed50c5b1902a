# Reading the list here makes a new language reconfigure the build.
import('fs').read('LINGUAS')

i18n.gettext('roadwright', preset: 'glib')
