# SPDX-License-Identifier: GPL-3.0-or-later
# Written by scripts/generate.py, from python/fading/grc.

id: fading_flat_fader
label: Flat Fader (Rayleigh, Rician)
category: '[Fading]'
flags:
- python
parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: doppler_model
  label: Doppler Model
  dtype: enum
  default: jakes
  options:
  - jakes
  - von_mises
  - laplacian
  - mobile_to_mobile
  - double_rayleigh
  - static
  - object
  option_labels:
  - Jakes
  - Von Mises
  - Laplacian
  - Mobile to mobile
  - Double Rayleigh
  - No fading
  - Doppler object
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
  hide: ${ 'part' if doppler_model in ('jakes', 'von_mises', 'laplacian', 'mobile_to_mobile', 'double_rayleigh') else 'all' }
- id: carrier_hz
  label: Carrier (Hz)
  dtype: real
  default: 2.4e9
  hide: ${ 'none' if doppler_model in ('jakes', 'von_mises', 'laplacian', 'mobile_to_mobile', 'double_rayleigh') and doppler_unit == 'speed' else 'all' }
- id: doppler_hz
  label: Doppler (Hz)
  dtype: real
  default: '10'
  hide: ${ 'none' if doppler_model in ('jakes', 'von_mises', 'laplacian') and doppler_unit == 'hz' else 'all' }
- id: speed_kmh
  label: Speed (km/h)
  dtype: real
  default: '30'
  hide: ${ 'none' if doppler_model in ('jakes', 'von_mises', 'laplacian') and doppler_unit == 'speed' else 'all' }
- id: kappa
  label: Kappa
  dtype: real
  default: '3'
  hide: ${ 'none' if doppler_model == 'von_mises' else 'all' }
- id: spread_deg
  label: Angle Spread (deg)
  dtype: real
  default: '35'
  hide: ${ 'none' if doppler_model == 'laplacian' else 'all' }
- id: mean_deg
  label: Mean Angle (deg)
  dtype: real
  default: '45'
  hide: ${ 'none' if doppler_model in ('von_mises', 'laplacian') else 'all' }
- id: antenna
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
  hide: ${ 'part' if doppler_model in ('jakes', 'von_mises', 'laplacian') else 'all' }
- id: pattern_file
  label: Pattern File
  dtype: file_open
  hide: ${ 'none' if doppler_model in ('jakes', 'von_mises', 'laplacian') and antenna in ('file', 'file_vertical') else 'all' }
- id: boresight_deg
  label: Boresight (deg)
  dtype: real
  default: '0'
  hide: ${ 'none' if doppler_model in ('jakes', 'von_mises', 'laplacian') and antenna in ('file', 'file_vertical') else 'all' }
- id: tx_doppler_hz
  label: Tx Doppler (Hz)
  dtype: real
  default: '10'
  hide: ${ 'none' if doppler_model in ('mobile_to_mobile', 'double_rayleigh') and doppler_unit == 'hz' else 'all' }
- id: tx_speed_kmh
  label: Tx Speed (km/h)
  dtype: real
  default: '30'
  hide: ${ 'none' if doppler_model in ('mobile_to_mobile', 'double_rayleigh') and doppler_unit == 'speed' else 'all' }
- id: tx_kappa
  label: Tx Kappa
  dtype: real
  default: '0'
  hide: ${ ('part' if tx_kappa == 0 else 'none') if doppler_model in ('mobile_to_mobile', 'double_rayleigh') else 'all' }
- id: tx_mean_deg
  label: Tx Mean Angle (deg)
  dtype: real
  default: '0'
  hide: ${ ('part' if tx_mean_deg == 0 else 'none') if doppler_model in ('mobile_to_mobile', 'double_rayleigh') else 'all' }
- id: rx_doppler_hz
  label: Rx Doppler (Hz)
  dtype: real
  default: '5'
  hide: ${ 'none' if doppler_model in ('mobile_to_mobile', 'double_rayleigh') and doppler_unit == 'hz' else 'all' }
- id: rx_speed_kmh
  label: Rx Speed (km/h)
  dtype: real
  default: '15'
  hide: ${ 'none' if doppler_model in ('mobile_to_mobile', 'double_rayleigh') and doppler_unit == 'speed' else 'all' }
- id: rx_kappa
  label: Rx Kappa
  dtype: real
  default: '0'
  hide: ${ ('part' if rx_kappa == 0 else 'none') if doppler_model in ('mobile_to_mobile', 'double_rayleigh') else 'all' }
