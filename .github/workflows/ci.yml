name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # The checks compare with the last release.
          fetch-depth: 0
          persist-credentials: false
      # A fixed version, so that a new lint fails no unrelated change.
      - run: |
          rustup toolchain install 1.95.0 --profile minimal --component clippy,rustfmt --no-self-update
          rustup default 1.95.0
      - run: .ci/run
