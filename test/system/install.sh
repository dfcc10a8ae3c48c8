#!/usr/bin/env bash
# Installs what "pnpm run test:system" needs, as root on Debian 12.
set -euo pipefail

packages=(
  chromium fonts-dejavu-core openssh-client openssh-server fish tcsh prometheus sqlite3 procps curl git
  iproute2 iptables mmdebstrap systemd-container dnsmasq-base
  dropbear-bin sudo busybox ncurses-bin lighttpd lighttpd-mod-openssl openssl e2fsprogs nftables vde-switch vde-wirefilter
  acl apprise prometheus-alertmanager
)
if [ "$(dpkg-query -W -f '${db:Status-Status}\n' "${packages[@]}" 2>/dev/null | grep -c '^installed')" != "${#packages[@]}" ]; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}" >/dev/null
fi
