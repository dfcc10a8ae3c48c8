#!/bin/sh
# Removes from dist/ the SQLite binaries that an image for Docker's architecture $1 does not need.
set -eu
arch=${1:-$(dpkg --print-architecture)}
case "$arch" in
  amd64) keep=linux-x64.node ;;
  arm64) keep=linux-arm64.node ;;
  *) echo "telerun runs on amd64 and arm64, not on $arch. On a Pi, install the 64-bit Raspberry Pi OS." >&2; exit 1 ;;
esac
find dist/prebuilds -type f ! -name "$keep" -delete
