# SPDX-License-Identifier: GPL-3.0-or-later
# Written by scripts/generate.py, from python/fading/grc.

id: fading_network
label: Network
category: '[Fading]'
flags:
- python
parameters:
- id: samp_rate
  label: '${ "Sample Rate (Hz)\nNone: the network''s own" if samp_rate is None else ''Sample Rate (Hz)'' }'
  dtype: raw
  default: samp_rate
  hide: ${ ('part' if samp_rate is None else 'none') }
- id: network
  label: Network
  dtype: enum
  default: jammer
  options:
  - file
  - handover
  - jammer
  - mesh
  option_labels:
  - File (YAML)
  - handover
  - jammer
  - mesh
- id: network_file
  label: File
  dtype: file_open
  hide: ${ 'none' if network == 'file' else 'all' }
- id: receivers
  label: '${ ''Receivers\nNone: all'' if receivers is None else ''Receivers'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if receivers is None else 'none') }
- id: seed
  label: '${ "Seed\nNone: the network''s own" if seed is None else ''Seed'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if seed is None else 'none') }
- id: cmd_port
  label: Command Port
  category: Live
  dtype: bool
  default: 'False'
  hide: ${ 'part' }
- id: latency
  label: '${ "Latency (samples)\nNone: the network''s own" if latency is None else ''Latency (samples)'' }'
  category: Options
  dtype: raw
  default: None
  hide: ${ ('part' if latency is None else 'none') }
- id: start_sample
  label: '${ "Start Sample\nNone: the network''s own" if start_sample is None else ''Start Sample'' }'
  category: Options
  dtype: raw
  default: None
  hide: ${ ('part' if start_sample is None else 'none') }
- id: threads
  label: '${ "Threads\nNone: the network''s own" if threads is None else ''Threads'' }'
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
- id: check
  label: Settings
  dtype: ${ (fading.grc.check('network', vars()) if 'fading' in vars() else 'raw') }
  hide: all
inputs:
- domain: stream
  dtype: complex
  multiplicity: ${ (fading.grc.ports('network', vars()) if 'fading' in vars() else (1, 1))[0] }
  hide: ${ (fading.grc.name_ports('network', vars()) if 'fading' in vars() else False) }
- domain: message
  id: cmd
  optional: true
  hide: ${ not cmd_port }
outputs:
- domain: stream
  dtype: complex
  multiplicity: ${ (fading.grc.ports('network', vars()) if 'fading' in vars() else (1, 1))[1] }
  hide: ${ (fading.grc.name_ports('network', vars()) if 'fading' in vars() else False) }
templates:
  imports: from gnuradio import fading
  make: |-
    fading.grc.make('network', '${id}', {
        'samp_rate': (${samp_rate}),
        'network': '${network}',
        'network_file': ${network_file},
        'receivers': (${receivers}),
        'seed': (${seed}),
        'latency': (${latency}),
        'start_sample': (${start_sample}),
        'threads': (${threads}),
        'move_tags': (${move_tags}),
    })
  callbacks:
  - 'fading.grc.update(self.${id}, {''samp_rate'': (${samp_rate})})'
  - 'fading.grc.update(self.${id}, {''network_file'': ${network_file}})'
  - 'fading.grc.update(self.${id}, {''receivers'': (${receivers})})'
  - 'fading.grc.update(self.${id}, {''seed'': (${seed})})'
  - 'fading.grc.update(self.${id}, {''latency'': (${latency})})'
  - 'fading.grc.update(self.${id}, {''start_sample'': (${start_sample})})'
  - 'fading.grc.update(self.${id}, {''threads'': (${threads})})'
  - 'fading.grc.update(self.${id}, {''move_tags'': (${move_tags})})'
documentation: |
  Runs many radios, from a shipped network or a YAML file. Each receiver gets the sum of its links, then its noise, then its gain. Places and routes give each link its path loss, delay and Doppler. `gr_fading network FILE` checks a file, and draws its map.

  Ports:
  There is an input for each antenna of a node that transmits, and an output for each antenna of a node that receives, in the file's order. Feed a silent node from a Null Source, which costs almost nothing. Every input must keep flowing, so pad bursts with zeros. A flowgraph may have no loop, so nothing may be wired from an output back to an input.

  Settings:
  A value typed here replaces the network's own. Receivers takes a list of names, such as ['car'], and runs only those: they get the same samples, so other blocks or machines can run the rest. A relative file name counts from the flowgraph's directory.

  Commands:
  The cmd port, and stream tags with the key fading_cmd, take a dict such as {'from': 'west', 'to': 'car', 'path_loss_db': 20.0}. With 'between': ('west', 'car') it changes both directions, and {'node': 'car', 'noise_db': -90.0} sets a receiver's noise.

  Latency:
  Every link has the same latency, which is 40 samples unless the network says.

  Shipped networks:
  handover: A car drives at 90 km/h from one urban cell to the next, 600 m on, in 20 s.
  jammer: A jammer drives past the receiver of a fixed link, and drowns it for a few seconds.
  mesh: Eight radios in a full mesh across a field, three of them carried at a walk.
file_format: 1
