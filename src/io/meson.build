io_sources = files(
  'cameras/rw-lenses.c',
  'cameras/rw-orientations.c',
  'cameras/rw-rpc.c',
  'rw-bands.c',
  'rw-columns.c',
  'rw-crs.c',
  'rw-decoder.c',
  'rw-export.c',
  'rw-feature.c',
  'rw-fields.c',
  'rw-gdal.c',
  'rw-imagery.c',
  'rw-json.c',
  'rw-native.c',
  'rw-output.c',
  'rw-photo.c',
  'rw-project.c',
  'rw-raster-output.c',
  'rw-regions.c',
  'rw-source.c',
  'rw-store.c',
  'rw-tables.c',
  'rw-terrain.c',
  'rw-text-table.c',
  'rw-video.c',
  'rw-writer.c',
)

io_lib = static_library(
  'rw-io',
  io_sources,
  dependencies: [map_dep, gdal_dep, json_dep, yaml_dep, ffmpeg_deps],
)

io_dep = declare_dependency(
  link_with: io_lib,
  include_directories: '.',
  dependencies: [map_dep],
)
