#!/usr/bin/env bash
# Makes a stand-in for the official slim Node 24 image, so that the tests need no image registry: minimal Debian, Node's
# binary from npm, npm itself, and a user "node" with uid 1000. Usage: base-image.sh amd64|arm64 TAG
set -euo pipefail
arch=$1 tag=$2

if [ "$arch" != "$(dpkg --print-architecture)" ]; then
  [ -e /proc/sys/fs/binfmt_misc/register ] || mount -t binfmt_misc binfmt_misc /proc/sys/fs/binfmt_misc
  emulator=qemu-$([ "$arch" = arm64 ] && echo aarch64 || echo x86_64)
  [ -e "/proc/sys/fs/binfmt_misc/$emulator" ] || cat "/usr/lib/binfmt.d/$emulator.conf" >/proc/sys/fs/binfmt_misc/register
fi
podman image exists "$tag" && exit 0

work=$(mktemp -d -p /var/tmp)
trap 'rm -rf --one-file-system "$work"' EXIT
chmod 755 "$work"
root=$work/root
sources=/etc/apt/sources.list.d/debian.sources
[ -e "$sources" ] || sources=/etc/apt/sources.list
mmdebstrap --quiet --variant=minbase --architectures="$arch" --include=ca-certificates,libstdc++6 \
  --dpkgopt='path-exclude=/usr/share/doc/*' --dpkgopt=force-unsafe-io bookworm "$root" "$sources"

cd "$work"
unpack() { mkdir -p "$2" && tar -xzf "$(npm pack --silent "$1")" -C "$2" --strip-components=1 "${@:3}"; }
unpack "node-linux-${arch/amd64/x64}@$(node -p process.versions.node)" "$root/usr/local" package/bin/node
unpack npm@11 "$root/usr/local/lib/node_modules/npm"
for tool in npm npx; do ln -s "../lib/node_modules/npm/bin/$tool-cli.js" "$root/usr/local/bin/$tool"; done
useradd --prefix "$root" --uid 1000 --user-group --create-home node
# Whatever this machine must trust to reach its package mirrors.
cat /etc/ssl/certs/ca-certificates.crt "${NODE_EXTRA_CA_CERTS:-/dev/null}" >"$root/etc/ssl/machine.crt"

tar -C "$root" -c . | podman import --quiet --arch "$arch" \
  --change 'ENV PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin' \
  --change 'ENV NODE_EXTRA_CA_CERTS=/etc/ssl/machine.crt' --change 'ENV SSL_CERT_FILE=/etc/ssl/machine.crt' - "$tag"
