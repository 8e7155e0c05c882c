appId: org.faultline.app
productName: Faultline
icon: src-renderer/public/icon.png
directories:
  output: release
publish: null
# A .deb must name a home page. A release can give a better one with -c.extraMetadata.homepage.
extraMetadata:
  homepage: file:///opt/Faultline
files:
  - dist/electron.js
  - dist/preload.cjs
  - dist/shard.js
  - dist/simulator.js
  - dist/renderer/**
  - src-sim/guest/elf/**
  - src-sim/guest/runtime/**
  # Electron brings its own Node.
  - '!node_modules/node{,-*-*,-bin-*}/**'
  - '!node_modules/better-sqlite3/{deps,src}/**'
# better-sqlite3 ships Node-API binaries that serve Node and Electron alike. They cannot load from inside the archive.
npmRebuild: false
asarUnpack:
  - '**/*.node'
  # GCC reads these.
  - src-sim/guest/runtime/**
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Setting the fuses breaks Electron's signature, and electron-builder signs nothing in a pull request.
  resetAdHocDarwinSignature: true
afterPack: ./scripts/add-command-line.ts
fileAssociations:
  - ext: faultline
    name: Faultline bundle
    description: Faultline bundle
    mimeType: application/x-faultline-bundle
    role: Viewer
    rank: Owner
linux:
  target: [deb, AppImage, tar.gz]
  category: Science
  maintainer: Faultline
  syncDesktopName: true
deb:
  afterInstall: packaging/after-install.sh
  afterRemove: packaging/after-remove.sh
win:
  target: [nsis, portable]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
mac:
  target:
    - { target: dmg, arch: [arm64, x64] }
  category: public.app-category.education
  # Apple silicon runs nothing unsigned, so it is signed ad hoc.
  identity: '-'
  hardenedRuntime: false
