# SPDX-License-Identifier: GPL-3.0-or-later
# Reading the list here makes a new language reconfigure the build.
import('fs').read('LINGUAS')

# Source locations would change the .po files with every edit to the code.
translations = i18n.gettext('roadwright', preset: 'glib', args: '--no-location')[0]
