# SPDX-License-Identifier: GPL-3.0-or-later
methods_sources = files(
  'appearance/rw-evidence.c',
  'appearance/rw-grey.c',
  'appearance/rw-probabilities.c',
  'appearance/rw-ridge.c',
  'lines/rw-arc.c',
  'lines/rw-centre-lines.c',
  'lines/rw-centre.c',
  'lines/rw-fair-network.c',
  'lines/rw-fair.c',
  'lines/rw-realign.c',
  'lines/rw-repair.c',
  'lines/rw-skeleton.c',
  'lines/rw-tidy.c',
  'motion/rw-carriageway-network.c',
  'motion/rw-carriageways.c',
  'motion/rw-change.c',
  'motion/rw-flow.c',
  'motion/rw-locate.c',
  'motion/rw-movers.c',
  'motion/rw-panorama.c',
  'motion/rw-stabiliser.c',
  'network/rw-augmentation.c',
  'network/rw-conv.c',
  'network/rw-crop.c',
  'network/rw-example.c',
  'network/rw-filters.c',
  'network/rw-labels.c',
  'network/rw-lanes.c',
  'network/rw-model.c',
  'network/rw-network.c',
  'network/rw-optimiser.c',
  'network/rw-texture.c',
  'network/rw-training.c',
  'phase-field/rw-grey-statistics.c',
  'phase-field/rw-phase-field.c',
  'phase-field/rw-phase-prior.c',
  'phase-field/rw-relaxation.c',
  'phase-field/rw-segment.c',
  'ribbon/rw-context.c',
  'ribbon/rw-gaps.c',
  'ribbon/rw-parallels.c',
  'ribbon/rw-ribbon.c',
  'ribbon/rw-salient.c',
  'ribbon/rw-steger.c',
  'snake/rw-approximation.c',
  'snake/rw-grey-snake.c',
  'snake/rw-photometry.c',
  'snake/rw-snake.c',
  'snake/rw-spline.c',
  'snake/rw-template.c',
  'snake3d/rw-snake3d.c',
  'snake3d/rw-space-curve.c',
  'snake3d/rw-strips.c',
  'tracker/rw-evidence-observer.c',
  'tracker/rw-follow.c',
  'tracker/rw-profiles.c',
  'tracker/rw-tracker.c',
  'wire/rw-leg.c',
  'wire/rw-wire.c',
)

instruction_sets = {'plain': []}
if host_machine.cpu_family() == 'x86_64'
  instruction_sets += {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mfma']}
endif

kernels = []
foreach name, flags : instruction_sets
  kernels += static_library(
    'rw-conv-' + name,
    ['network/rw-conv-kernel.c', 'network/rw-winograd-kernel.c'],
    c_args: flags,
    dependencies: gio_dep,
    # Unoptimised or instrumented, the network is a hundred times slower. The kernels' results
    # are tested against a plain version instead.
    override_options: ['optimization=3', 'b_sanitize=none'],
  )
endforeach

methods_lib = static_library(
  'rw-methods',
  methods_sources,
  link_with: kernels,
  dependencies: [base_dep, fftw_dep],
)

methods_dep = declare_dependency(
  link_with: methods_lib,
  include_directories: '.',
  dependencies: [base_dep],
)
