# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Sourced by the checks in this folder.

# shellcheck source=scripts/setup/env.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../setup/env.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

SLOW=$TOP/scripts/tests/slow

# run_tests TARGET ARGUMENT...: runs guest tests, of which there has to be one at least.
run_tests() {
	# With one package named, cargo would choose other features and build everything again.
	tools test --workspace --test "$1" -- "${@:2}" | tee "$scratch/tests.log"
	grep -qE ' [1-9][0-9]* passed' "$scratch/tests.log" || die "no test ran"
}

# show_text KERNEL BUSYBOX MODULE: boots them, writes a message and looks at the glass.
show_text() {
	say "Booting $1"
	GUEST_KERNEL=$1 GUEST_BUSYBOX=$2 GUEST_DRIVER=$3 run_tests install --ignored boot::
}

# show_text_from FOLDER: the same, for what "make images" has left there.
show_text_from() {
	show_text "$1/Image" "$1/busybox" "$1/pcf85176.ko"
}

# strictly COMMAND...: runs a build, in which any warning is an error.
strictly() {
	"$@" 2>&1 | tee "$scratch/build.log"
	# Debian's headers come without that file.
	! grep -i warning "$scratch/build.log" | grep -vF "missing 'System.map'" || die "the build has warnings"
}

# build_module TREE VARIABLE...: builds $scratch/pcf85176.ko as a user does.
build_module() {
	strictly make -C "$TOP" -j"$(nproc)" KDIR="$1" MO="$scratch" "${@:2}"
}

# build_without_kernel TREE VARIABLE...: the same, for a tree that has only had modules_prepare. That
# has no list of its exports, so the source is searched for each symbol that the module needs.
build_without_kernel() {
	local source=$1/source missing

	[[ -e $source ]] || source=$1
	make -C "$TOP" -j"$(nproc)" KDIR="$1" MO="$scratch" KBUILD_MODPOST_WARN=1 "${@:2}"
	missing=$(comm -23 <(nm -uj "$scratch/pcf85176.ko" | sort) <({
		grep -rhoP '^\s*EXPORT\w*\(\K\w+' --include='*.[chS]' "$source"/{arch/arm*,fs,init,kernel} \
			"$source"/{lib,mm,drivers/{base,clk,i2c,leds,of,regulator}}
		# A macro puts these names together.
		sed -n 's/^ATOMIC64_OPS(\(\w*\),.*/generic_atomic64_\1/p' "$source/lib/atomic64.c"
	} | sort -u))
	[[ ! $missing ]] || die "the kernel does not export: $missing"
}

# Makes a root with Debian 13's compilers and lintian in the cache, unless it is there.
prepare_debian_13() (
	root=$CACHE/debian-13-tools

	lock debian-13-tools
	[[ ! -e $root/.ready ]] || exit 0
	"$SLOW/debian-root" create "$root"
	step debian-13-tools "Installing Debian 13's tools (about 2 minutes, once)" \
		"$SLOW/debian-root" run "$root" apt-get install -U -y --no-install-recommends \
		bindgen gcc-14-{aarch64-linux-gnu,arm-linux-gnueabihf} lintian make pahole patch rust-src rustc
	"$SLOW/debian-root" run "$root" touch /.ready
)

# in_debian_13 COMMAND...: runs it in that root, as this user.
in_debian_13() {
	SHARE=$TOP:$CACHE:$scratch "$SLOW/debian-root" run "$CACHE/debian-13-tools" \
		setpriv --reuid "$(id -u)" --regid "$(id -g)" --clear-groups \
		env HOME="$scratch" PCF85176_CACHE="$CACHE" "$@"
}

# unpack_dist: makes the tarball, unpacks it in $scratch, and prints the folder.
unpack_dist() {
	tar -C "$scratch" -xf "$(make -sC "$TOP" dist | sed -n 's/^The tarball is //p')" &&
		echo "$scratch"/pcf85176-*
}
