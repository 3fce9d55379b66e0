# SPDX-License-Identifier: GPL-3.0-or-later
# Written by scripts/generate.py, from python/fading/grc.

id: fading_array_fader
label: Array Fader
category: '[Fading]'
flags:
- python
parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: profile_family
  label: Profile Family
  dtype: enum
  default: flat
  options:
  - flat
  - itu
  - lte
  - nr_scalable
  - nr_conformance
  - nr_ntn
  - gsm
  - cost207
  - tgn
  - custom
  - file
  - object
  option_labels:
  - Flat
  - ITU-R M.1225
  - LTE
  - 5G NR scalable
  - 5G NR conformance
  - 5G non-terrestrial
  - GSM
  - COST 207
  - Wi-Fi TGn
  - Custom lists
  - File (a profile or a trace)
  - Profile object or name
- id: profile_itu
  label: Profile
  dtype: enum
  default: Vehicular-A
  options:
  - Indoor-A
  - Indoor-B
  - Pedestrian-A
  - Pedestrian-B
  - Vehicular-A
  - Vehicular-B
  option_labels:
  - Indoor-A
  - Indoor-B
  - Pedestrian-A
  - Pedestrian-B
  - Vehicular-A
  - Vehicular-B
  hide: ${ 'none' if profile_family == 'itu' else 'all' }
- id: profile_lte
  label: Profile
  dtype: enum
  default: EVA
  options:
  - EPA
  - EVA
  - ETU
  option_labels:
  - EPA
  - EVA
  - ETU
  hide: ${ 'none' if profile_family == 'lte' else 'all' }
- id: profile_nr_scalable
  label: Profile
  dtype: enum
  default: TDL-A
  options:
  - TDL-A
  - TDL-B
  - TDL-C
  - TDL-D
  - TDL-E
  option_labels:
  - TDL-A
  - TDL-B
  - TDL-C
  - TDL-D
  - TDL-E
  hide: ${ 'none' if profile_family == 'nr_scalable' else 'all' }
- id: profile_nr_conformance
  label: Profile
  dtype: enum
  default: TDLA30
  options:
  - TDLA30
  - TDLB100
  - TDLC300
  - TDLC60
  - TDLD30
  - TDLA10
  - TDLD10
  option_labels:
  - TDLA30
  - TDLB100
  - TDLC300
  - TDLC60
  - TDLD30
  - TDLA10
  - TDLD10
  hide: ${ 'none' if profile_family == 'nr_conformance' else 'all' }
- id: profile_nr_ntn
  label: Profile
  dtype: enum
  default: NTN-TDL-A
  options:
  - NTN-TDL-A
  - NTN-TDL-B
  - NTN-TDL-C
  - NTN-TDL-D
  - NTN-TDLA100
  - NTN-TDLC5
  option_labels:
  - NTN-TDL-A
  - NTN-TDL-B
  - NTN-TDL-C
  - NTN-TDL-D
  - NTN-TDLA100
  - NTN-TDLC5
  hide: ${ 'none' if profile_family == 'nr_ntn' else 'all' }
- id: profile_gsm
  label: Profile
  dtype: enum
  default: GSM-TU6-1
  options:
  - GSM-RA6-1
  - GSM-RA4-2
  - GSM-TU6-1
  - GSM-TU6-2
  - GSM-TU12-1
  - GSM-TU12-2
  - GSM-HT6-1
  - GSM-HT6-2
  - GSM-HT12-1
  - GSM-HT12-2
  - GSM-EQ6
  - GSM-TI2
  option_labels:
  - GSM-RA6-1
  - GSM-RA4-2
  - GSM-TU6-1
  - GSM-TU6-2
  - GSM-TU12-1
  - GSM-TU12-2
  - GSM-HT6-1
  - GSM-HT6-2
  - GSM-HT12-1
  - GSM-HT12-2
  - GSM-EQ6
  - GSM-TI2
  hide: ${ 'none' if profile_family == 'gsm' else 'all' }
