# Runs the notebooks, and publishes their pages to GitHub Pages.
# In the repository's settings, choose Pages, and then GitHub Actions as the source.
name: Publish the workbook

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          cache: npm
      # It installs and builds first. A failing cell fails the job, and the site stays as it was.
      - run: npm start
      - uses: actions/upload-pages-artifact@v4
        with:
          path: out/workbook

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