- id: rx_mean_deg
  label: Rx Mean Angle (deg)
  dtype: real
  default: '0'
  hide: ${ ('part' if rx_mean_deg == 0 else 'none') if doppler_model in ('mobile_to_mobile', 'double_rayleigh') else 'all' }
- id: doppler
  label: Doppler
  dtype: raw
  default: fading.doppler.Jakes(10)
  hide: ${ 'none' if doppler_model == 'object' else 'all' }
- id: k_db
  label: '${ "First Path''s K (dB)\nNone: no direct ray" if k_db is None else "First Path''s K (dB)" }'
  dtype: raw
  default: None
  hide: ${ ('part' if k_db is None else 'none') if doppler_model != 'static' else 'all' }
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
  hide: ${ ('part' if los_doppler_hz is None else 'none') if doppler_model != 'static' else 'all' }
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
- id: method
  label: Method
  category: Options
  dtype: enum
  default: gaussian
  options:
  - gaussian
  - sinusoids
  option_labels:
  - Filtered noise
  - Sum of sinusoids
  hide: ${ ('part' if method == 'gaussian' else 'none') }
- id: rays
  label: Rays
  category: Options
  dtype: int
  default: '256'
  hide: ${ 'none' if method == 'sinusoids' else 'all' }
- id: passband_fraction
  label: Passband Fraction
  category: Options
  dtype: real
  default: '0.9'
  hide: ${ ('part' if passband_fraction == 0.9 else 'none') if (max_delay_s or delay_s) else 'all' }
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
  dtype: ${ (fading.grc.check('flat_fader', vars()) if 'fading' in vars() else 'raw') }
  hide: all
inputs:
- domain: stream
  dtype: ${ 'sc16' if sample_type == 'sc16' else 'complex' }
- domain: message
  id: cmd
  optional: true
  hide: ${ not cmd_port }
