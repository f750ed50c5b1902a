base_sources = files(
  'rw-band.c',
  'rw-blas.c',
  'rw-camera.c',
  'rw-error.c',
  'rw-filter.c',
  'rw-frame.c',
  'rw-geometry.c',
  'rw-homography.c',
  'rw-line.c',
  'rw-mosaic.c',
  'rw-parallel.c',
  'rw-plane.c',
  'rw-process.c',
  'rw-stages.c',
)

base_lib = static_library(
  'rw-base',
  base_sources,
  dependencies: [gio_dep, m_dep, geos_dep, blas_dep],
)

base_dep = declare_dependency(
  link_with: base_lib,
  include_directories: '.',
  dependencies: [gio_dep, m_dep],
)
