# SPDX-License-Identifier: GPL-3.0-or-later
# Written by scripts/generate.py, from python/fading/grc.

id: fading_mimo_channel
label: MIMO Channel (Multipath Fading)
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
  default: lte
  options:
  - flat
  - itu
  - lte
  - nr_scalable
  - nr_clustered
  - nr_conformance
  - nr_ntn
  - gsm
  - cost207
  - tgn
  - sui
  - v2v
  - hf
  - moving
  - condition
  - custom
  - file
  - object
  option_labels:
  - Flat
  - ITU-R M.1225
  - LTE
  - 5G NR scalable
  - 5G NR clustered
  - 5G NR conformance
  - 5G non-terrestrial
  - GSM
  - COST 207
  - Wi-Fi TGn
  - SUI fixed wireless
  - Vehicle to vehicle
  - HF Watterson
  - 3GPP conditions with moving paths
  - 3GPP condition by name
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
- id: profile_nr_clustered
  label: Profile
  dtype: enum
  default: CDL-A
  options:
  - CDL-A
  - CDL-B
  - CDL-C
  - CDL-D
  - CDL-E
  option_labels:
  - CDL-A
  - CDL-B
  - CDL-C
  - CDL-D
  - CDL-E
  hide: ${ 'none' if profile_family == 'nr_clustered' else 'all' }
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
- id: profile_sui
  label: Profile
  dtype: enum
  default: SUI-3
  options:
  - SUI-1
  - SUI-2
  - SUI-3
  - SUI-4
  - SUI-5
  - SUI-6
  option_labels:
  - SUI-1
  - SUI-2
  - SUI-3
  - SUI-4
  - SUI-5
  - SUI-6
  hide: ${ 'none' if profile_family == 'sui' else 'all' }
- id: profile_v2v
  label: Profile
  dtype: enum
  default: Highway-LOS
  options:
  - Rural-LOS
  - Urban-Approaching-LOS
  - Urban-Crossing-NLOS
  - Highway-LOS
  - Highway-NLOS
  option_labels:
  - Rural-LOS
  - Urban-Approaching-LOS
  - Urban-Crossing-NLOS
  - Highway-LOS
  - Highway-NLOS
  hide: ${ 'none' if profile_family == 'v2v' else 'all' }
- id: profile_hf
  label: Profile
  dtype: enum
  default: Mid-Moderate
  options:
  - Low-Quiet
  - Low-Moderate
  - Low-Disturbed
  - Mid-Quiet
  - Mid-Moderate
  - Mid-Disturbed
  - Mid-Disturbed-NVIS
  - High-Quiet
  - High-Moderate
  - High-Disturbed
  - CCIR-Good
  - CCIR-Moderate
  - CCIR-Poor
  - CCIR-Flutter
  option_labels:
  - Low-Quiet
  - Low-Moderate
  - Low-Disturbed
  - Mid-Quiet
  - Mid-Moderate
  - Mid-Disturbed
  - Mid-Disturbed-NVIS
  - High-Quiet
  - High-Moderate
  - High-Disturbed
  - CCIR-Good
  - CCIR-Moderate
  - CCIR-Poor
  - CCIR-Flutter
  hide: ${ 'none' if profile_family == 'hf' else 'all' }
- id: profile_moving
  label: Profile
  dtype: enum
  default: HST-SFN
  options:
  - birth-death
  - moving-path
  - HST-SFN
  - HST-DPS
  option_labels:
  - birth-death
  - moving-path
  - HST-SFN
  - HST-DPS
  hide: ${ 'none' if profile_family == 'moving' else 'all' }
- id: condition
  label: Condition
  dtype: string
  default: TDLA30-10
  hide: ${ 'none' if profile_family == 'condition' else 'all' }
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
- id: doppler_model
  label: Doppler Model
  dtype: enum
  default: profile
  options:
  - profile
  - jakes
  - von_mises
  - laplacian
  - mobile_to_mobile
  - double_rayleigh
  - static
  - object
  option_labels:
  - Profile's, else Jakes
  - Jakes
  - Von Mises
  - Laplacian
  - Mobile to mobile
  - Double Rayleigh
  - No fading
  - Doppler object
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) else 'all' }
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
  hide: ${ 'part' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('profile', 'jakes', 'von_mises', 'laplacian', 'mobile_to_mobile', 'double_rayleigh') else 'all' }
