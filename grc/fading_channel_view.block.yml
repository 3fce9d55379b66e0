# SPDX-License-Identifier: GPL-3.0-or-later
# Written by scripts/generate.py, from python/fading/grc.

id: fading_channel_view
label: QT GUI Channel View
category: '[Fading]'
flags:
- python
parameters:
- id: title
  label: Title
  dtype: string
  hide: ${ 'part' }
- id: input_index
  label: Input (from 0)
  dtype: int
  default: '0'
- id: output_index
  label: Output (from 0)
  dtype: int
  default: '0'
- id: gui_hint
  label: GUI Hint
  dtype: gui_hint
  hide: ${ 'part' }
inputs:
- domain: message
  id: view
outputs: []
asserts:
- ${ 0 <= input_index < 64 }
- ${ 0 <= output_index < 64 }
templates:
  imports: from gnuradio import fading
  make: |-
    fading.channel_view(${input_index}, ${output_index}, ${title})
    ${gui_hint() % ('self.' + id + '.qwidget()')}
  callbacks:
  - set_pair(${input_index}, ${output_index})
documentation: |
  Plots the true channel of a fading block as it runs. Wire that block's view port to this one; there is nothing else to set. It needs pyqtgraph, and a QT GUI flowgraph.

  Plots:
  The delay profile and the frequency response are those of the present sample. The envelope is the gain at the band's centre, up to that sample. The Doppler spectrum sums all paths, over the fades that come next. The noise is not shown.

  Antennas:
  Input and Output choose the pair, and can be changed in the window.

  Speed:
  No samples pass through the view. It reads the channel up to 20 times a second, and not at all while it is hidden, so the stream never waits for it.
file_format: 1
