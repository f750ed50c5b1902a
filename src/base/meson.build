# SPDX-License-Identifier: GPL-3.0-or-later
base_sources = files(
  'geometry/rw-camera.c',
  'geometry/rw-geometry.c',
  'geometry/rw-homography.c',
  'geometry/rw-line.c',
  'grids/rw-filter.c',
  'grids/rw-frame.c',
  'grids/rw-mosaic.c',
  'grids/rw-plane.c',
  'numerics/rw-band.c',
  'numerics/rw-blas.c',
  'rw-error.c',
  'rw-parallel.c',
  'rw-process.c',
  'rw-stages.c',
  'rw-warning.c',
  'rw-way.c',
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