- id: carrier_hz
  label: Carrier (Hz)
  dtype: real
  default: 2.4e9
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('profile', 'jakes', 'von_mises', 'laplacian', 'mobile_to_mobile', 'double_rayleigh') and doppler_unit == 'speed' else 'all' }
- id: doppler_hz
  label: Doppler (Hz)
  dtype: real
  default: '10'
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('profile', 'jakes', 'von_mises', 'laplacian') and doppler_unit == 'hz' else 'all' }
- id: speed_kmh
  label: Speed (km/h)
  dtype: real
  default: '30'
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('profile', 'jakes', 'von_mises', 'laplacian') and doppler_unit == 'speed' else 'all' }
- id: kappa
  label: Kappa
  dtype: real
  default: '3'
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model == 'von_mises' else 'all' }
- id: spread_deg
  label: Angle Spread (deg)
  dtype: real
  default: '35'
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model == 'laplacian' else 'all' }
- id: mean_deg
  label: Mean Angle (deg)
  dtype: real
  default: '45'
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('von_mises', 'laplacian') else 'all' }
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
  hide: ${ 'part' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('jakes', 'von_mises', 'laplacian') else 'all' }
- id: pattern_file
  label: Pattern File
  dtype: file_open
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('jakes', 'von_mises', 'laplacian') and antenna in ('file', 'file_vertical') else 'all' }
- id: boresight_deg
  label: Boresight (deg)
  dtype: real
  default: '0'
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('jakes', 'von_mises', 'laplacian') and antenna in ('file', 'file_vertical') else 'all' }
- id: tx_doppler_hz
  label: Tx Doppler (Hz)
  dtype: real
  default: '10'
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('mobile_to_mobile', 'double_rayleigh') and doppler_unit == 'hz' else 'all' }
- id: tx_speed_kmh
  label: Tx Speed (km/h)
  dtype: real
  default: '30'
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('mobile_to_mobile', 'double_rayleigh') and doppler_unit == 'speed' else 'all' }
- id: tx_kappa
  label: Tx Kappa
  dtype: real
  default: '0'
  hide: ${ ('part' if tx_kappa == 0 else 'none') if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('mobile_to_mobile', 'double_rayleigh') else 'all' }
- id: tx_mean_deg
  label: Tx Mean Angle (deg)
  dtype: real
  default: '0'
  hide: ${ ('part' if tx_mean_deg == 0 else 'none') if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('mobile_to_mobile', 'double_rayleigh') else 'all' }
- id: rx_doppler_hz
  label: Rx Doppler (Hz)
  dtype: real
  default: '5'
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('mobile_to_mobile', 'double_rayleigh') and doppler_unit == 'hz' else 'all' }
- id: rx_speed_kmh
  label: Rx Speed (km/h)
  dtype: real
  default: '15'
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('mobile_to_mobile', 'double_rayleigh') and doppler_unit == 'speed' else 'all' }
- id: rx_kappa
  label: Rx Kappa
  dtype: real
  default: '0'
  hide: ${ ('part' if rx_kappa == 0 else 'none') if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('mobile_to_mobile', 'double_rayleigh') else 'all' }
- id: rx_mean_deg
  label: Rx Mean Angle (deg)
  dtype: real
  default: '0'
  hide: ${ ('part' if rx_mean_deg == 0 else 'none') if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model in ('mobile_to_mobile', 'double_rayleigh') else 'all' }
- id: doppler
  label: Doppler
  dtype: raw
  default: fading.doppler.Jakes(10)
  hide: ${ 'none' if not (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) and doppler_model == 'object' else 'all' }
- id: scaled_doppler_hz
  label: '${ "Doppler (Hz)\nNone: the profile''s own" if scaled_doppler_hz is None else ''Doppler (Hz)'' }'
  dtype: raw
  default: None
  hide: ${ ('part' if scaled_doppler_hz is None else 'none') if (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False) else 'all' }
- id: k_db
  label: '${ "First Path''s K (dB)\nNone: the profile''s own" if k_db is None else "First Path''s K (dB)" }'
  dtype: raw
  default: None
  hide: ${ ('part' if k_db is None else 'none') if (doppler_model != 'static' or (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False)) else 'all' }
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
- id: num_tx
  label: Tx Antennas
  category: Antennas
  dtype: int
  default: '2'
- id: num_rx
  label: Rx Antennas
  category: Antennas
  dtype: int
  default: '2'
