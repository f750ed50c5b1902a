# SPDX-License-Identifier: GPL-3.0-or-later
render_sources = files(
  'rw-draw-map.c',
  'rw-draw-names.c',
  'rw-draw-profile.c',
  'rw-line-raster.c',
  'rw-pens.c',
  'rw-pictures.c',
  'rw-symbology.c',
  'rw-tiles.c',
  'rw-tone.c',
  'rw-viewport.c',
  'sheet/rw-page-grid.c',
  'sheet/rw-page-margin.c',
  'sheet/rw-page-output.c',
  'sheet/rw-page-text.c',
  'sheet/rw-page.c',
)

render_lib = static_library(
  'rw-render',
  render_sources,
  dependencies: [io_dep, cairo_dep, pango_dep],
)

render_dep = declare_dependency(
  link_with: render_lib,
  include_directories: '.',
  dependencies: [io_dep, cairo_dep],
)
