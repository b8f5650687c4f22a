# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Sourced by the checks in this folder.

# shellcheck source=scripts/setup/env.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../setup/env.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# show_text KERNEL BUSYBOX MODULE: boots them, writes a message and looks at the glass.
show_text() {
	say "Booting $1"
	GUEST_KERNEL=$1 GUEST_BUSYBOX=$2 GUEST_DRIVER=$3 \
		tools test -p guest-tests --test install -- --ignored boot:: |
		tee "$scratch/boot.log"
	grep -q ' 1 passed' "$scratch/boot.log" || die "the test did not run"
}

# show_text_from FOLDER: the same, for what "make images" has left there.
show_text_from() {
	show_text "$1/Image" "$1/busybox" "$1/pcf85176.ko"
}

# build_strictly FLAVOUR: builds the module as a user does. Any warning is an error.
build_strictly() {
	local tree

	tree=$("$TOP/scripts/setup/kernel" "$1")
	make -C "$TOP" KDIR="$tree" MO="$scratch" ARCH="$(flavour_arch "$1")" LLVM=-19 2>&1 |
		tee "$scratch/build.log"
	! grep -i warning "$scratch/build.log" || die "the build has warnings"
}

# unpack_dist: makes the tarball, unpacks it in $scratch, and prints the folder.
unpack_dist() {
	tar -C "$scratch" -xf "$(make -sC "$TOP" dist | sed -n 's/^The tarball is //p')" &&
		echo "$scratch"/pcf85176-*
}
