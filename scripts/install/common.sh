# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Sourced by the scripts in this folder, which run on any distribution.

set -eu

TOP=$(cd "$(dirname "$0")/../.." && pwd)
DRIVER=drivers/auxdisplay/pcf85176
export TOP DRIVER

die() {
	echo "error: $*" >&2
	exit 1
}

# absolute PATH: the kernel's make would look for a relative path in another folder.
absolute() {
	case $1 in
	/*) echo "$1" ;;
	\~/*) echo "$HOME/${1#??}" ;;
	*) echo "$PWD/$1" ;;
	esac
}

# require_version TREE: a source tree has its version in the Makefile, a build tree elsewhere.
require_version() {
	old=$({
		sed -nE 's/^(VERSION|PATCHLEVEL) = //p' "$1/Makefile" | paste -sd.
		sed -nE 's|^# Linux/[^ ]+ ([^ ]+) Kernel Configuration|\1|p' "$1/.config" || :
		cat "$1/include/config/kernel.release" || :
	} 2>/dev/null | awk -F. 'NF && $1 * 1000 + $2 < 7003 && !seen++')

	[ -z "$old" ] || die "the kernel in $1 is Linux $old, which is too old." \
		"Use Linux 7.3 or later: the driver needs its Rust I2C interface."
}
