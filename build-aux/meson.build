# SPDX-License-Identifier: GPL-3.0-or-later
install_subdir('recipes', install_dir: own_data)
