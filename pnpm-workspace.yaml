packages:
  - services/*
  - packages/*

allowBuilds:
  node: true
  # Both ship their binaries.
  better-sqlite3: false
  esbuild: false
