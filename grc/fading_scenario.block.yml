# SPDX-License-Identifier: GPL-3.0-or-later
# Written by scripts/generate.py, from python/fading/grc.

id: fading_scenario
label: Scenario
category: '[Fading]'
flags:
- python
parameters:
- id: samp_rate
  label: '${ "Sample Rate (Hz)\nNone: the scenario''s own" if samp_rate is None else ''Sample Rate (Hz)'' }'
  dtype: raw
  default: samp_rate
  hide: ${ ('part' if samp_rate is None else 'none') }
- id: scenario
  label: Scenario
  dtype: enum
  default: drive-out-of-coverage
  options:
  - file
  - drive-out-of-coverage
  - hst-bs-1
  - hst-bs-1-500a
  - hst-bs-1-500b
  - hst-bs-3
  - hst-bs-3-500a
  - hst-bs-3-500b
  - hst-ue
  - leo-pass
  - lte-moving-1
  - lte-moving-2
  option_labels:
  - File (YAML)
  - drive-out-of-coverage
  - hst-bs-1
  - hst-bs-1-500a
  - hst-bs-1-500b
  - hst-bs-3
  - hst-bs-3-500a
  - hst-bs-3-500b
  - hst-ue
  - leo-pass
  - lte-moving-1
  - lte-moving-2
- id: scenario_file
  label: File
  dtype: file_open
  hide: ${ 'none' if scenario == 'file' else 'all' }
- id: num_tx
  label: '${ "Tx Antennas\nNone: the scenario''s own" if num_tx is None else ''Tx Antennas'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if num_tx is None else 'none') }
- id: num_rx
  label: '${ "Rx Antennas\nNone: the scenario''s own" if num_rx is None else ''Rx Antennas'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if num_rx is None else 'none') }
- id: seed
  label: '${ "Seed\nNone: the scenario''s own" if seed is None else ''Seed'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if seed is None else 'none') }
- id: delay_spread_s
  label: '${ "Delay Spread (s)\nNone: the scenario''s own" if delay_spread_s is None else ''Delay Spread (s)'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if delay_spread_s is None else 'none') }
- id: snr_db
  label: '${ "SNR (dB)\nNone: the scenario''s own" if snr_db is None else ''SNR (dB)'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if snr_db is None else 'none') }
- id: signal_db
  label: '${ "Signal Level (dB)\nNone: the scenario''s own" if signal_db is None else ''Signal Level (dB)'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if signal_db is None else 'none') }
- id: correlation
  label: '${ "Correlation\nNone: the scenario''s own" if correlation is None else ''Correlation'' }'
  category: Antennas
  dtype: raw
  default: None
  hide: ${ ('part' if correlation is None else 'none') }
- id: los_matrix
  label: '${ "Static Matrix\nNone: the scenario''s own" if los_matrix is None else ''Static Matrix'' }'
  category: Antennas
  dtype: raw
  default: None
  hide: ${ ('part' if los_matrix is None else 'none') }
- id: output_gain_db
  label: '${ "Output Gain (dB)\nNone: the scenario''s own" if output_gain_db is None else ''Output Gain (dB)'' }'
  category: Live
  dtype: raw
  default: None
  hide: ${ ('part' if output_gain_db is None else 'none') }
- id: bypass
  label: '${ "Bypass\nNone: the scenario''s own" if bypass is None else ''Bypass'' }'
  category: Live
  dtype: raw
  default: None
  hide: ${ ('part' if bypass is None else 'none') }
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
- id: snr_bandwidth_hz
  label: '${ "SNR Bandwidth (Hz)\nNone: the scenario''s own" if snr_bandwidth_hz is None else ''SNR Bandwidth (Hz)'' }'
  category: Options
  dtype: raw
  default: None
  hide: ${ ('part' if snr_bandwidth_hz is None else 'none') }
- id: latency
  label: '${ "Latency (samples)\nNone: the scenario''s own" if latency is None else ''Latency (samples)'' }'
  category: Options
  dtype: raw
  default: None
  hide: ${ ('part' if latency is None else 'none') }
- id: start_sample
  label: '${ "Start Sample\nNone: the scenario''s own" if start_sample is None else ''Start Sample'' }'
  category: Options
  dtype: raw
  default: None
  hide: ${ ('part' if start_sample is None else 'none') }
- id: reverse
  label: '${ "Reverse Link\nNone: the scenario''s own" if reverse is None else ''Reverse Link'' }'
  category: Options
  dtype: raw
  default: None
  hide: ${ ('part' if reverse is None else 'none') }
- id: threads
  label: '${ "Threads\nNone: the scenario''s own" if threads is None else ''Threads'' }'
  category: Options
  dtype: raw
  default: None
  hide: ${ ('part' if threads is None else 'none') }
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
- id: check
  label: Settings
  dtype: ${ (fading.grc.check('scenario', vars()) if 'fading' in vars() else 'raw') }
  hide: all
inputs:
- domain: stream
  dtype: ${ 'sc16' if sample_type == 'sc16' else 'complex' }
  multiplicity: ${ min((fading.grc.ports('scenario', vars()) if 'fading' in vars() else (1, 1))[0], 64) }
- domain: message
  id: cmd
  optional: true
  hide: ${ not cmd_port }