- id: correlation_model
  label: Correlation
  category: Antennas
  dtype: enum
  default: none
  options:
  - none
  - 3gpp
  - geometry
  - matrix
  - full
  option_labels:
  - None
  - 3GPP level
  - Linear arrays
  - Matrices or Arrays
  - Full matrix of vec(H)
  hide: ${ 'none' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) else 'all' }
- id: correlation_level
  label: 3GPP Level
  category: Antennas
  dtype: enum
  default: medium
  options:
  - low
  - medium
  - medium-A
  - high
  - xp-medium
  - xp-high
  option_labels:
  - Low
  - Medium
  - Medium-A
  - High
  - Cross-polarised medium
  - Cross-polarised high
  hide: ${ 'none' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == '3gpp' else 'all' }
- id: uplink
  label: Uplink
  category: Antennas
  dtype: bool
  default: 'False'
  hide: ${ ('part' if uplink == False else 'none') if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == '3gpp' else 'all' }
- id: correlation
  label: Full Matrix
  category: Antennas
  dtype: raw
  default: '[[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]'
  hide: ${ 'none' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'full' else 'all' }
- id: tx_spacing
  label: "Tx Spacing (\u03BB)"
  category: Antennas
  dtype: real
  default: '0.5'
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' else 'all' }
- id: tx_angles_model
  label: Tx Angles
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
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' else 'all' }
- id: tx_angles_mean_range_deg
  label: Tx Mean Range (deg)
  category: Antennas
  dtype: raw
  default: -60, 60
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and tx_angles_model == 'random' else 'all' }
- id: tx_angles_spread_deg
  label: Tx Spread (deg)
  category: Antennas
  dtype: raw
  default: '10'
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and tx_angles_model in ('laplacian', 'gaussian', 'von_mises', 'random') else 'all' }
- id: tx_angles_half_width_deg
  label: Tx Half Width (deg)
  category: Antennas
  dtype: real
  default: '180'
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and tx_angles_model == 'uniform' else 'all' }
- id: tx_angles_mean_deg
  label: Tx Mean Angle (deg)
  category: Antennas
  dtype: real
  default: '0'
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and tx_angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') else 'all' }
- id: tx_angles_antenna
  label: Tx Pattern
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
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and tx_angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') else 'all' }
- id: tx_angles_pattern_file
  label: Tx Pattern File
  category: Antennas
  dtype: file_open
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and tx_angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') and tx_angles_antenna in ('file', 'file_vertical') else 'all' }
- id: tx_angles_boresight_deg
  label: Tx Boresight (deg)
  category: Antennas
  dtype: real
  default: '0'
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and tx_angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') and tx_angles_antenna in ('file', 'file_vertical') else 'all' }
- id: tx_angles
  label: Tx Object
  category: Antennas
  dtype: raw
  default: fading.angles.Laplacian(10, 30)
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and tx_angles_model == 'object' else 'all' }
- id: rx_spacing
  label: "Rx Spacing (\u03BB)"
  category: Antennas
  dtype: real
  default: '0.5'
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' else 'all' }
- id: rx_angles_model
  label: Rx Angles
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
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' else 'all' }
- id: rx_angles_mean_range_deg
  label: Rx Mean Range (deg)
  category: Antennas
  dtype: raw
  default: -60, 60
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and rx_angles_model == 'random' else 'all' }
- id: rx_angles_spread_deg
  label: Rx Spread (deg)
  category: Antennas
  dtype: raw
  default: '10'
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and rx_angles_model in ('laplacian', 'gaussian', 'von_mises', 'random') else 'all' }
- id: rx_angles_half_width_deg
  label: Rx Half Width (deg)
  category: Antennas
  dtype: real
  default: '180'
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and rx_angles_model == 'uniform' else 'all' }
- id: rx_angles_mean_deg
  label: Rx Mean Angle (deg)
  category: Antennas
  dtype: real
  default: '0'
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and rx_angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') else 'all' }
- id: rx_angles_antenna
  label: Rx Pattern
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
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and rx_angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') else 'all' }
- id: rx_angles_pattern_file
  label: Rx Pattern File
  category: Antennas
  dtype: file_open
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and rx_angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') and rx_angles_antenna in ('file', 'file_vertical') else 'all' }
- id: rx_angles_boresight_deg
  label: Rx Boresight (deg)
  category: Antennas
  dtype: real
  default: '0'
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and rx_angles_model in ('laplacian', 'gaussian', 'von_mises', 'uniform') and rx_angles_antenna in ('file', 'file_vertical') else 'all' }
- id: rx_angles
  label: Rx Object
  category: Antennas
  dtype: raw
  default: fading.angles.Laplacian(10, 30)
  hide: ${ 'part' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'geometry' and rx_angles_model == 'object' else 'all' }
