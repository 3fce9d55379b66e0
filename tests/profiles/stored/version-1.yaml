version: 1
name: custom
normalize: false
delays_ns: [0, 310, 1090]
powers_db: [0.0, -1.5, -10.0]
k_db: [6.0, null, null]
los_doppler_ratio: [0.7, 0.0, 0.0]
doppler:
- {model: jakes, doppler_hz: 70.0}
- {model: half_bathtub, edge_hz: -30.0}
- {model: static, shift_hz: 5.0}
tx_angles:
- {model: laplacian, spread_deg: 5.0, mean_deg: 20.0}
- {model: laplacian, spread_deg: 5.0, mean_deg: 20.0}
- {model: laplacian, spread_deg: 5.0, mean_deg: 20.0}
rx_angles:
- model: tabulated
  angles_deg: [0.0, 120.0, 240.0]
  power_db: [0.0, -10.0, -20.0]
- model: tabulated
  angles_deg: [0.0, 120.0, 240.0]
  power_db: [0.0, -10.0, -20.0]
- model: tabulated
  angles_deg: [0.0, 120.0, 240.0]
  power_db: [0.0, -10.0, -20.0]
