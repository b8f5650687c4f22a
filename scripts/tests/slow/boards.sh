# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Sourced by the checks that boot an emulated board, in place of common.sh.

# shellcheck source=scripts/tests/slow/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# The board's root file system, which a check fills.
initrd=$scratch/initrd

# qemu_for ARCHITECTURE: prints an emulator that is newer than Debian 12's, which lacks the
# Raspberry Pi's I2C.
qemu_for() {
	local newer=$CACHE/qemu-backports program='qemu-system-aarch64'

	[[ $1 == arm64 ]] || program='qemu-system-arm'
	if $program --version | grep -qE 'version [1-9][0-9]\.'; then
		echo $program
	else
		[[ -d $newer ]] || {
			"$TOP/scripts/setup/fetch" unpack bookworm-backports "$(dpkg --print-architecture)" \
				"$newer.new" qemu-system-arm && mv "$newer.new" "$newer"
		} >&2 || return
		echo "$newer/usr/bin/$program"
	fi
}

# install_modules FOLDER [SUBFOLDER]: puts $scratch/pcf85176.ko into $initrd. FOLDER has the
# kernel's lists of modules, and SUBFOLDER those that the board needs.
install_modules() {
	local modules

	modules=$initrd/lib/modules/$(modinfo -F vermagic "$scratch/pcf85176.ko" | cut -d' ' -f1)
	mkdir -p "$modules"
	cp -r "$scratch/pcf85176.ko" "$1"/modules.{builtin*,order} ${2:+"$1/$2"} "$modules"
	depmod -b "$initrd" "${modules##*/}"
}

# run_on_boards ARCHITECTURE KERNEL DTBS TESTS...: boots $initrd in those of guest/tests/boards/.
run_on_boards() {
	local qemu

	qemu=$(qemu_for "$1")
	"$TOP/scripts/setup/fetch" busybox "$1"
	cp "$CACHE/busybox-$1" "$initrd/busybox"
	cp "$SLOW/board-init" "$initrd/init"
	(cd "$initrd" && find . | cpio --quiet -o -H newc -R 0:0) >"$initrd.cpio"

	BOARD_QEMU=$qemu BOARD_KERNEL=$2 BOARD_DTBS=$3 BOARD_INITRD=$initrd.cpio \
		BOARD_SCRATCH=$scratch run_tests boards --ignored "${@:4}"
}