- id: profile_cost207
  label: Profile
  dtype: enum
  default: COST207-TU6
  options:
  - COST207-RA4
  - COST207-RA6
  - COST207-TU6
  - COST207-TU6-alt
  - COST207-TU12
  - COST207-TU12-alt
  - COST207-BU6
  - COST207-BU6-alt
  - COST207-BU12
  - COST207-BU12-alt
  - COST207-HT6
  - COST207-HT6-alt
  - COST207-HT12
  - COST207-HT12-alt
  option_labels:
  - COST207-RA4
  - COST207-RA6
  - COST207-TU6
  - COST207-TU6-alt
  - COST207-TU12
  - COST207-TU12-alt
  - COST207-BU6
  - COST207-BU6-alt
  - COST207-BU12
  - COST207-BU12-alt
  - COST207-HT6
  - COST207-HT6-alt
  - COST207-HT12
  - COST207-HT12-alt
  hide: ${ 'none' if profile_family == 'cost207' else 'all' }
- id: profile_tgn
  label: Profile
  dtype: enum
  default: TGn-B
  options:
  - TGn-A
  - TGn-B
  - TGn-C
  - TGn-D
  - TGn-E
  - TGn-F
  option_labels:
  - TGn-A
  - TGn-B
  - TGn-C
  - TGn-D
  - TGn-E
  - TGn-F
  hide: ${ 'none' if profile_family == 'tgn' else 'all' }
- id: delay_spread_s
  label: Delay Spread (s)
  dtype: real
  default: 100e-9
  hide: ${ 'none' if (profile_family in ('nr_scalable', 'nr_clustered') or profile_family == 'nr_ntn' and profile_nr_ntn in ('NTN-TDL-A', 'NTN-TDL-B', 'NTN-TDL-C', 'NTN-TDL-D')) else 'all' }
- id: delays_s
  label: Delays (s)
  dtype: real_vector
  default: 0, 1e-6, 2.5e-6
  hide: ${ 'none' if profile_family == 'custom' else 'all' }
- id: powers_db
  label: Powers (dB)
  dtype: real_vector
  default: 0, -3, -10
  hide: ${ 'none' if profile_family == 'custom' else 'all' }
- id: phases_deg
  label: '${ ''Phases (deg)\nNone: 0, or random for a direct ray'' if phases_deg is None else ''Phases (deg)'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if phases_deg is None else 'none') if profile_family == 'custom' else 'all' }
- id: normalize
  label: Normalise to 0 dB
  dtype: bool
  default: 'True'
  hide: ${ ('part' if normalize == True else 'none') if profile_family == 'custom' else 'all' }
- id: profile_file
  label: File
  dtype: file_open
  hide: ${ 'none' if profile_family == 'file' else 'all' }
- id: normalize_file
  label: '${ ''Normalise to 0 dB\nNone: as the file says'' if normalize_file is None else ''Normalise to 0 dB'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if normalize_file is None else 'none') if profile_family == 'file' else 'all' }
- id: file_delay_spread_s
  label: '${ ''Delay Spread (s)\nNone: the delays have a unit'' if file_delay_spread_s is None else ''Delay Spread (s)'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if file_delay_spread_s is None else 'none') if profile_family == 'file' and not (fading.grc.is_trace(vars()) if 'fading' in vars() else False) else 'all' }
- id: trace_interval_s
  label: '${ ''Between Snapshots (s)\nNone: as the file says'' if trace_interval_s is None else ''Between Snapshots (s)'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if trace_interval_s is None else 'none') if profile_family == 'file' and (fading.grc.is_trace(vars()) if 'fading' in vars() else False) else 'all' }
