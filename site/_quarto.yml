# Quarto renders the copy that build.py writes, in which every example has its results.
project:
  type: website
  output-dir: ../../site/_site
  render: ["**/*.qmd"]
  resources: [accessibility.js, tabs.js, example/*]

website:
  title: pyutil
  description: Health state utility values for health technology assessment
  favicon: icon.svg
  page-navigation: true
  navbar:
    logo: icon.svg
    logo-alt: pyutil home
    left:
      - { text: Get started, href: start/install.qmd }
      - { text: Tutorials, href: start/trial.qmd }
      - { text: Functions, href: reference/api/index.qmd }
      - { text: Calculator, href: calculator.qmd }
  sidebar:
    style: docked
    collapse-level: 1
    contents:
      - { text: Overview, href: index.qmd }
      - start/install.qmd
      - calculator.qmd
      - section: Tutorials
        contents:
          - start/trial.qmd
          - start/published.qmd
          - start/walkthrough.qmd
          - start/review.qmd
      - section: Read your data
        contents:
          - how-to/read-files.qmd
          - how-to/read-visits.qmd
      - section: Score questionnaires
        contents:
          - methods/eq5d.qmd
          - how-to/uk-5l.qmd
          - methods/mapping.qmd
          - methods/aqol.qmd
          - methods/worse-than-dead.qmd
      - section: Estimate utilities
        contents:
          - methods/regression.qmd
          - methods/mixed-models.qmd
          - methods/two-part.qmd
          - methods/trial-qalys.qmd
          - methods/pooling.qmd
      - section: Adjust and combine utilities
        contents:
          - methods/adjustment.qmd
          - methods/comorbidity.qmd
      - section: Assess severity
        contents:
          - methods/severity.qmd
          - how-to/choose-norms.qmd
          - how-to/life-table.qmd
          - methods/qalys-lost.qmd
      - section: Appraise and report
        contents:
          - how-to/your-model.qmd
          - methods/decision.qmd
          - how-to/report.qmd
          - how-to/workbook.qmd
          - how-to/export.qmd
      - section: Functions
        contents: reference/api/*
      - section: Reference
        contents:
          - reference/commands.qmd
          - reference/appraisal-file.qmd
          - reference/sources.qmd
      - section: About pyutil
        contents:
          - reference/limits.qmd
          - reference/comparison.qmd
          - reference/validation.qmd
          - reference/benchmarks.qmd
          - reference/architecture.qmd
  page-footer:
    center: >-
      pyutil is free software under the MIT licence. It is not endorsed by NICE or by the owners of
      the instruments. [How to cite it](/reference/sources.qmd#citing-pyutil).

lang: en-GB
bibliography: references.bib

filters:
  - { at: pre-ast, path: tabs.lua }

format:
  html:
    theme: [default, theme.scss]
    highlight-style: a11y
    html-math-method: mathml
    toc: true
    code-copy: hover
    include-after-body:
      text: <script src="/tabs.js"></script><script src="/accessibility.js"></script>
    grid: { sidebar-width: 280px, body-width: 820px, margin-width: 220px }
