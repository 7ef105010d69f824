#!/bin/sh
# Installs the Debian packages that `aufair doctor` misses. It asks before it uses sudo.
set -eu

doctor="node $(dirname "$0")/aufair.js doctor"
packages=$($doctor --packages "$@")
[ -n "$packages" ] || exec $doctor --quiet "$@"
# The build can download a release instead, so the source alone is worth one question.
asked=${XDG_CACHE_HOME:-$HOME/.cache}/aufair/asked-for-source
[ "$packages" != linux-source-6.12 ] || [ ! -e "$asked" ] || exec $doctor --quiet "$@"
# Without apt, doctor tells whether what is missing matters.
command -v apt-get > /dev/null || exec $doctor "$@"

remember_asking() {
	mkdir -p "$(dirname "$asked")"
	touch "$asked"
}

sudo=
if [ "$(id -u)" != 0 ]; then
	printf 'Missing packages: %s\nInstall them with sudo apt-get? [y/N] ' "$packages"
	read -r answer || answer=
	case $answer in
	y | Y | yes) sudo=sudo ;;
	*)
		echo
		[ -z "$answer" ] && [ ! -t 0 ] || remember_asking
		exec $doctor "$@"
		;;
	esac
fi

$sudo apt-get update -qq
if ! apt-cache show linux-source-6.12 > /dev/null 2>&1; then
	echo 'No configured archive has linux-source-6.12, so the build will download a release.'
	remember_asking
	packages=$(echo "$packages" | sed 's/linux-source-6\.12//')
fi
# shellcheck disable=SC2086
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages
exec $doctor --quiet "$@"