- id: tx
  label: Tx Matrix
  category: Antennas
  dtype: raw
  default: '[[1, 0.3], [0.3, 1]]'
  hide: ${ 'none' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'matrix' else 'all' }
- id: rx
  label: Rx Matrix
  category: Antennas
  dtype: raw
  default: '[[1, 0.9], [0.9, 1]]'
  hide: ${ 'none' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model == 'matrix' else 'all' }
- id: tx_los_deg
  label: '${ ''Tx Direct Ray (deg)\nNone: the mean angle'' if tx_los_deg is None else ''Tx Direct Ray (deg)'' }'
  category: Antennas
  dtype: raw
  default: None
  hide: ${ ('part' if tx_los_deg is None else 'none') if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model in ('geometry', 'matrix') else 'all' }
- id: rx_los_deg
  label: '${ ''Rx Direct Ray (deg)\nNone: the mean angle'' if rx_los_deg is None else ''Rx Direct Ray (deg)'' }'
  category: Antennas
  dtype: raw
  default: None
  hide: ${ ('part' if rx_los_deg is None else 'none') if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and correlation_model in ('geometry', 'matrix') else 'all' }
- id: los_matrix
  label: '${ "Static Matrix\nNone: as the ends say\nOr ''identity'', ''3gpp''" if los_matrix is None else ''Static Matrix'' }'
  category: Antennas
  dtype: raw
  default: None
  hide: ${ ('part' if los_matrix is None else 'none') if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) else 'all' }
- id: tx_panel
  label: Tx Panel
  category: Antennas
  dtype: enum
  default: sector_cross
  options:
  - sector_cross
  - sector_vertical
  - isotropic_dual
  - isotropic_cross
  - isotropic_vertical
  - object
  option_labels:
  - "38.901 sectors, \xB145"
  - 38.901 sectors, vertical
  - Isotropic, 0 and 90
  - "Isotropic, \xB145"
  - Isotropic, vertical
  - Panel object
  hide: ${ 'none' if (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) else 'all' }
