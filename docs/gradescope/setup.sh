#!/usr/bin/env bash
# Prepares the image of a Gradescope autograder on Ubuntu. The top level of the autograder's zip holds:
#
#   setup.sh, run_autograder
#   aufair-VERSION.tgz   the tarball from `npm pack`
#   linux*.tar*          the kernel source that the students started from, without the starter,
#                        or else kernel-url.txt, which holds the address of that archive
#   aufair.yml           the course file, or else rubric.json; both are optional
set -euo pipefail
shopt -s nullglob

root=$(realpath "${AUTOGRADER_ROOT:-/autograder}")
work=$root/aufair
export PATH=$work/node/bin:$PATH
export XDG_CACHE_HOME=$work/cache
export DEBIAN_FRONTEND=noninteractive

fail() {
	echo "$1" >&2
	exit 1
}

install_packages() {
	apt-get install -y --no-install-recommends "$@"
}

# Ubuntu's own Node.js is too old for aufair.
install_node() {
	local releases=https://nodejs.org/dist/latest-v22.x checksum archive
	checksum=$(curl -fsSL "$releases/SHASUMS256.txt" | grep 'linux-x64\.tar\.xz$')
	archive=${checksum##* }
	curl -fsSLO "$releases/$archive"
	sha256sum --check <<<"$checksum"
	mkdir -p node
	tar -xf "$archive" -C node --strip-components=1
	rm "$archive"
}

tarballs=("$root"/source/aufair*.tgz)
kernels=("$root"/source/linux*.tar*)
((${#tarballs[@]} == 1)) || fail 'The zip needs one aufair-VERSION.tgz. Make it with npm pack.'
((${#kernels[@]} <= 1)) || fail 'The zip has several archives of the kernel source. Keep one.'
((${#kernels[@]} == 1)) || [[ -f $root/source/kernel-url.txt ]] ||
	fail 'The zip needs the kernel source as linux*.tar*, or its address in kernel-url.txt.'

mkdir -p "$work"
cd "$work"
apt-get update
install_packages ca-certificates curl xz-utils
if ((${#kernels[@]} == 0)); then
	url=$(tr -d '[:space:]' <"$root/source/kernel-url.txt")
	kernels=("$work/linux.tar")
	curl -fsSL --output "${kernels[0]}" "$url"
fi

install_node
npm install --global --prefix "$work/node" "${tarballs[0]}"

# Debian's package of the kernel source is not in Ubuntu, and the teacher's archive takes its place.
missing=$(aufair doctor --packages | sed 's/linux-source-[^ ]*//')
read -ra packages <<<"$missing"
install_packages "${packages[@]}"

# Grading the untouched starter builds the kernel once, so that a submission needs only its own files compiled.
mkdir -p starter
(cd "$root/source" && aufair patch --source "${kernels[0]}" --starter) >starter/starter.patch
bash "$root/source/run_autograder" "$work/starter"
rm -r starter "$root/results/results.json" out/grades
