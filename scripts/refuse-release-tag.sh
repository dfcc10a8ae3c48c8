#!/bin/sh
# Compose builds an image that it cannot pull. This keeps the checkout from passing for the release that .env asks for.
set -eu
version=${TELERUN_VERSION:-latest}
echo "$version" | grep -Eq '^v?[0-9]+\.[0-9]+' || exit 0
if [ -n "${TELERUN_IMAGE:-}" ]; then
  fix="Run \"docker compose pull\" to see why $TELERUN_IMAGE-bot:$version cannot be pulled"
elif [ "${version#v}" != "$(node -p 'require("./package.json").version')" ]; then
  fix="Check that release out with git"
else
  exit 0
fi
echo "TELERUN_VERSION=$version names a release, and a build would give you this checkout in its place." \
  "$fix, or remove TELERUN_VERSION from .env to build this checkout." >&2
exit 1
