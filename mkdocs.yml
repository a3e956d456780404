site_name: cnd
site_description: The manual of cnd, a tool for Colombia's shortage-risk statute, CREG 209/2020
copyright: Neither XM nor CREG has approved this tool.
site_dir: build/manual
strict: true
use_directory_urls: false

theme:
  name: material
  # The reader's own fonts, so that the site loads nothing from elsewhere.
  font: false
  features: [navigation.sections, navigation.footer, search.highlight]

extra_css: [manual.css]
hooks: [scripts/site_links.py]

plugins:
  - search:
      lang: [en, es]

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      # Anchors keep their accents, as they do where a checkout's Markdown is shown.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - index.md
  - Guías en español:
      - guide/semana.md
      - guide/periodo-de-riesgo.md
      - guide/senda-y-casos.md
  - Guides:
      - guide/week.md
      - guide/risk-period.md
      - guide/senda.md
      - guide/study.md
      - guide/cases.md
      - guide/upgrading.md
  - Reference:
      - reference/commands.md
      - reference/all-commands.md
      - reference/extracts.md
      - reference/all-tables.md
      - reference/xm-files.md
      - reference/fetch.md
      - reference/cron.md
      - reference/reports.md
      - reference/archive.md
      - reference/mail.md
      - reference/site.md
      - reference/python.md
      - reference/glossary.md
  - Methods:
      - methods/rules.md
      - methods/screening.md
      - methods/outlook.md
      - methods/thermal.md
      - methods/dispatch.md
      - methods/storage.md
      - methods/senda.md
      - methods/study.md
      - methods/gas-rationing.md
      - methods/spot-cap.md
      - methods/menu.md
      - methods/accuracy-and-speed.md
  - Developers:
      - repository/CONTRIBUTING.md
      - reference/architecture.md