outputs:
- domain: stream
  dtype: ${ 'sc16' if sample_type == 'sc16' else 'complex' }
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
    fading.grc.make('flat_fader', '${id}', {
        'samp_rate': ${samp_rate},
        'doppler_model': '${doppler_model}',
        'doppler_unit': '${doppler_unit}',
        'carrier_hz': ${carrier_hz},
        'doppler_hz': ${doppler_hz},
        'speed_kmh': ${speed_kmh},
        'kappa': ${kappa},
        'spread_deg': ${spread_deg},
        'mean_deg': ${mean_deg},
        'antenna': '${antenna}',
        'pattern_file': ${pattern_file},
        'boresight_deg': ${boresight_deg},
        'tx_doppler_hz': ${tx_doppler_hz},
        'tx_speed_kmh': ${tx_speed_kmh},
        'tx_kappa': ${tx_kappa},
        'tx_mean_deg': ${tx_mean_deg},
        'rx_doppler_hz': ${rx_doppler_hz},
        'rx_speed_kmh': ${rx_speed_kmh},
        'rx_kappa': ${rx_kappa},
        'rx_mean_deg': ${rx_mean_deg},
        'doppler': (${doppler}),
        'k_db': (${k_db}),
        'path_loss_db': ${path_loss_db},
        'noise_db': (${noise_db}),
        'snr_db': (${snr_db}),
        'signal_db': ${signal_db},
        'seed': (${seed}),
        'output_gain_db': ${output_gain_db},
        'bypass': (${bypass}),
        'frequency_offset_hz': ${frequency_offset_hz},
        'delay_s': ${delay_s},
        'max_delay_s': (${max_delay_s}),
        'gains_every': (${gains_every}),
        'los_doppler_hz': (${los_doppler_hz}),
        'snr_bandwidth_hz': (${snr_bandwidth_hz}),
        'shadowing_db': ${shadowing_db},
        'shadowing_time_s': ${shadowing_time_s},
        'method': '${method}',
        'rays': ${rays},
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
  - 'fading.grc.update(self.${id}, {''carrier_hz'': ${carrier_hz}, ''doppler_hz'': ${doppler_hz}, ''speed_kmh'': ${speed_kmh}, ''tx_doppler_hz'': ${tx_doppler_hz}, ''tx_speed_kmh'': ${tx_speed_kmh}, ''rx_doppler_hz'': ${rx_doppler_hz}, ''rx_speed_kmh'': ${rx_speed_kmh}, ''doppler'': (${doppler}), ''los_doppler_hz'': (${los_doppler_hz})})'
  - 'fading.grc.update(self.${id}, {''kappa'': ${kappa}})'
  - 'fading.grc.update(self.${id}, {''spread_deg'': ${spread_deg}})'
  - 'fading.grc.update(self.${id}, {''mean_deg'': ${mean_deg}})'
  - 'fading.grc.update(self.${id}, {''pattern_file'': ${pattern_file}})'
  - 'fading.grc.update(self.${id}, {''boresight_deg'': ${boresight_deg}})'
  - 'fading.grc.update(self.${id}, {''tx_kappa'': ${tx_kappa}})'
  - 'fading.grc.update(self.${id}, {''tx_mean_deg'': ${tx_mean_deg}})'
  - 'fading.grc.update(self.${id}, {''rx_kappa'': ${rx_kappa}})'
  - 'fading.grc.update(self.${id}, {''rx_mean_deg'': ${rx_mean_deg}})'
  - 'fading.grc.update(self.${id}, {''k_db'': (${k_db})})'
  - 'fading.grc.update(self.${id}, {''path_loss_db'': ${path_loss_db}})'
  - 'fading.grc.update(self.${id}, {''noise_db'': (${noise_db})})'
  - 'fading.grc.update(self.${id}, {''snr_db'': (${snr_db})})'
  - 'fading.grc.update(self.${id}, {''signal_db'': ${signal_db}})'
  - 'fading.grc.update(self.${id}, {''seed'': (${seed})})'
  - 'fading.grc.update(self.${id}, {''output_gain_db'': ${output_gain_db}})'
  - 'fading.grc.update(self.${id}, {''bypass'': (${bypass})})'
  - 'fading.grc.update(self.${id}, {''frequency_offset_hz'': ${frequency_offset_hz}})'
  - 'fading.grc.update(self.${id}, {''delay_s'': ${delay_s}})'
  - 'fading.grc.update(self.${id}, {''max_delay_s'': (${max_delay_s})})'
  - 'fading.grc.update(self.${id}, {''gains_every'': (${gains_every})})'
  - 'fading.grc.update(self.${id}, {''snr_bandwidth_hz'': (${snr_bandwidth_hz})})'
  - 'fading.grc.update(self.${id}, {''shadowing_db'': ${shadowing_db}})'
  - 'fading.grc.update(self.${id}, {''shadowing_time_s'': ${shadowing_time_s}})'
  - 'fading.grc.update(self.${id}, {''rays'': ${rays}})'
  - 'fading.grc.update(self.${id}, {''passband_fraction'': ${passband_fraction}})'
  - 'fading.grc.update(self.${id}, {''latency'': (${latency})})'
  - 'fading.grc.update(self.${id}, {''start_sample'': (${start_sample})})'
  - 'fading.grc.update(self.${id}, {''reverse'': (${reverse})})'
  - 'fading.grc.update(self.${id}, {''move_tags'': (${move_tags})})'
  - 'fading.grc.update(self.${id}, {''follow_time'': (${follow_time})})'
  - 'fading.grc.update(self.${id}, {''threads'': ${threads}})'
documentation: |
  Multiplies the signal by one fading gain, Rayleigh or Rician, which moves every sample.

  Doppler:
  The largest shift, in Hz or from a speed and a carrier. Jakes has power from all around. Von Mises gathers it round the mean angle, measured from the direction of motion: kappa 0 is Jakes, and kappa 30 is a beam of about 10 degrees rms. Laplacian takes the rms spread instead. Mobile to mobile has a speed, kappa and mean angle for each end. Doppler object takes anything from fading.doppler, or a list with one for each path.

  Antenna pattern:
  Antenna, or an array's Tx or Rx Pattern, appears once a shape such as Laplacian is chosen for the Doppler or the angles. Set it to a pattern file, MSI Planet or CSV, to weight the power from each direction. Boresight is where the file's 0 degrees points, measured as the mean angle is. The pattern shapes the fading, and leaves the mean gain alone.

  No fading:
  Set Doppler Model to No fading: each path then has a fixed gain and no phase shift, so several paths add in phase at the band's centre, unless the profile gives Phases. A Doppler of 0 Hz is different: it freezes one random draw, which may be a deep fade.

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
  The latency is 0, so bursts need no padding. With an Added Delay, or room for one, it is 20 samples: pad each burst with zeros by that plus the delay.
file_format: 1
