# SPDX-License-Identifier: GPL-3.0-or-later
version: 1
description: A car drives at 90 km/h from one urban cell to the next, 600 m on, in 20 s.
samp_rate: 1.92M
carrier_hz: 2.1G
nodes:
  # With samples of unit power, the gains stand for 43 and 23 dBm. What is received is then in
  # dBm plus 60, and the noise is -104 dBm.
  west: {position_m: [0, 0, 25], tx_gain_db: 43, rx_gain_db: 60, noise_db: -104}
  east: {position_m: [600, 0, 25], tx_gain_db: 43, rx_gain_db: 60, noise_db: -104}
  car:
    route: [[0, 50, 40, 1.5], [20, 550, 40, 1.5]]
    tx_gain_db: 23
    rx_gain_db: 60
    noise_db: -104
every_link: {profile: EVA, path_loss: uma-nlos, direction: independent}
links:
  - {between: [west, car]}
  - {between: [east, car]}