- id: trace_carrier_hz
  label: '${ "Trace''s Carrier (Hz)\nNone: as the file says" if trace_carrier_hz is None else "Trace''s Carrier (Hz)" }'
  dtype: raw
  default: None
  hide: ${ ('part' if trace_carrier_hz is None else 'none') if profile_family == 'file' and (fading.grc.is_trace(vars()) if 'fading' in vars() else False) else 'all' }
- id: trace_link
  label: '${ ''Link (tx, rx)\nNone: the only one'' if trace_link is None else ''Link (tx, rx)'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if trace_link is None else 'none') if profile_family == 'file' and (fading.grc.is_trace(vars()) if 'fading' in vars() else False) else 'all' }
- id: trace_strongest
  label: '${ ''Strongest Paths\nNone: all'' if trace_strongest is None else ''Strongest Paths'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if trace_strongest is None else 'none') if profile_family == 'file' and (fading.grc.is_trace(vars()) if 'fading' in vars() else False) else 'all' }
- id: trace_match
  label: '${ ''Match Paths\nNone: as the format needs'' if trace_match is None else ''Match Paths'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if trace_match is None else 'none') if profile_family == 'file' and (fading.grc.is_trace(vars()) if 'fading' in vars() else False) else 'all' }
- id: trace_loop
  label: '${ ''Loop\nNone: as the file says'' if trace_loop is None else ''Loop'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if trace_loop is None else 'none') if profile_family == 'file' and (fading.grc.is_trace(vars()) if 'fading' in vars() else False) else 'all' }
- id: profile
  label: Profile
  dtype: raw
  default: fading.profiles.get('EVA')
  hide: ${ 'none' if profile_family == 'object' else 'all' }
- id: doppler_unit
  label: Doppler Given As
  dtype: enum
  default: hz
  options:
  - hz
  - speed
  option_labels:
  - Hz
  - Speed and carrier
  hide: ${ 'part' }
- id: carrier_hz
  label: Carrier (Hz)
  dtype: real
  default: 2.4e9
  hide: ${ 'none' if doppler_unit == 'speed' else 'all' }
- id: doppler_hz
  label: Doppler (Hz)
  dtype: real
  default: '10'
  hide: ${ 'none' if doppler_unit == 'hz' else 'all' }
- id: speed_kmh
  label: Speed (km/h)
  dtype: real
  default: '30'
  hide: ${ 'none' if doppler_unit == 'speed' else 'all' }
- id: k_db
  label: '${ "First Path''s K (dB)\nNone: the profile''s own" if k_db is None else "First Path''s K (dB)" }'
  dtype: raw
  default: None
  hide: ${ ('part' if k_db is None else 'none') }
- id: path_loss_db
  label: Path Loss (dB)
  dtype: real
  default: '0'
  hide: ${ ('part' if path_loss_db == 0 else 'none') }
- id: noise_db
  label: '${ ''Noise (dB)\nNone: no noise'' if noise_db is None else ''Noise (dB)'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if noise_db is None else 'none') }
- id: snr_db
  label: '${ ''SNR (dB)\nNone: not used'' if snr_db is None else ''SNR (dB)'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if snr_db is None else 'none') }
- id: signal_db
  label: Signal Level (dB)
  dtype: real
  default: '0'
  hide: ${ ('part' if signal_db == 0 else 'none') }
- id: seed
  label: '${ "Seed\nNone: from the block''s ID" if seed is None else ''Seed'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if seed is None else 'none') }
- id: num_elements
  label: Elements
  category: Antennas
  dtype: int
  default: '4'
- id: array_layout
  label: Layout
  category: Antennas
  dtype: enum
  default: linear
  options:
  - linear
  - positions
  option_labels:
  - Linear
  - Positions
  hide: ${ 'part' }
- id: spacing
  label: "Spacing (\u03BB)"
  category: Antennas
  dtype: real
  default: '0.5'
  hide: ${ 'none' if array_layout == 'linear' else 'all' }
- id: array
  label: "Positions (\u03BB)"
  category: Antennas
  dtype: raw
  default: 0, 0.5, 1, 2
  hide: ${ 'none' if array_layout == 'positions' else 'all' }
