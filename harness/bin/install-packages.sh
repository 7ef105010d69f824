#!/bin/sh
# Installs the Debian packages that `aufair doctor` misses. It asks before it uses sudo, once for each list of them.
# Whatever stays missing is named by the command that needs it.
set -eu

missing_packages() {
	node "$(dirname "$0")/aufair.js" doctor --packages "$@"
}

command -v apt-get > /dev/null || exit 0
packages=$(missing_packages "$@")
[ -n "$packages" ] || exit 0

sudo=
if [ "$(id -u)" != 0 ]; then
	declined=${XDG_CACHE_HOME:-${HOME:-}/.cache}/aufair/declined-packages
	[ ! -e "$declined" ] || [ "$(cat "$declined")" != "$packages" ] || exit 0
	printf 'Missing packages: %s\nInstall them with sudo apt-get? [y/N] ' "$packages"
	if ! read -r answer; then
		echo
		exit 0
	fi

	case $answer in
	y | Y | yes) sudo=sudo ;;
	*)
		mkdir -p "$(dirname "$declined")"
		echo "$packages" > "$declined"
		exit 0
		;;
	esac
fi

$sudo apt-get update -qq
# Only now may apt know whether its archives have the kernel's source.
packages=$(missing_packages "$@")
# shellcheck disable=SC2086
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages
