# SPDX-License-Identifier: GPL-3.0-or-later
version: 1
description: A jammer drives past the receiver of a fixed link, and drowns it for a few seconds.
samp_rate: 1M
carrier_hz: 915M
nodes:
  sender: {position_m: [-300, 0, 10], tx_gain_db: 20, receives: false}
  receiver: {position_m: [0, 0, 10], rx_gain_db: 55, noise_db: -100, transmits: false}
  jammer:
    route: [[0, 20, -300, 2], [20, 20, 300, 2]]
    receives: false
links:
  - {between: [sender, receiver], profile: EPA, doppler: 1, k_db: 12}
  - {between: [jammer, receiver], path_loss: two-ray}
