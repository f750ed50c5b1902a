render_sources = files(
  'rw-draw-map.c',
  'rw-draw-profile.c',
  'rw-line-raster.c',
  'rw-page-grid.c',
  'rw-page-margin.c',
  'rw-page-names.c',
  'rw-page-output.c',
  'rw-page.c',
  'rw-pens.c',
  'rw-pictures.c',
  'rw-tiles.c',
  'rw-tone.c',
  'rw-viewport.c',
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
