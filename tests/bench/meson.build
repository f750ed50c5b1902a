# SPDX-License-Identifier: GPL-3.0-or-later
executable('bench', 'bench.c', dependencies: [jobs_dep, fftw_dep])
if get_option('window')
  executable('bench-window', 'bench-window.c', dependencies: [app_dep])
endif

# Later versions of both libraries have other interfaces, and are left out.
peers = []
peer_flags = []
if cc.has_header_symbol('dnnl.h', 'dnnl_convolution_forward_desc_init')
  peers += cc.find_library('dnnl')
  peer_flags += '-DHAVE_ONEDNN'
endif
if cc.has_header('xnnpack.h') and not cc.has_header_symbol('xnnpack.h', 'xnn_weights_cache_t')
  peers += cc.find_library('XNNPACK')
  peer_flags += '-DHAVE_XNNPACK'
endif
executable('bench-conv', 'bench-conv.c', c_args: peer_flags, dependencies: [methods_dep, peers])
