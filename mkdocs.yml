site_name: failmap
site_dir: outputs/site
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
extra_css: [site.css]
hooks: [docs/site_hooks.py]
exclude_docs: |
  *.py
  __pycache__/
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Home: index.md
  - Guide:
      - guide/first-hour.md
      - guide/specimens.md
      - guide/structures.md
      - guide/composites.md
      - guide/centre-crack.md
      - guide/design.md
      - guide/datasheet.md
      - guide/tables.md
      - guide/fit.md
      - guide/scatter.md
      - guide/reports.md
      - guide/sets.md
  - Reference:
      - reference/commands.md
      - reference/keys.md
      - reference/config.md
      - reference/results.md
      - reference/api.md
      - reference/glossary.md
      - reference/performance.md
      - reference/development.md
  - Theory:
      - theory/paper.md
      - theory/paper-figures.md
      - theory/laps-and-beams.md
      - theory/statistics.md
      - theory/verification.md
      - theory/validation.md
