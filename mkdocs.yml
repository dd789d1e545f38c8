site_name: sismofem
site_description: Earthquake analysis and design of buildings, in Python
site_dir: build/site
strict: true
use_directory_urls: false

theme:
  name: material
  font: false  # The site makes no request to another.
  features: [content.code.copy, navigation.footer, search.highlight]

extra_css: [tables.css]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }  # As plain files have them.

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

not_in_nav: verification/*.md  # The page on verification lists them.

nav:
  - index.md
  - Tutorials:
      - tutorials/first-building.md
      - tutorials/block-of-flats.md
      - tutorials/existing-building.md
      - tutorials/etabs-file.md
  - How-to guides:
      - how-to/floors.md
      - how-to/walls.md
      - how-to/foundations.md
      - how-to/infills.md
      - how-to/levels.md
      - how-to/actions.md
      - how-to/results.md
      - how-to/failures.md
      - how-to/own-bars.md
      - how-to/compare.md
      - how-to/report.md
      - how-to/records.md
      - how-to/nonlinear.md
      - how-to/dampers.md
      - how-to/by-hand.md
  - Methods and limits:
      - methods/limits.md
      - methods/verdicts.md
      - methods/conventions.md
      - Modelling:
          - methods/anatomy.md
          - methods/building.md
          - methods/slabs.md
          - methods/walls.md
          - methods/infills-foundations.md
          - methods/shells.md
          - methods/importing.md
          - methods/meshes.md
      - Analysis:
          - methods/theory.md
          - methods/codes.md
          - methods/storeys.md
          - methods/records.md
          - methods/nonlinear.md
          - methods/many-runs.md
      - Design:
          - methods/design.md
          - methods/design-walls.md
          - methods/design-slabs.md
          - methods/design-foundations.md
          - methods/concrete.md
      - Existing buildings:
          - methods/members.md
          - methods/assessment.md
          - methods/retrofit.md
      - Evidence:
          - verification.md
          - lorca.md
          - performance.md
  - Reference:
      - reference/index.md
      - reference/building.md
      - reference/materials.md
      - reference/model.md
      - reference/code-analysis.md
      - reference/linear-analysis.md
      - reference/design.md
      - reference/foundations.md
      - reference/existing-buildings.md
      - reference/nonlinear-analysis.md
      - reference/laws.md
      - reference/records.md
      - reference/reading-and-writing.md
      - reference/examples.md
      - reference/errors.md
      - reference/commands.md
      - reference/command-line.md
      - reference/pictures.md
      - reference/files.md
      - reference/clauses.md
      - upgrading.md
  - Contributing:
      - contributing/architecture.md
      - contributing/follow-a-beam.md
      - contributing/adding-a-clause.md
      - contributing/adding-a-law.md
      - contributing/adding-an-element.md
      - contributing/nonlinear-core.md
      - contributing/random-buildings.md
