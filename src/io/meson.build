io_sources = files(
  'rw-bands.c',
  'rw-columns.c',
  'rw-crs.c',
  'rw-export.c',
  'rw-feature.c',
  'rw-fields.c',
  'rw-gdal.c',
  'rw-imagery.c',
  'rw-native.c',
  'rw-output.c',
  'rw-project.c',
  'rw-source.c',
  'rw-store.c',
  'rw-tables.c',
  'rw-writer.c',
)

io_lib = static_library(
  'rw-io',
  io_sources,
  dependencies: [map_dep, gdal_dep, json_dep],
)

io_dep = declare_dependency(
  link_with: io_lib,
  include_directories: '.',
  dependencies: [map_dep],
)
