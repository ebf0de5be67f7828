name: CI

on:
  push:
  pull_request:
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    if: github.event_name != 'schedule'
    runs-on: ubuntu-latest
    # Debian has Chromium as a plain package, and the test cluster runs as root.
    container:
      image: golang:1.26-bookworm
      options: --init
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run

  # On a slow runner, .ci/run only type-checks some platforms. This always builds all six.
  release:
    if: github.event_name != 'schedule'
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - run: scripts/release 0.0.0-ci

  nightly:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - name: Benchmark the previous and the current commit
        run: |
          # The newest earlier commit that is at least a day old, so that all of today's are covered.
          previous=$(git rev-list -1 --first-parent --before='24 hours ago' HEAD~1)
          scripts/nightly "${previous:-HEAD~1}" nightly
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: nightly
          path: nightly
