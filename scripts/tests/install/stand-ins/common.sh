# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Sourced by the stand-ins for Yocto and Buildroot, which build and install the module as the
# recipe and the package say. The result is in FOLDER/root.
# usage: [BUSYBOX=program] yocto|buildroot KERNEL_TREE LINUX_TARBALL FOLDER [VARIABLE=VALUE...]
#
# PATH has only the tools that Yocto lets a recipe run. With BUSYBOX, those that BusyBox has are
# BusyBox's.

# shellcheck source=scripts/setup/env.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../../setup/env.sh"

kernel=$1 tarball=$2 work=$3
shift 3
# shellcheck disable=SC2034 # for the stand-ins
modules=$work/root/lib/modules/$(<"$kernel/include/config/kernel.release")

# Of HOSTTOOLS in Yocto's bitbake.conf, all that a build could want; and xz, from the recipe's DEPENDS.
host_tools=(
	ar as awk basename bash cat chmod cmp comm cp cpp cut date dd diff dirname du echo env expr false
	file find flock gcc getconf grep gzip head id install ld ln ls make md5sum mkdir mktemp mv nm
	objcopy objdump od perl printf pwd readelf readlink realpath rm rmdir sed seq sh sha1sum sha256sum
	sleep sort stat strings strip tail tar tee test touch tr true uname uniq wc which xargs xz
)

# link_tools FOLDER PROGRAM...
link_tools() {
	local program path

	mkdir -p "$1"
	for program in "${@:2}"; do
		! path=$(type -P "$program") || ln -sf "$path" "$1"
	done
}

link_tools "$work/hosttools" "${host_tools[@]}"
for applet in $(${BUSYBOX:-:} --list); do
	# The kernel's own build needs binutils, and an xz that can compress.
	[[ $applet == @(ar|strings|xz) || ! -L $work/hosttools/$applet ]] || ln -sf "$BUSYBOX" "$work/hosttools/$applet"
done
mapfile -t cross_tools < <(compgen -c aarch64-linux-gnu-)
link_tools "$work/native/bin" bindgen pahole rustc "${cross_tools[@]}"
ln -s /usr/lib/llvm-19/lib "$work/native/lib"

# download NAME: into FOLDER/downloads.
download() {
	mkdir -p "$work/downloads"
	ln -sf "$tarball" "$work/downloads/$1"
}

# confined COMMAND...: with those tools, and with no home or cache.
confined() {
	env -i PATH="$work/native/bin:$work/hosttools" "$@"
}
