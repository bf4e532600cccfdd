name: Publish the site

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    # `make test` installs R, chromium and LibreOffice from Debian's packages.
    container: python:3.11-bookworm
    steps:
      - uses: actions/checkout@v4
      # The outside data in ../shared is not here. With CI unset, the tests that need it are
      # skipped instead of failing. No page needs it, so every page is still tested.
      - run: env -u CI make test
      - run: make site
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site/_site

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      id-token: write
      pages: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
