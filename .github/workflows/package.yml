name: Package

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-24.04
            display: xvfb-run --auto-servernum
            application: /opt/Faultline/faultline
          - os: windows-latest
            application: release/win-unpacked/Faultline.exe
          - os: macos-latest
            application: release/mac-arm64/Faultline.app/Contents/MacOS/Faultline
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - name: Fetch Electron
        run: node node_modules/electron/install.js
      - name: Package
        run: npm run package -- "-c.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - name: Install the .deb
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update && sudo apt-get install -y ./release/*.deb
          /usr/bin/faultline run --workload fft --set workload.size=test --no-save
      - name: Run an experiment in real Electron, from the checkout and as packaged
        run: ${{ matrix.display }} npx vitest run tests/src-main/electron/real.test.ts
        env:
          FAULTLINE_PACKAGED: ${{ matrix.application }}
      - name: Wrap the AppImage, since an artifact keeps no file's run bit
        if: runner.os == 'Linux'
        working-directory: release
        run: for image in *.AppImage; do tar -cf "$image.tar" "$image"; done
      - uses: actions/upload-artifact@v4
        with:
          name: faultline-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.deb
            release/*.AppImage.tar
            release/*.tar.gz
            release/*.exe
            release/*.dmg
