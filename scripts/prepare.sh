#!/bin/sh
# Builds dist/ for a package, in a clone that may have no packages installed and no Node 24: pnpm brings both.
# It runs as "prepack", with an argument, and as "prepare", which is how npm installs from git.
set -eu
case "${npm_config_user_agent:-}" in
  # pnpm also runs "prepare" after each install.
  pnpm/*) [ $# -gt 0 ] || exit 0 ;;
  *)
    # npm runs "prepare" when it packs too.
    [ $# -eq 0 ] || exit 0
    # npm hands its own settings down, and "install --global" must not make these installs global.
    unset npm_config_global npm_config_prefix npm_config_location
    # It cannot install a pnpm workspace.
    rm -rf node_modules
    ;;
esac
if [ ! -e node_modules/vitest ] && [ "$(node -p 'process.versions.node.split(".")[0]')" -ge 24 ]; then
  # Not a developer's clone, and maybe on a small Pi: install only what the build needs, as the images do.
  npx --yes pnpm install --prod --frozen-lockfile --trust-lockfile --ignore-scripts
  GOMEMLIMIT=100MiB node scripts/build.ts
  # Else "pnpm test" would take these for a whole install.
  rm -rf node_modules
else
  npx --yes pnpm install --frozen-lockfile
  npx --yes pnpm run build
fi
