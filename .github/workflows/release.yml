# Builds and tries the packages. For a tag, it puts them in a draft release. No registry gets them.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  packages:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A binary for Linux needs the C library that it was built with, or a newer one.
          - { runner: ubuntu-22.04, platform: x86_64-linux }
          - { runner: ubuntu-22.04-arm, platform: aarch64-linux }
          - { runner: macos-15, platform: aarch64-macos }
          - { runner: macos-15-intel, platform: x86_64-macos }
          - { runner: windows-2022, platform: x86_64-windows }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - uses: actions/setup-python@v6
        with: { python-version: "3.11" }
      - uses: actions/setup-node@v5
        with: { node-version: 22 }
      - run: rustup toolchain install stable --profile minimal --no-self-update && rustup default stable
      - name: Hold the tag against the version
        if: github.ref_type == 'tag'
        run: grep -Fx "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: cargo xtask dist
      - run: cargo xtask install-check archive wheel npm
      - run: cargo xtask vscode
        if: matrix.platform == 'x86_64-linux'
      - uses: ./.github/actions/refcheck
        with:
          archive: target/dist/refcheck-${{ matrix.platform }}.tar.gz
          args: ref-docs
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: target/dist/*
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: packages
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with: { merge-multiple: true }
      - run: sha256sum refcheck-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes refcheck-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
