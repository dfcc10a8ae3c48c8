#!/usr/bin/env bash
# Makes the file trees of the test machines once, from Debian's and npm's packages, and prints the folder that has them.
#   debian       Debian 13 with Docker, Compose 2 and systemd, and the users pi (uid 1000) and ada (1001)
#   node-ARCH    Node and npm under usr/local
#   image-ARCH   with node-ARCH, a stand-in for the official slim Node image, so that no image registry is needed
# Usage, as root on Debian 12: trees.sh ARCH...
set -euo pipefail
exec 3>&1 >&2

version=$(node -p process.versions.node)
cache=/var/tmp/telerun-trees-$(echo "$version" | cat - "$0" | sha256sum | cut -c 1-8)
mkdir -p "$cache"
cd "$cache"
exec 9>lock
flock 9

need() {
  [ "$(dpkg-query -W -f '${db:Status-Status}\n' "$@" 2>/dev/null | grep -c '^installed')" = $# ] && return
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install -y -qq --no-install-recommends "$@"
}
need mmdebstrap systemd-container iproute2 dnsmasq-base git
mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Release: bookworm' | head -n 1)
echo "$mirror" >mirror

bootstrap() {
  mmdebstrap --quiet --variant=apt --dpkgopt='path-exclude=/usr/share/doc/*' --dpkgopt=force-unsafe-io "${@:3}" \
    "$2" "$1" "deb $mirror $2 main"
  # Whatever this machine must trust to reach its package mirrors.
  mkdir -p "$1/etc/ssl"
  cat /etc/ssl/certs/ca-certificates.crt "${NODE_EXTRA_CA_CERTS:-/dev/null}" >"$1/etc/ssl/machine.crt"
}

make_debian() {
  bootstrap "$1" trixie --include=ca-certificates,curl,git,sudo,procps,iproute2,sqlite3,openssh-server,wakeonlan \
    --include=docker.io,docker-cli,docker-compose,docker-buildx,docker-registry,systemd,systemd-sysv,dbus,cron
  for user in pi ada; do chroot "$1" useradd --create-home --shell /bin/bash --groups docker,sudo "$user"; done
  echo '%sudo ALL=(ALL:ALL) NOPASSWD: ALL' >"$1/etc/sudoers.d/nopasswd"
  chmod 440 "$1/etc/sudoers.d/nopasswd"
  printf '[safe]\ndirectory = *\n' >"$1/etc/gitconfig"
  printf '%s=/etc/ssl/machine.crt\n' NODE_EXTRA_CA_CERTS SSL_CERT_FILE >"$1/etc/environment"
  chroot "$1" systemctl --quiet disable docker.service docker.socket containerd docker-registry
}

make_image() {
  bootstrap "$1" bookworm --architectures="$2" --include=libstdc++6
  useradd --prefix "$1" --uid 1000 --user-group --create-home node
}

make_node() {
  unpack() { mkdir -p "$2" && tar -xzf "$(npm pack --silent "$1")" -C "$2" --strip-components=1 "${@:3}"; }
  unpack "node-linux-${2/amd64/x64}@$version" "$1/usr/local" package/bin/node
  unpack npm@11 "$1/usr/local/lib/node_modules/npm"
  for tool in npm npx; do ln -s "../lib/node_modules/npm/bin/$tool-cli.js" "$1/usr/local/bin/$tool"; done
}

# A tree gets its name only when it is whole.
tree() {
  [ -d "$1" ] && return
  rm -rf --one-file-system "$1.partial"
  "make_${1%-*}" "$cache/$1.partial" "${1#*-}"
  mv "$1.partial" "$1"
}

for arch; do
  [ "$arch" != "$(dpkg --print-architecture)" ] || continue
  need qemu-user-static arch-test
  [ -e /proc/sys/fs/binfmt_misc/register ] || mount -t binfmt_misc binfmt_misc /proc/sys/fs/binfmt_misc
  [ -e /proc/sys/fs/binfmt_misc/qemu-aarch64 ] || cat /usr/lib/binfmt.d/qemu-aarch64.conf >/proc/sys/fs/binfmt_misc/register
done

tree debian &
for arch; do
  tree "image-$arch"
  tree "node-$arch"
done
wait $!
rm -f ./*.tgz
echo "$cache" >&3
