name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  checks:
    name: Every check, on Linux
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v4
        with:
          node-version: lts/*
      # Ubuntu ships Chromium only as a snap, and the runner has Chrome already.
      - run: CHROMIUM=$(command -v google-chrome) .ci/run

  platforms:
    name: Rust and Python, on ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: cargo test --locked --all-features
      - run: python -m pip install 'pip>=25.1'
      - run: python -m pip install --group python/pyproject.toml:dev ./python
        env:
          MATURIN_PEP517_ARGS: --profile dev
      - run: python -m pytest python/tests

  oldest-rust:
    name: The minimum Rust
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal
          cargo "+$version" check --locked --workspace --exclude ungrow-fuzz --all-features
          cargo "+$version" check --locked --no-default-features
