# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Sourced by the scripts in this folder, which run on any distribution. Those that build the module
# use only what BusyBox has, and only what Yocto lets a recipe run.

set -eu

TOP=$(cd "$(dirname "$0")/../.." && pwd)
DRIVER=drivers/auxdisplay/pcf85176
CACHE=${PCF85176_CACHE:-${XDG_CACHE_HOME:-${HOME-}/.cache}/pcf85176}
export TOP DRIVER CACHE

die() {
	echo "error: $*" >&2
	exit 1
}

our_version() {
	sed -n 's/^PACKAGE_VERSION=//p' "$TOP/scripts/install/dkms.conf"
}

# failure_mark RELEASE: the file that says that DKMS has failed to build for that kernel. It lasts
# until the machine starts again.
failure_mark() {
	echo "/run/pcf85176-dkms-failed-$1"
}

# absolute PATH: the kernel's make would look for a relative path in another folder.
absolute() {
	case $1 in
	/*) echo "$1" ;;
	\~/*) echo "$HOME/${1#??}" ;;
	*) echo "$PWD/$1" ;;
	esac
}

# Prints the folder with the kernel's configuration. KDIR may be a source tree whose objects are
# elsewhere.
build_tree() {
	output=${O:-${KBUILD_OUTPUT-}}
	[ -f "$(absolute "$KDIR")/Kbuild" ] || output=
	absolute "${output:-$KDIR}"
}

# older_than TREE SERIES: prints the kernel's version and succeeds, if it is before SERIES.
# A source tree has its version in the Makefile, a build tree elsewhere.
older_than() {
	{
		sed -nE 's/^(VERSION|PATCHLEVEL) = //p' "$1/Makefile" | xargs | tr ' ' .
		sed -nE 's|^# Linux/[^ ]+ ([^ ]+) Kernel Configuration|\1|p' "$1/.config" || :
		cat "$1/include/config/kernel.release" || :
	} 2>/dev/null | awk -F. -v major="${2%.*}" -v minor="${2#*.}" \
		'NF && $1 * 1000 + $2 < major * 1000 + minor && !seen++' | grep .
}

# release_of TREE: what "uname -r" prints under that kernel.
release_of() {
	sed -n 's/.*UTS_RELEASE "\(.*\)"/\1/p' "$1/include/generated/utsrelease.h"
}

# arch_of TREE: the kernel's name for its architecture.
arch_of() {
	sed -nE 's|^# Linux/([^ ]+) .* Kernel Configuration|\1|p' "$1/include/config/auto.conf"
}

# option TREE NAME: the value of CONFIG_NAME as it is configured, and as it was last built, a line
# each. Unset is "n".
option() {
	for file in "$1/.config" "$1/include/config/auto.conf"; do
		[ ! -f "$file" ] || sed -n "s/^CONFIG_$2=//p" "$file" | tr -d '"' | grep . || echo n
	done
}

# is_on TREE NAME
is_on() {
	option "$1" "$2" | grep -qx y
}
