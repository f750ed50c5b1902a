executable('bench', 'bench.c', dependencies: [jobs_dep])

if import('fs').is_dir('recipes')
  install_subdir('recipes', install_dir: own_data)
endif
