install_subdir('recipes', install_dir: own_data)
