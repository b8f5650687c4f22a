# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Where things are, and which tools build them. Sourced by the other scripts.

set -euo pipefail

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
CACHE=${PCF85176_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/pcf85176}

# The release that scripts/install/fetch-linux pins.
KERNEL_SOURCE=$CACHE/linux-7.3

# The name under build/ of the images with Debian's own kernel. STOCK picks another than 6.12.
STOCK_IMAGES=stock${STOCK:+-$STOCK}
STOCK_IMAGES=${STOCK_IMAGES%-6.12}

# Debian's Rust goes before rustup's, which usually lacks the source of `core`.
PATH=$CACHE/bin:/usr/bin:$PATH:/usr/sbin
CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$CACHE/cargo}
export TOP CACHE KERNEL_SOURCE STOCK_IMAGES PATH CARGO_TARGET_DIR

# The variables of an outer make would leak into the kernel's.
unset MAKEFLAGS MAKELEVEL MFLAGS ARCH CROSS_COMPILE

say() {
	echo "==> $*" >&2
}

die() {
	echo "error: $*" >&2
	exit 1
}

# lock NAME: wait for other runs that make NAME; held until this shell exits.
lock() {
	local fd

	mkdir -p "$CACHE/locks"
	exec {fd}>"$CACHE/locks/$1"
	flock -w 2 "$fd" || {
		say "Waiting for another run that is making $1"
		flock "$fd"
	}
}

# step LOG WHAT COMMAND...: run a long command quietly, with a sign of life.
step() {
	local log=$CACHE/logs/$1.log what=$2 start=$SECONDS status=0 ticker
	shift 2

	mkdir -p "$CACHE/logs"
	say "$what"
	(
		while sleep 1 && kill -0 $$; do
			(((SECONDS - start) % 20)) ||
				echo "    $((SECONDS - start)) s: $(tail -n 1 "$log" | cut -c -70)" >&3
		done
	) 3>&2 </dev/null &>/dev/null &
	ticker=$!
	"$@" >"$log" 2>&1 </dev/null || status=$?
	kill "$ticker"
	wait "$ticker" 2>/dev/null || true
	if ((status)); then
		tail -n 30 "$log" >&2
		die "that failed; the whole log is $log"
	fi
	echo "    done in $((SECONDS - start)) s" >&2
}

# place SOURCE TARGET: copies by a rename, because a guest may be starting from the old file.
place() {
	cmp -s "$1" "$2" || { cp "$1" "$2.new" && mv "$2.new" "$2"; }
}

# flavour_arch FLAVOUR: the kernel's name for the architecture of a flavour.
flavour_arch() {
	case $1 in
	debug | bench) echo arm64 ;;
	arm | x86_64) echo "$1" ;;
	*) die "no kernel flavour '$1'; there are debug, bench, arm and x86_64" ;;
	esac
}

# kmake FLAVOUR ARGUMENT...: the kernel's make, with our compilers.
kmake() {
	make ARCH="$(flavour_arch "$1")" LLVM=-19 -j"$(nproc)" "${@:2}"
}

# tools COMMAND ARGUMENT...: cargo, on the workspace of host tools.
tools() {
	local owner=$CARGO_TARGET_DIR/checkout

	# Checkouts share the built dependencies. Cargo goes by file times, and so would
	# take what another checkout has built from our own sources for up to date.
	if [[ $(cat "$owner" 2>/dev/null) != "$TOP" ]]; then
		mkdir -p "$CARGO_TARGET_DIR"
		touch "$TOP"/scripts/{,tests/}*/src/{lib,main}.rs --no-create
		echo "$TOP" >"$owner"
	fi
	cargo "$1" --locked --manifest-path "$TOP/scripts/Cargo.toml" "${@:2}"
}
