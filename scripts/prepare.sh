#!/bin/sh
# npm runs this to install telerun from git. It cannot install a pnpm workspace, so pnpm does the build.
set -eu
case "${npm_config_user_agent:-}" in pnpm/*) exit 0 ;; esac
# npm hands its own settings down, and "install --global" must not make these installs global.
unset npm_config_global npm_config_prefix npm_config_location
rm -rf node_modules
npx --yes pnpm run build