- id: tx_panel_rows
  label: Tx Rows
  category: Antennas
  dtype: int
  default: '1'
  hide: ${ 'part' if (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and tx_panel != 'object' else 'all' }
- id: tx_panel_spacing
  label: "Tx Spacing V, H (\u03BB)"
  category: Antennas
  dtype: raw
  default: 0.5, 0.5
  hide: ${ 'part' if (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and tx_panel != 'object' else 'all' }
- id: tx_panel_orientation_deg
  label: Tx Bearing, Tilt, Slant
  category: Antennas
  dtype: raw
  default: 0, 0, 0
  hide: ${ 'part' if (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and tx_panel != 'object' else 'all' }
- id: tx_panel_travel_deg
  label: Tx Travel Az, Zen (deg)
  category: Antennas
  dtype: raw
  default: 0, 90
  hide: ${ 'part' if (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and tx_panel != 'object' else 'all' }
- id: tx_panel_object
  label: Tx Object
  category: Antennas
  dtype: raw
  default: fading.spatial.Panel(1, 2)
  hide: ${ 'none' if (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and tx_panel == 'object' else 'all' }
- id: rx_panel
  label: Rx Panel
  category: Antennas
  dtype: enum
  default: isotropic_dual
  options:
  - sector_cross
  - sector_vertical
  - isotropic_dual
  - isotropic_cross
  - isotropic_vertical
  - object
  option_labels:
  - "38.901 sectors, \xB145"
  - 38.901 sectors, vertical
  - Isotropic, 0 and 90
  - "Isotropic, \xB145"
  - Isotropic, vertical
  - Panel object
  hide: ${ 'none' if (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) else 'all' }
- id: rx_panel_rows
  label: Rx Rows
  category: Antennas
  dtype: int
  default: '1'
  hide: ${ 'part' if (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and rx_panel != 'object' else 'all' }
- id: rx_panel_spacing
  label: "Rx Spacing V, H (\u03BB)"
  category: Antennas
  dtype: raw
  default: 0.5, 0.5
  hide: ${ 'part' if (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and rx_panel != 'object' else 'all' }
- id: rx_panel_orientation_deg
  label: Rx Bearing, Tilt, Slant
  category: Antennas
  dtype: raw
  default: 0, 0, 0
  hide: ${ 'part' if (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and rx_panel != 'object' else 'all' }
- id: rx_panel_travel_deg
  label: Rx Travel Az, Zen (deg)
  category: Antennas
  dtype: raw
  default: 0, 90
  hide: ${ 'part' if (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and rx_panel != 'object' else 'all' }
- id: rx_panel_object
  label: Rx Object
  category: Antennas
  dtype: raw
  default: fading.spatial.Panel(1, 2)
  hide: ${ 'none' if (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and rx_panel == 'object' else 'all' }
- id: antenna_gain
  label: Keep Antenna Gain
  category: Antennas
  dtype: bool
  default: 'False'
  hide: ${ ('part' if antenna_gain == False else 'none') if (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) else 'all' }
- id: other_profiles
  label: '${ ''Other Profiles\nNone: none'' if other_profiles is None else ''Other Profiles'' }'
  category: Live
  dtype: raw
  default: None
  hide: ${ ('part' if other_profiles is None else 'none') }
- id: playing_profile
  label: Playing Profile
  category: Live
  dtype: raw
  default: '0'
  hide: ${ ('part' if playing_profile == 0 else 'none') }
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
  hide: ${ ('part' if los_doppler_hz is None else 'none') if (doppler_model != 'static' or (fading.grc.fixes_doppler(vars()) if 'fading' in vars() else False)) else 'all' }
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
  hide: ${ 'none' if not (fading.grc.has_clusters(vars()) if 'fading' in vars() else False) and method == 'sinusoids' else 'all' }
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
  dtype: ${ (fading.grc.check('mimo_channel', vars()) if 'fading' in vars() else 'raw') }
  hide: all
inputs:
- domain: stream
  dtype: ${ 'sc16' if sample_type == 'sc16' else 'complex' }
  multiplicity: ${ min(num_rx if reverse else num_tx, 64) }
- domain: message
  id: cmd
  optional: true
  hide: ${ not cmd_port }
outputs:
- domain: stream
  dtype: ${ 'sc16' if sample_type == 'sc16' else 'complex' }
  multiplicity: ${ min(num_tx if reverse else num_rx, 64) }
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
    fading.grc.make('mimo_channel', '${id}', {
        'samp_rate': ${samp_rate},
        'profile_family': '${profile_family}',
        'profile_itu': '${profile_itu}',
        'profile_lte': '${profile_lte}',
        'profile_nr_scalable': '${profile_nr_scalable}',
        'profile_nr_clustered': '${profile_nr_clustered}',
        'profile_nr_conformance': '${profile_nr_conformance}',
        'profile_nr_ntn': '${profile_nr_ntn}',
        'profile_gsm': '${profile_gsm}',
        'profile_cost207': '${profile_cost207}',
        'profile_tgn': '${profile_tgn}',
        'profile_sui': '${profile_sui}',
        'profile_v2v': '${profile_v2v}',
        'profile_hf': '${profile_hf}',
        'profile_moving': '${profile_moving}',
        'condition': ${condition},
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
        'scaled_doppler_hz': (${scaled_doppler_hz}),
        'k_db': (${k_db}),
        'path_loss_db': ${path_loss_db},
        'noise_db': (${noise_db}),
        'snr_db': (${snr_db}),
        'signal_db': ${signal_db},
        'seed': (${seed}),
        'num_tx': ${num_tx},
        'num_rx': ${num_rx},
        'correlation_model': '${correlation_model}',
        'correlation_level': '${correlation_level}',
        'uplink': (${uplink}),
        'correlation': (${correlation}),
        'tx_spacing': ${tx_spacing},
        'tx_angles_model': '${tx_angles_model}',
        'tx_angles_mean_range_deg': (${tx_angles_mean_range_deg}),
        'tx_angles_spread_deg': (${tx_angles_spread_deg}),
        'tx_angles_half_width_deg': ${tx_angles_half_width_deg},
        'tx_angles_mean_deg': ${tx_angles_mean_deg},
        'tx_angles_antenna': '${tx_angles_antenna}',
        'tx_angles_pattern_file': ${tx_angles_pattern_file},
        'tx_angles_boresight_deg': ${tx_angles_boresight_deg},
        'tx_angles': (${tx_angles}),
        'rx_spacing': ${rx_spacing},
        'rx_angles_model': '${rx_angles_model}',
        'rx_angles_mean_range_deg': (${rx_angles_mean_range_deg}),
        'rx_angles_spread_deg': (${rx_angles_spread_deg}),
        'rx_angles_half_width_deg': ${rx_angles_half_width_deg},
        'rx_angles_mean_deg': ${rx_angles_mean_deg},
        'rx_angles_antenna': '${rx_angles_antenna}',
        'rx_angles_pattern_file': ${rx_angles_pattern_file},
        'rx_angles_boresight_deg': ${rx_angles_boresight_deg},
        'rx_angles': (${rx_angles}),
        'tx': (${tx}),
        'rx': (${rx}),
        'tx_los_deg': (${tx_los_deg}),
        'rx_los_deg': (${rx_los_deg}),
        'los_matrix': (${los_matrix}),
        'tx_panel': '${tx_panel}',
        'tx_panel_rows': ${tx_panel_rows},
        'tx_panel_spacing': (${tx_panel_spacing}),
        'tx_panel_orientation_deg': (${tx_panel_orientation_deg}),
        'tx_panel_travel_deg': (${tx_panel_travel_deg}),
        'tx_panel_object': (${tx_panel_object}),
        'rx_panel': '${rx_panel}',
        'rx_panel_rows': ${rx_panel_rows},
        'rx_panel_spacing': (${rx_panel_spacing}),
        'rx_panel_orientation_deg': (${rx_panel_orientation_deg}),
        'rx_panel_travel_deg': (${rx_panel_travel_deg}),
        'rx_panel_object': (${rx_panel_object}),
        'antenna_gain': (${antenna_gain}),
        'other_profiles': (${other_profiles}),
        'playing_profile': (${playing_profile}),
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
  - 'fading.grc.update(self.${id}, {''condition'': ${condition}})'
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
  - 'fading.grc.update(self.${id}, {''carrier_hz'': ${carrier_hz}, ''doppler_hz'': ${doppler_hz}, ''speed_kmh'': ${speed_kmh}, ''tx_doppler_hz'': ${tx_doppler_hz}, ''tx_speed_kmh'': ${tx_speed_kmh}, ''rx_doppler_hz'': ${rx_doppler_hz}, ''rx_speed_kmh'': ${rx_speed_kmh}, ''doppler'': (${doppler}), ''scaled_doppler_hz'': (${scaled_doppler_hz}), ''los_doppler_hz'': (${los_doppler_hz})})'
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
  - 'fading.grc.update(self.${id}, {''num_tx'': ${num_tx}})'
  - 'fading.grc.update(self.${id}, {''num_rx'': ${num_rx}})'
  - 'fading.grc.update(self.${id}, {''uplink'': (${uplink})})'
  - 'fading.grc.update(self.${id}, {''correlation'': (${correlation})})'
  - 'fading.grc.update(self.${id}, {''tx_spacing'': ${tx_spacing}})'
  - 'fading.grc.update(self.${id}, {''tx_angles_mean_range_deg'': (${tx_angles_mean_range_deg})})'
  - 'fading.grc.update(self.${id}, {''tx_angles_spread_deg'': (${tx_angles_spread_deg})})'
  - 'fading.grc.update(self.${id}, {''tx_angles_half_width_deg'': ${tx_angles_half_width_deg}})'
  - 'fading.grc.update(self.${id}, {''tx_angles_mean_deg'': ${tx_angles_mean_deg}})'
  - 'fading.grc.update(self.${id}, {''tx_angles_pattern_file'': ${tx_angles_pattern_file}})'
  - 'fading.grc.update(self.${id}, {''tx_angles_boresight_deg'': ${tx_angles_boresight_deg}})'
  - 'fading.grc.update(self.${id}, {''tx_angles'': (${tx_angles})})'
  - 'fading.grc.update(self.${id}, {''rx_spacing'': ${rx_spacing}})'
  - 'fading.grc.update(self.${id}, {''rx_angles_mean_range_deg'': (${rx_angles_mean_range_deg})})'
  - 'fading.grc.update(self.${id}, {''rx_angles_spread_deg'': (${rx_angles_spread_deg})})'
  - 'fading.grc.update(self.${id}, {''rx_angles_half_width_deg'': ${rx_angles_half_width_deg}})'
  - 'fading.grc.update(self.${id}, {''rx_angles_mean_deg'': ${rx_angles_mean_deg}})'
  - 'fading.grc.update(self.${id}, {''rx_angles_pattern_file'': ${rx_angles_pattern_file}})'
  - 'fading.grc.update(self.${id}, {''rx_angles_boresight_deg'': ${rx_angles_boresight_deg}})'
  - 'fading.grc.update(self.${id}, {''rx_angles'': (${rx_angles})})'
  - 'fading.grc.update(self.${id}, {''tx'': (${tx})})'
  - 'fading.grc.update(self.${id}, {''rx'': (${rx})})'
  - 'fading.grc.update(self.${id}, {''tx_los_deg'': (${tx_los_deg})})'
  - 'fading.grc.update(self.${id}, {''rx_los_deg'': (${rx_los_deg})})'
  - 'fading.grc.update(self.${id}, {''los_matrix'': (${los_matrix})})'
  - 'fading.grc.update(self.${id}, {''tx_panel_rows'': ${tx_panel_rows}})'
  - 'fading.grc.update(self.${id}, {''tx_panel_spacing'': (${tx_panel_spacing})})'
  - 'fading.grc.update(self.${id}, {''tx_panel_orientation_deg'': (${tx_panel_orientation_deg})})'
  - 'fading.grc.update(self.${id}, {''tx_panel_travel_deg'': (${tx_panel_travel_deg})})'
  - 'fading.grc.update(self.${id}, {''tx_panel_object'': (${tx_panel_object})})'
  - 'fading.grc.update(self.${id}, {''rx_panel_rows'': ${rx_panel_rows}})'
  - 'fading.grc.update(self.${id}, {''rx_panel_spacing'': (${rx_panel_spacing})})'
  - 'fading.grc.update(self.${id}, {''rx_panel_orientation_deg'': (${rx_panel_orientation_deg})})'
  - 'fading.grc.update(self.${id}, {''rx_panel_travel_deg'': (${rx_panel_travel_deg})})'
  - 'fading.grc.update(self.${id}, {''rx_panel_object'': (${rx_panel_object})})'
  - 'fading.grc.update(self.${id}, {''antenna_gain'': (${antenna_gain})})'
  - 'fading.grc.update(self.${id}, {''other_profiles'': (${other_profiles})})'
  - 'fading.grc.update(self.${id}, {''playing_profile'': (${playing_profile})})'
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
  A multipath fading channel with up to 64 antennas at each end. The antennas correlate as set on the Antennas tab, and each pair of them sees the chosen profile.

  Antennas:
  There is an input for each transmit antenna and an output for each receive antenna, or the other way round with Reverse Link. Each pair has unit mean power, so an output holds the sum of the inputs' powers. Correlation is a 3GPP level; or linear arrays, with spacings in wavelengths and angles from broadside; or, for each end, a matrix, a list with one for each path, or a fading.spatial.Array; or the full matrix of all pairs. Static Matrix is H for static paths and direct rays. Without it or arrays, each output of a static channel is the sum of the inputs.

  Clusters and panels:
  A clustered profile, such as CDL-C, has a panel at each end in place of a correlation. Tx is the base station, also with Reverse Link. A panel's columns are its antennas over its rows and polarisations. It faces +x until it is turned, and arrivals come mostly from 180 degrees. The Doppler moves Rx along its direction of travel; Mobile to mobile moves both ends. The mean gain over all pairs is 1, unless Keep Antenna Gain is set.

  Profile:
  Pick a family, then a name; "gr_fading profiles NAME" prints the table. Custom lists may be typed as 0, 1e-6 or [0, 1e-6] or as one value. A file is YAML, or a table with a header such as "delay_ns, power_db"; a relative name counts from the flowgraph's directory. HF, SUI and vehicle-to-vehicle profiles fix their own Doppler, so they have no Doppler Model; a value in Doppler (Hz) scales it. A 3GPP condition by name, such as EVA70 or TDLA30-10 Low, gives the profile, the Doppler and any correlation at once.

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
  One sample comes out for each that goes in. The latency is 0 if every delay is a whole number of samples, else 20 samples at the default Passband Fraction (the part of the band in which delays are exact). An Added Delay, or room for one, adds 20 more. Pad each burst with zeros by the latency plus the longest delay, or its end stays in the block. Tags keep their offsets unless Delay Tags by Latency is set.
file_format: 1
