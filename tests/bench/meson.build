executable('bench', 'bench.c', dependencies: [jobs_dep, fftw_dep])
if get_option('window')
  executable('bench-window', 'bench-window.c', dependencies: [app_dep])
endif
