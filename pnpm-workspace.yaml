packages:
  - services/*
  - packages/*
  - scripts

allowBuilds:
  node: true
  # Both ship their binaries.
  better-sqlite3: false
  esbuild: false
