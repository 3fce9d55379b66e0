# SPDX-License-Identifier: GPL-3.0-or-later
version: 1
description: Eight radios in a full mesh across a field, three of them carried at a walk.
samp_rate: 2M
carrier_hz: 868M
nodes:
  n1: {position_m: [0, 0, 2], rx_gain_db: 70, noise_db: -115}
  n2: {position_m: [120, -20, 2], rx_gain_db: 70, noise_db: -115}
  n3: {position_m: [230, 30, 2], rx_gain_db: 70, noise_db: -115}
  n4: {position_m: [190, 150, 2], rx_gain_db: 70, noise_db: -115}
  n5: {position_m: [20, 140, 2], rx_gain_db: 70, noise_db: -115}
  n6: {route: [[0, 40, 40, 1.5], [60, 120, 60, 1.5]], rx_gain_db: 70, noise_db: -115}
  n7: {route: [[0, 200, 70, 1.5], [30, 165, 45, 1.5], [60, 130, 20, 1.5]], rx_gain_db: 70, noise_db: -115}
  n8: {route: [[0, 70, 160, 1.5], [60, 140, 110, 1.5]], rx_gain_db: 70, noise_db: -115}
every_link:
  profile: EPA
  doppler: 4
  k_db: 3
  path_loss: {model: log_distance, exponent: 3, loss_db: 31.2}
  shadowing_db: 4
  shadowing_distance_m: 20