outputs:
- domain: stream
  dtype: ${ 'sc16' if sample_type == 'sc16' else 'complex' }
  multiplicity: ${ min((fading.grc.ports('scenario', vars()) if 'fading' in vars() else (1, 1))[1], 64) }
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
    fading.grc.make('scenario', '${id}', {
        'samp_rate': (${samp_rate}),
        'scenario': '${scenario}',
        'scenario_file': ${scenario_file},
        'num_tx': (${num_tx}),
        'num_rx': (${num_rx}),
        'seed': (${seed}),
        'delay_spread_s': (${delay_spread_s}),
        'snr_db': (${snr_db}),
        'signal_db': (${signal_db}),
        'correlation': (${correlation}),
        'los_matrix': (${los_matrix}),
        'output_gain_db': (${output_gain_db}),
        'bypass': (${bypass}),
        'gains_every': (${gains_every}),
        'snr_bandwidth_hz': (${snr_bandwidth_hz}),
        'latency': (${latency}),
        'start_sample': (${start_sample}),
        'reverse': (${reverse}),
        'threads': (${threads}),
        'move_tags': (${move_tags}),
        'follow_time': (${follow_time}),
        'sample_type': '${sample_type}',
    })
  callbacks:
  - 'fading.grc.update(self.${id}, {''samp_rate'': (${samp_rate})})'
  - 'fading.grc.update(self.${id}, {''scenario_file'': ${scenario_file}})'
  - 'fading.grc.update(self.${id}, {''num_tx'': (${num_tx})})'
  - 'fading.grc.update(self.${id}, {''num_rx'': (${num_rx})})'
  - 'fading.grc.update(self.${id}, {''seed'': (${seed})})'
  - 'fading.grc.update(self.${id}, {''delay_spread_s'': (${delay_spread_s})})'
  - 'fading.grc.update(self.${id}, {''snr_db'': (${snr_db})})'
  - 'fading.grc.update(self.${id}, {''signal_db'': (${signal_db})})'
  - 'fading.grc.update(self.${id}, {''correlation'': (${correlation})})'
  - 'fading.grc.update(self.${id}, {''los_matrix'': (${los_matrix})})'
  - 'fading.grc.update(self.${id}, {''output_gain_db'': (${output_gain_db})})'
  - 'fading.grc.update(self.${id}, {''bypass'': (${bypass})})'
  - 'fading.grc.update(self.${id}, {''gains_every'': (${gains_every})})'
  - 'fading.grc.update(self.${id}, {''snr_bandwidth_hz'': (${snr_bandwidth_hz})})'
  - 'fading.grc.update(self.${id}, {''latency'': (${latency})})'
  - 'fading.grc.update(self.${id}, {''start_sample'': (${start_sample})})'
  - 'fading.grc.update(self.${id}, {''reverse'': (${reverse})})'
  - 'fading.grc.update(self.${id}, {''threads'': (${threads})})'
  - 'fading.grc.update(self.${id}, {''move_tags'': (${move_tags})})'
  - 'fading.grc.update(self.${id}, {''follow_time'': (${follow_time})})'
documentation: |
  Runs a scenario: a link and its timeline of changes, shipped or from a YAML file. It gives the same samples as Channel and the gr_fading commands do with that scenario.

  Settings:
  The ports follow the scenario's antennas. A value typed here replaces the scenario's own, and a count of antennas makes that end uncorrelated. The seed too is the scenario's, so two blocks with one scenario fade alike: give one another seed, or set Reverse Link on it for the way back. A relative file name counts from the flowgraph's directory.

  Time:
  The timeline counts samples, so it runs in real time behind a throttle or a radio.

  Messages:
  The view port is for a Channel View. The Live tab reveals two more ports. The cmd port takes a (key, value) pair or a dict of doppler_hz, profile, path_loss_db, k_db, noise_db, snr_db, output_gain_db, bypass, frequency_offset_hz, delay_s, with at_sample and ramp_s if wanted. A stream tag named fading_cmd holds the same, acts at its own sample, and needs no port. The gains port sends the true path gains as a PDU, whose metadata has their sample_index and their shape (paths, outputs, inputs). A command holds until the scenario next sets that parameter.

  No fading:
  Write doppler: static in the file's link.

  Latency and bursts:
  The latency is 20 samples if a path's delay falls between samples, else 0, and 20 more if the scenario has a delay_s. Pad each burst with zeros by the latency plus the longest delay.

  Shipped scenarios:
  drive-out-of-coverage: A car at 2 GHz pulls away from a mast, loses sight of it, and is out of range in 60 s
  hst-bs-1: High-speed train at a base station, open space, 3GPP TS 36.141 Table B.3-1
  hst-bs-1-500a: Train scenario 1-LTE500a, 3GPP TS 36.141 Table B.3-2
  hst-bs-1-500b: Train scenario 1-LTE500b, 3GPP TS 36.141 Table B.3-2
  hst-bs-3: High-speed train at a base station, tunnel, 3GPP TS 36.141 Table B.3-1
  hst-bs-3-500a: Train scenario 3-LTE500a, 3GPP TS 36.141 Table B.3-2
  hst-bs-3-500b: Train scenario 3-LTE500b, 3GPP TS 36.141 Table B.3-2
  hst-ue: High-speed train at a UE, 3GPP TS 36.101 Table B.3-1
  leo-pass: A satellite at 600 km passes overhead in 8.5 minutes, on a 2 GHz carrier
  lte-moving-1: LTE moving propagation, scenario 1 (120 km/h), 3GPP TS 36.141 Table B.4-1
  lte-moving-2: LTE moving propagation, scenario 2 (350 km/h), 3GPP TS 36.141 Table B.4-1
file_format: 1
