# SPDX-License-Identifier: GPL-3.0-or-later
# Written by scripts/generate.py, from python/fading/grc.

id: fading_spatial_coloring
label: Spatial Coloring
category: '[Fading]'
flags:
- python
parameters:
- id: num_streams
  label: Antennas
  dtype: int
  default: '2'
- id: correlation_model
  label: Correlation
  dtype: enum
  default: geometry
  options:
  - geometry
  - 3gpp
  - matrix
  option_labels:
  - Linear array
  - 3GPP level
  - Matrix
- id: spacing
  label: "Spacing (\u03BB)"
  dtype: real
  default: '0.5'
  hide: ${ 'none' if correlation_model == 'geometry' else 'all' }
- id: angles_model
  label: Angles
  dtype: enum
  default: laplacian
  options:
  - laplacian
  - gaussian
  - von_mises
  - uniform
  - object
  option_labels:
  - Laplacian
  - Gaussian
  - Von Mises
  - Uniform
  - Angles object
  hide: ${ 'none' if correlation_model == 'geometry' else 'all' }
- id: angles_spread_deg
  label: Spread (deg)
  dtype: raw
  default: '10'
  hide: ${ 'none' if correlation_model == 'geometry' and angles_model in ('laplacian', 'gaussian', 'von_mises', 'random') else 'all' }
- id: angles_half_width_deg
  label: Half Width (deg)
  dtype: real
  default: '180'
  hide: ${ 'none' if correlation_model == 'geometry' and angles_model == 'uniform' else 'all' }
- id: angles_mean_deg
  label: Mean Angle (deg)
  dtype: real
  default: '0'
  hide: ${ 'none' if correlation_model == 'geometry' and angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') else 'all' }
- id: angles_antenna
  label: Antenna
  dtype: enum
  default: omni
  options:
  - omni
  - file
  - file_vertical
  option_labels:
  - Omnidirectional
  - Pattern file (MSI or CSV)
  - MSI file, vertical plane
  hide: ${ 'part' if correlation_model == 'geometry' and angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') else 'all' }
- id: angles_pattern_file
  label: Pattern File
  dtype: file_open
  hide: ${ 'none' if correlation_model == 'geometry' and angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') and angles_antenna in ('file', 'file_vertical') else 'all' }
- id: angles_boresight_deg
  label: Boresight (deg)
  dtype: real
  default: '0'
  hide: ${ 'none' if correlation_model == 'geometry' and angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') and angles_antenna in ('file', 'file_vertical') else 'all' }
- id: angles
  label: Object
  dtype: raw
  default: fading.angles.Laplacian(10, 30)
  hide: ${ 'none' if correlation_model == 'geometry' and angles_model == 'object' else 'all' }
- id: correlation_level
  label: 3GPP Level
  dtype: enum
  default: medium
  options:
  - low
  - medium
  - medium-A
  - high
  option_labels:
  - Low
  - Medium
  - Medium-A
  - High
  hide: ${ 'none' if correlation_model == '3gpp' else 'all' }
- id: link_end
  label: End
  dtype: enum
  default: base_station
  options:
  - base_station
  - terminal
  option_labels:
  - Base station
  - Terminal
  hide: ${ 'none' if correlation_model == '3gpp' else 'all' }
- id: correlation
  label: Matrix
  dtype: raw
  default: '[[1, 0.9], [0.9, 1]]'
  hide: ${ 'none' if correlation_model == 'matrix' else 'all' }
- id: check
  label: Settings
  dtype: ${ (fading.grc.check('spatial_coloring', vars()) if 'fading' in vars() else 'raw') }
  hide: all
inputs:
- domain: stream
  dtype: complex
  multiplicity: ${ min(num_streams, 64) }
outputs:
- domain: stream
  dtype: complex
  multiplicity: ${ min(num_streams, 64) }
templates:
  imports: from gnuradio import fading
  make: |-
    fading.grc.make('spatial_coloring', '${id}', {
        'num_streams': ${num_streams},
        'correlation_model': '${correlation_model}',
        'spacing': ${spacing},
        'angles_model': '${angles_model}',
        'angles_spread_deg': (${angles_spread_deg}),
        'angles_half_width_deg': ${angles_half_width_deg},
        'angles_mean_deg': ${angles_mean_deg},
        'angles_antenna': '${angles_antenna}',
        'angles_pattern_file': ${angles_pattern_file},
        'angles_boresight_deg': ${angles_boresight_deg},
        'angles': (${angles}),
        'correlation_level': '${correlation_level}',
        'link_end': '${link_end}',
        'correlation': (${correlation}),
    })
  callbacks:
  - 'fading.grc.update(self.${id}, {''num_streams'': ${num_streams}})'
  - 'fading.grc.update(self.${id}, {''spacing'': ${spacing}})'
  - 'fading.grc.update(self.${id}, {''angles_spread_deg'': (${angles_spread_deg})})'
  - 'fading.grc.update(self.${id}, {''angles_half_width_deg'': ${angles_half_width_deg}})'
  - 'fading.grc.update(self.${id}, {''angles_mean_deg'': ${angles_mean_deg}})'
  - 'fading.grc.update(self.${id}, {''angles_pattern_file'': ${angles_pattern_file}})'
  - 'fading.grc.update(self.${id}, {''angles_boresight_deg'': ${angles_boresight_deg}})'
  - 'fading.grc.update(self.${id}, {''angles'': (${angles})})'
  - 'fading.grc.update(self.${id}, {''correlation'': (${correlation})})'
documentation: |
  Mixes independent streams of unit power, such as the outputs of your own faders, so that they correlate like the antennas of an array. Each output keeps unit power.

  Correlation:
  A linear array, with its spacing in wavelengths and angles from broadside; one end of a 3GPP downlink level; or a Hermitian matrix with ones on its diagonal, which may be singular.

  Antenna pattern:
  Antenna, or an array's Tx or Rx Pattern, appears once a shape such as Laplacian is chosen for the Doppler or the angles. Set it to a pattern file, MSI Planet or CSV, to weight the power from each direction. Boresight is where the file's 0 degrees points, measured as the mean angle is. The pattern shapes the fading, and leaves the mean gain alone.

  Sliders:
  The spacing, the angles and the matrix follow a slider.

  Latency:
  The latency is 0.
file_format: 1
