# SPDX-License-Identifier: GPL-3.0-or-later
# Each layer sees the headers of the layers below it and of its own libraries, and no others.
subdir('base')
subdir('map')
subdir('methods')
subdir('io')
subdir('render')
subdir('jobs')
subdir('cli')
if get_option('window')
  subdir('app')
endif
