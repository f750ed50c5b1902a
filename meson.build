# SPDX-License-Identifier: GPL-3.0-or-later
project(
  'roadwright',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'debug=true', 'optimization=3'],
)

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

app_id = 'org.roadwright.Roadwright'
own_data = get_option('datadir') / 'roadwright'

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DGETTEXT_PACKAGE="roadwright"',
  '-DRW_APP_ID="@0@"'.format(app_id),
  '-DRW_VERSION="@0@"'.format(meson.project_version()),
  '-DRW_LOCALE_DIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
  cc.get_supported_arguments(
    # These let loops vectorise, and change no result.
    '-fno-math-errno',
    '-fno-trapping-math',
    '-fopenmp-simd',
    '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
    '-Wduplicated-cond',
    '-Wfloat-conversion',
    '-Wformat=2',
    '-Wlogical-op',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)

m_dep = cc.find_library('m')
gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
json_dep = dependency('json-glib-1.0', version: '>= 1.6', include_type: 'system')
cairo_dep = dependency('cairo', include_type: 'system')
pango_dep = dependency('pangocairo', include_type: 'system')
gtk_dep = dependency(
  'gtk+-3.0',
  version: '>= 3.24',
  include_type: 'system',
  required: get_option('window'),
)
gdal_dep = dependency('gdal', version: '>= 3.6', include_type: 'system')
proj_dep = dependency('proj', version: '>= 9.1', include_type: 'system')
geos_dep = dependency('geos', version: '>= 3.10', include_type: 'system')
fftw_dep = dependency('fftw3f', include_type: 'system')
yaml_dep = dependency('yaml-0.1', include_type: 'system')
ffmpeg_deps = []
foreach name : ['libavformat', 'libavcodec', 'libavutil', 'libswscale']
  ffmpeg_deps += dependency(name, include_type: 'system')
endforeach
blas_dep = dependency('openblas', include_type: 'system')

subdir('po')
subdir('data')
if get_option('window')
  subdir('icons')
  subdir('ui')
endif
subdir('src')
subdir('docs')
subdir('tests')
subdir('build-aux')