- id: angles_model
  label: Angles
  category: Antennas
  dtype: enum
  default: laplacian
  options:
  - laplacian
  - gaussian
  - von_mises
  - uniform
  - random
  - profile
  - object
  option_labels:
  - Laplacian
  - Gaussian
  - Von Mises
  - Uniform
  - Drawn for each path
  - The profile's own
  - Angles object
- id: angles_mean_range_deg
  label: Mean Range (deg)
  category: Antennas
  dtype: raw
  default: -60, 60
  hide: ${ 'none' if angles_model == 'random' else 'all' }
- id: angles_spread_deg
  label: Spread (deg)
  category: Antennas
  dtype: raw
  default: '10'
  hide: ${ 'none' if angles_model in ('laplacian', 'gaussian', 'von_mises', 'random') else 'all' }
- id: angles_half_width_deg
  label: Half Width (deg)
  category: Antennas
  dtype: real
  default: '180'
  hide: ${ 'none' if angles_model == 'uniform' else 'all' }
- id: angles_mean_deg
  label: Mean Angle (deg)
  category: Antennas
  dtype: real
  default: '20'
  hide: ${ 'none' if angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') else 'all' }
- id: angles_antenna
  label: Antenna
  category: Antennas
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
  hide: ${ 'part' if angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') else 'all' }
- id: angles_pattern_file
  label: Pattern File
  category: Antennas
  dtype: file_open
  hide: ${ 'none' if angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') and angles_antenna in ('file', 'file_vertical') else 'all' }
- id: angles_boresight_deg
  label: Boresight (deg)
  category: Antennas
  dtype: real
  default: '0'
  hide: ${ 'none' if angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') and angles_antenna in ('file', 'file_vertical') else 'all' }
- id: angles
  label: Object
  category: Antennas
  dtype: raw
  default: fading.angles.Laplacian(10, 30)
  hide: ${ 'none' if angles_model == 'object' else 'all' }
- id: heading_deg
  label: '${ ''Heading (deg)\nNone: not tied to the angles'' if heading_deg is None else ''Heading (deg)'' }'
  category: Antennas
  dtype: raw
  default: None
  hide: ${ ('part' if heading_deg is None else 'none') }
- id: rx_los_deg
  label: '${ ''Direct Ray (deg)\nNone: the mean angle'' if rx_los_deg is None else ''Direct Ray (deg)'' }'
  category: Antennas
  dtype: raw
  default: None
  hide: ${ ('part' if rx_los_deg is None else 'none') }
- id: output_gain_db
  label: Output Gain (dB)
  category: Live
  dtype: real
  default: '0'
  hide: ${ ('part' if output_gain_db == 0 else 'none') }
- id: bypass
  label: Bypass
  category: Live
  dtype: bool
  default: 'False'
  hide: ${ ('part' if bypass == False else 'none') }
- id: frequency_offset_hz
  label: Frequency Offset (Hz)
  category: Live
  dtype: real
  default: '0'
  hide: ${ ('part' if frequency_offset_hz == 0 else 'none') }
- id: delay_s
  label: Added Delay (s)
  category: Live
  dtype: real
  default: '0'
  hide: ${ ('part' if delay_s == 0 else 'none') }
- id: max_delay_s
  label: '${ ''Max Added Delay (s)\nNone: the starting delay'' if max_delay_s is None else ''Max Added Delay (s)'' }'
  category: Live
  dtype: raw
  default: None
  hide: ${ ('part' if max_delay_s is None else 'none') }
- id: cmd_port
  label: Command Port
  category: Live
  dtype: bool
  default: 'False'
  hide: ${ 'part' }
- id: gains_every
  label: '${ ''Gains Every (samples)\nNone: no port'' if gains_every is None else ''Gains Every (samples)'' }'
  category: Live
  dtype: raw
  default: None
  hide: ${ ('part' if gains_every is None else 'none') }
- id: los_doppler_hz
  label: '${ "Direct Ray Shift (Hz)\nNone: profile''s, else 0" if los_doppler_hz is None else ''Direct Ray Shift (Hz)'' }'
  category: Options
  dtype: raw
  default: None
  hide: ${ ('part' if los_doppler_hz is None else 'none') }
- id: rays
  label: Rays
  category: Options
  dtype: int
  default: '64'
  hide: ${ ('part' if rays == 64 else 'none') }
- id: as_published
  label: As Published
  category: Options
  dtype: bool
  default: 'False'
  hide: ${ ('part' if as_published == False else 'none') }
- id: snr_bandwidth_hz
  label: '${ ''SNR Bandwidth (Hz)\nNone: the whole band'' if snr_bandwidth_hz is None else ''SNR Bandwidth (Hz)'' }'
  category: Options
  dtype: raw
  default: None
  hide: ${ ('part' if snr_bandwidth_hz is None else 'none') }
- id: shadowing_db
  label: Shadowing (dB)
  category: Options
  dtype: real
  default: '0'
  hide: ${ ('part' if shadowing_db == 0 else 'none') }
- id: shadowing_time_s
  label: Shadowing Time (s)
  category: Options
  dtype: real
  default: '1'
  hide: ${ ('part' if shadowing_time_s == 1 else 'none') }
- id: passband_fraction
  label: Passband Fraction
  category: Options
  dtype: real
  default: '0.9'
  hide: ${ ('part' if passband_fraction == 0.9 else 'none') }
- id: latency
  label: '${ ''Latency (samples)\nNone: the least'' if latency is None else ''Latency (samples)'' }'
  category: Options
  dtype: raw
  default: None
  hide: ${ ('part' if latency is None else 'none') }
- id: start_sample
  label: Start Sample
  category: Options
  dtype: raw
  default: '0'
  hide: ${ ('part' if start_sample == 0 else 'none') }
- id: reverse
  label: Reverse Link
  category: Options
  dtype: bool
  default: 'False'
  hide: ${ ('part' if reverse == False else 'none') }
- id: move_tags
  label: Delay Tags by Latency
  category: Options
  dtype: bool
  default: 'False'
  hide: ${ ('part' if move_tags == False else 'none') }
- id: follow_time
  label: Follow rx_time Tags
  category: Options
  dtype: bool
  default: 'False'
  hide: ${ ('part' if follow_time == False else 'none') }
- id: sample_type
  label: Sample Type
  category: Options
  dtype: enum
  default: fc32
  options:
  - fc32
  - sc16
  option_labels:
  - Complex float32
  - Complex int16
  hide: ${ ('part' if sample_type == 'fc32' else 'none') }
- id: threads
  label: Threads
  category: Options
  dtype: int
  default: '1'
  hide: ${ ('part' if threads == 1 else 'none') }
- id: check
  label: Settings
  dtype: ${ (fading.grc.check('array_fader', vars()) if 'fading' in vars() else 'raw') }
  hide: all
inputs:
- domain: stream
  dtype: ${ 'sc16' if sample_type == 'sc16' else 'complex' }
  multiplicity: ${ min(num_elements if reverse else 1, 64) }
- domain: message
  id: cmd
  optional: true
  hide: ${ not cmd_port }
outputs:
- domain: stream
  dtype: ${ 'sc16' if sample_type == 'sc16' else 'complex' }
  multiplicity: ${ min(1 if reverse else num_elements, 64) }
- domain: message
  id: view
  optional: true
- domain: message
  id: gains
  optional: true
  hide: ${ gains_every is None }
templates:
  imports: from gnuradio import fading
  make: |-
    fading.grc.make('array_fader', '${id}', {
        'samp_rate': ${samp_rate},
        'profile_family': '${profile_family}',
        'profile_itu': '${profile_itu}',
        'profile_lte': '${profile_lte}',
        'profile_nr_scalable': '${profile_nr_scalable}',
        'profile_nr_conformance': '${profile_nr_conformance}',
        'profile_nr_ntn': '${profile_nr_ntn}',
        'profile_gsm': '${profile_gsm}',
        'profile_cost207': '${profile_cost207}',
        'profile_tgn': '${profile_tgn}',
        'delay_spread_s': ${delay_spread_s},
        'delays_s': (${delays_s}),
        'powers_db': (${powers_db}),
        'phases_deg': (${phases_deg}),
        'normalize': (${normalize}),
        'profile_file': ${profile_file},
        'normalize_file': (${normalize_file}),
        'file_delay_spread_s': (${file_delay_spread_s}),
        'trace_interval_s': (${trace_interval_s}),
        'trace_carrier_hz': (${trace_carrier_hz}),
        'trace_link': (${trace_link}),
        'trace_strongest': (${trace_strongest}),
        'trace_match': (${trace_match}),
        'trace_loop': (${trace_loop}),
        'profile': (${profile}),
        'doppler_unit': '${doppler_unit}',
        'carrier_hz': ${carrier_hz},
        'doppler_hz': ${doppler_hz},
        'speed_kmh': ${speed_kmh},
        'k_db': (${k_db}),
        'path_loss_db': ${path_loss_db},
        'noise_db': (${noise_db}),
        'snr_db': (${snr_db}),
        'signal_db': ${signal_db},
        'seed': (${seed}),
        'num_elements': ${num_elements},
        'array_layout': '${array_layout}',
        'spacing': ${spacing},
        'array': (${array}),
        'angles_model': '${angles_model}',
        'angles_mean_range_deg': (${angles_mean_range_deg}),
        'angles_spread_deg': (${angles_spread_deg}),
        'angles_half_width_deg': ${angles_half_width_deg},
        'angles_mean_deg': ${angles_mean_deg},
        'angles_antenna': '${angles_antenna}',
        'angles_pattern_file': ${angles_pattern_file},
        'angles_boresight_deg': ${angles_boresight_deg},
        'angles': (${angles}),
        'heading_deg': (${heading_deg}),
        'rx_los_deg': (${rx_los_deg}),
        'output_gain_db': ${output_gain_db},
        'bypass': (${bypass}),
        'frequency_offset_hz': ${frequency_offset_hz},
        'delay_s': ${delay_s},
        'max_delay_s': (${max_delay_s}),
        'gains_every': (${gains_every}),
        'los_doppler_hz': (${los_doppler_hz}),
        'rays': ${rays},
        'as_published': (${as_published}),
        'snr_bandwidth_hz': (${snr_bandwidth_hz}),
        'shadowing_db': ${shadowing_db},
        'shadowing_time_s': ${shadowing_time_s},
        'passband_fraction': ${passband_fraction},
        'latency': (${latency}),
        'start_sample': (${start_sample}),
        'reverse': (${reverse}),
        'move_tags': (${move_tags}),
        'follow_time': (${follow_time}),
        'sample_type': '${sample_type}',
        'threads': ${threads},
    })
  callbacks:
  - 'fading.grc.update(self.${id}, {''samp_rate'': ${samp_rate}})'
  - 'fading.grc.update(self.${id}, {''delay_spread_s'': ${delay_spread_s}})'
  - 'fading.grc.update(self.${id}, {''delays_s'': (${delays_s})})'
  - 'fading.grc.update(self.${id}, {''powers_db'': (${powers_db})})'
  - 'fading.grc.update(self.${id}, {''phases_deg'': (${phases_deg})})'
  - 'fading.grc.update(self.${id}, {''normalize'': (${normalize})})'
  - 'fading.grc.update(self.${id}, {''profile_file'': ${profile_file}})'
  - 'fading.grc.update(self.${id}, {''normalize_file'': (${normalize_file})})'
  - 'fading.grc.update(self.${id}, {''file_delay_spread_s'': (${file_delay_spread_s})})'
  - 'fading.grc.update(self.${id}, {''trace_interval_s'': (${trace_interval_s})})'
  - 'fading.grc.update(self.${id}, {''trace_carrier_hz'': (${trace_carrier_hz})})'
  - 'fading.grc.update(self.${id}, {''trace_link'': (${trace_link})})'
  - 'fading.grc.update(self.${id}, {''trace_strongest'': (${trace_strongest})})'
  - 'fading.grc.update(self.${id}, {''trace_match'': (${trace_match})})'
  - 'fading.grc.update(self.${id}, {''trace_loop'': (${trace_loop})})'
  - 'fading.grc.update(self.${id}, {''profile'': (${profile})})'
  - 'fading.grc.update(self.${id}, {''carrier_hz'': ${carrier_hz}, ''doppler_hz'': ${doppler_hz}, ''speed_kmh'': ${speed_kmh}, ''los_doppler_hz'': (${los_doppler_hz})})'
  - 'fading.grc.update(self.${id}, {''k_db'': (${k_db})})'
  - 'fading.grc.update(self.${id}, {''path_loss_db'': ${path_loss_db}})'
  - 'fading.grc.update(self.${id}, {''noise_db'': (${noise_db})})'
  - 'fading.grc.update(self.${id}, {''snr_db'': (${snr_db})})'
  - 'fading.grc.update(self.${id}, {''signal_db'': ${signal_db}})'
  - 'fading.grc.update(self.${id}, {''seed'': (${seed})})'
  - 'fading.grc.update(self.${id}, {''num_elements'': ${num_elements}})'
  - 'fading.grc.update(self.${id}, {''spacing'': ${spacing}})'
  - 'fading.grc.update(self.${id}, {''array'': (${array})})'
  - 'fading.grc.update(self.${id}, {''angles_mean_range_deg'': (${angles_mean_range_deg})})'
  - 'fading.grc.update(self.${id}, {''angles_spread_deg'': (${angles_spread_deg})})'
  - 'fading.grc.update(self.${id}, {''angles_half_width_deg'': ${angles_half_width_deg}})'
  - 'fading.grc.update(self.${id}, {''angles_mean_deg'': ${angles_mean_deg}})'
  - 'fading.grc.update(self.${id}, {''angles_pattern_file'': ${angles_pattern_file}})'
  - 'fading.grc.update(self.${id}, {''angles_boresight_deg'': ${angles_boresight_deg}})'
  - 'fading.grc.update(self.${id}, {''angles'': (${angles})})'
  - 'fading.grc.update(self.${id}, {''heading_deg'': (${heading_deg})})'
  - 'fading.grc.update(self.${id}, {''rx_los_deg'': (${rx_los_deg})})'
  - 'fading.grc.update(self.${id}, {''output_gain_db'': ${output_gain_db}})'
  - 'fading.grc.update(self.${id}, {''bypass'': (${bypass})})'
  - 'fading.grc.update(self.${id}, {''frequency_offset_hz'': ${frequency_offset_hz}})'
  - 'fading.grc.update(self.${id}, {''delay_s'': ${delay_s}})'
  - 'fading.grc.update(self.${id}, {''max_delay_s'': (${max_delay_s})})'
  - 'fading.grc.update(self.${id}, {''gains_every'': (${gains_every})})'
  - 'fading.grc.update(self.${id}, {''rays'': ${rays}})'
  - 'fading.grc.update(self.${id}, {''as_published'': (${as_published})})'
  - 'fading.grc.update(self.${id}, {''snr_bandwidth_hz'': (${snr_bandwidth_hz})})'
  - 'fading.grc.update(self.${id}, {''shadowing_db'': ${shadowing_db}})'
  - 'fading.grc.update(self.${id}, {''shadowing_time_s'': ${shadowing_time_s}})'
  - 'fading.grc.update(self.${id}, {''passband_fraction'': ${passband_fraction}})'
  - 'fading.grc.update(self.${id}, {''latency'': (${latency})})'
  - 'fading.grc.update(self.${id}, {''start_sample'': (${start_sample})})'
  - 'fading.grc.update(self.${id}, {''reverse'': (${reverse})})'
  - 'fading.grc.update(self.${id}, {''move_tags'': (${move_tags})})'
  - 'fading.grc.update(self.${id}, {''follow_time'': (${follow_time})})'
  - 'fading.grc.update(self.${id}, {''threads'': ${threads}})'
documentation: |
  One transmitter seen by an antenna array, as a fixed set of rays with true directions: for beamforming and direction finding. It has an output for each element, or with Reverse Link an input for each.

  Antennas:
  Positions are in wavelengths, each x or (x, y). Angles are from broadside, positive towards growing x. With a Heading, the array moves that way, and each ray's Doppler shift follows from its angle.

  As Published:
  The literal model of Han, Kim and Park, whose Doppler shifts are all positive and tied to the angles. Without it the spectrum is the profile's, else Jakes. It takes no Heading.

  No fading:
  The rays always interfere. A Doppler of 0 Hz freezes them. For a steady plane wave, give a very large Rician K, such as 100 dB.

  Antenna pattern:
  Antenna, or an array's Tx or Rx Pattern, appears once a shape such as Laplacian is chosen for the Doppler or the angles. Set it to a pattern file, MSI Planet or CSV, to weight the power from each direction. Boresight is where the file's 0 degrees points, measured as the mean angle is. The pattern shapes the fading, and leaves the mean gain alone.

  Levels:
  The mean gain is 0 dB less the path loss. The Rician K is of the first path alone: its direct ray's power over its scattered power. The other paths still fade, so the whole channel's K is lower. Noise is the power per output sample, where 0 dB is 1.0. Or give the SNR, with the Signal Level of each input and, if it is not the whole band, the SNR Bandwidth. A later path loss lowers the SNR. Output Gain scales signal and noise alike, and Bypass takes the fading out.

  Seed:
  Equal seeds give equal channels. By default the seed comes from the block's ID, so blocks are independent and every run repeats. Type a number, or another block's ID in quotes to take that block's default seed. For both directions of one link, give two blocks the same settings and seed, and set Reverse Link on one.

  Sliders:
  Doppler, speed, carrier, Rician K, path loss, noise, SNR, Output Gain, Bypass, Frequency Offset and Added Delay follow a slider. For a slider on the delay, set Max Added Delay to its top. The rest, and the ratio of two moving ends, is fixed when the flowgraph starts: a slider on it logs a warning.

  Messages:
  The view port is for a Channel View. The Live tab reveals two more ports. The cmd port takes a (key, value) pair or a dict of doppler_hz, profile, path_loss_db, k_db, noise_db, snr_db, output_gain_db, bypass, frequency_offset_hz, delay_s, with at_sample and ramp_s if wanted. A stream tag named fading_cmd holds the same, acts at its own sample, and needs no port. The gains port sends the true path gains as a PDU, whose metadata has their sample_index and their shape (paths, outputs, inputs).

  Radios:
  Sample Type, on the Options tab, gives the block 16-bit ports, where 32768 is 1.0. They saturate, so leave headroom with Output Gain. With Follow rx_time Tags, the channel skips the time of the samples that a radio lost in an overflow.

  Latency and bursts:
  One sample comes out for each that goes in. The latency is 0 if every delay is a whole number of samples, else 20 samples at the default Passband Fraction (the part of the band in which delays are exact). An Added Delay, or room for one, adds 20 more. Pad each burst with zeros by the latency plus the longest delay, or its end stays in the block. Tags keep their offsets unless Delay Tags by Latency is set.
file_format: 1
