# SPDX-License-Identifier: GPL-3.0-or-later
# Written by scripts/generate.py, from python/fading/grc.

id: fading_awgn
label: Add Noise (AWGN)
category: '[Fading]'
flags:
- python
parameters:
- id: noise_db
  label: Noise (dB)
  dtype: real
  default: '-20'
- id: seed
  label: '${ "Seed\nNone: from the block''s ID" if seed is None else ''Seed'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if seed is None else 'none') }
- id: check
  label: Settings
  dtype: ${ (fading.grc.check('awgn', vars()) if 'fading' in vars() else 'raw') }
  hide: all
inputs:
- domain: stream
  dtype: complex
outputs:
- domain: stream
  dtype: complex
templates:
  imports: from gnuradio import fading
  make: |-
    fading.grc.make('awgn', '${id}', {
        'noise_db': ${noise_db},
        'seed': (${seed}),
    })
  callbacks:
  - 'fading.grc.update(self.${id}, {''noise_db'': ${noise_db}})'
  - 'fading.grc.update(self.${id}, {''seed'': (${seed})})'
documentation: |
  Adds white Gaussian noise, also while the input is zero.

  Noise:
  The power per sample, where 0 dB is 1.0. At -20 dB, a signal of unit power has an SNR of 20 dB over the whole sample rate. It follows a slider.

  Seed:
  Equal seeds give equal noise. By default the seed comes from the block's ID, so blocks are independent and every run repeats.

  Latency:
  The latency is 0.
file_format: 1
