appId: org.faultline.app
productName: Faultline
icon: src-renderer/public/icon.png
directories:
  output: release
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
linux:
  target: [AppImage, tar.gz]
  category: Science
win:
  target: [nsis, portable]
mac:
  target: [dmg]
  category: public.app-category.education
