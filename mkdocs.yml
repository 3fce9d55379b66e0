# The manual as a site. scripts/docs builds it.
site_name: gr-fading
site_dir: build/site
use_directory_urls: false
hooks: [scripts/site_hooks.py]

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, search.highlight]

markdown_extensions:
  - toc: {permalink: true}
  - pymdownx.highlight:
      extend_pygments_lang: [{name: csv, lang: text}]
  - pymdownx.superfences

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - getting-started.md
  - install.md
  - Guide by task:
      - guide/bit-error-rate.md
      - guide/conformance.md
      - guide/hf-modem.md
      - guide/own-channel.md
      - guide/beamforming.md
      - guide/ray-traced-drive.md
      - guide/mesh.md
      - guide/handover.md
      - guide/two-sdrs.md
      - guide/srsran.md
  - Coming from another tool:
      - from-matlab.md
      - from-sionna.md
      - migration.md
  - Describing a channel:
      - channels.md
      - profiles.md
      - doppler.md
      - antennas.md
      - clusters.md
      - traces.md
      - shadowing.md
      - bench-controls.md
  - Running it:
      - grc.md
      - live.md
      - scenarios.md
      - networks.md
      - recordings.md
      - radios.md
      - bridge.md
      - verify.md
      - performance.md
  - Python reference:
      - reference/index.md
      - reference/fading.md
      - reference/analysis.md
      - reference/angles.md
      - reference/compat.md
      - reference/doppler.md
      - reference/grc.md
      - reference/network.md
      - reference/pathloss.md
      - reference/profiles.md
      - reference/scenarios.md
      - reference/spatial.md
  - Formats and background:
      - files.md
      - gr_fading.sigmf-ext.md
      - papers.md
      - upgrading.md
      - engine.md
