# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# shellcheck disable=SC2086 # as for make, a tool may be a wrapper and its arguments
#
# Finds the compilers for a build, or says which is missing. Sourced by the scripts that compile.

# first_fit VARIABLE PROGRAM TEST...: if the variable is not set, sets it to the first copy of the
# program with which the test passes. rustup's compiler often hides the distribution's.
first_fit() {
	variable=$1 program=$2
	shift 2
	! env | grep -q "^$variable=." || return 0

	folders=$PATH:/usr/bin:$CACHE/bin:
	while [ -n "$folders" ]; do
		copy=${folders%%:*}/$program folders=${folders#*:}
		if [ -x "$copy" ] && (export "$variable=$copy" && "$@") >/dev/null 2>&1; then
			export "$variable=$copy"
			return
		fi
	done
}

# require_tool COMMAND OLDEST_VERSION REMEDY
require_tool() {
	found=$($1 --version 2>/dev/null | awk 'NR == 1 { print $2 }')
	[ -n "$found" ] || die "'$1' is missing. $3"
	[ "$(printf '%s\n' "$2" "$found" | sort -V | head -n 1)" = "$2" ] ||
		die "'$1' is $found, but $2 or later is needed. $3"
}

check_rustc() {
	require_tool "${RUSTC:=rustc}" 1.85.0 \
		"Install rustc and rust-src (on Debian 12, rustc-web and rust-web-src), or set RUSTC."
	: "${RUST_LIB_SRC:=$($RUSTC --print sysroot)/lib/rustlib/src/rust/library}"
	[ -f "$RUST_LIB_SRC/core/src/lib.rs" ] ||
		die "the source of Rust's core library is not in $RUST_LIB_SRC." \
			"Install rust-src (with rustup: 'rustup component add rust-src'), or set RUST_LIB_SRC."
}

check_bindgen() {
	require_tool "${BINDGEN:=bindgen}" 0.71.1 \
		"Install bindgen (on Debian 12: 'cargo install --locked bindgen-cli'), or set BINDGEN."
	$BINDGEN /dev/null --formatter=none -- -xc >/dev/null 2>&1 ||
		die "'$BINDGEN' cannot load libclang. Install libclang-dev, or set LIBCLANG_PATH."
}

# Sets RUSTC, RUST_LIB_SRC and BINDGEN.
find_bundling_tools() {
	first_fit RUSTC rustc check_rustc
	check_rustc
	first_fit BINDGEN bindgen check_bindgen
	check_bindgen
}

# require_c_tool TREE PROGRAM
require_c_tool() {
	command -v "$2" >/dev/null || die "'$2' is missing, and the kernel in $1 needs it." \
		"Install it, or name another with CROSS_COMPILE, CC or LLVM."
}

# check_gcc TREE COMMAND...: unlike clang, one gcc makes code for only one architecture.
check_gcc() {
	gcc_tree=$1
	shift
	machine=$("$@" -dumpmachine 2>/dev/null) ||
		die "'$*' does not run, and the kernel in $gcc_tree needs it." \
			"Install it, or name another with CROSS_COMPILE or CC."
	case $ARCH:$machine in
	arm64:aarch64* | arm:arm* | *86*:*86* | :*) ;;
	*) die "'$*' makes code for $machine, but the kernel in $gcc_tree is for $ARCH." \
		"Install a gcc for that, and pass the start of its name as CROSS_COMPILE." ;;
	esac
}

# check_c_tools BUILD_TREE MAKE_ARGUMENT...: only the kernel's make knows which tools it will use.
check_c_tools() (
	tools_tree=$1
	shift
	empty=$(mktemp -d)
	trap 'rm -rf "$empty"' EXIT
	# shellcheck disable=SC2016 # make expands these
	"${MAKE:-make}" -s "$@" M="$empty" MO= print-tools --eval \
		'print-tools: ; @: $(foreach name,CC LD NM READELF HOSTCC PAHOLE,$(info $(name) $($(name))))' \
		2>/dev/null | while read -r name program flags; do
		[ -n "$program" ] || continue
		case $name in
		CC)
			require_c_tool "$tools_tree" "$program"
			is_on "$tools_tree" CC_IS_CLANG || check_gcc "$tools_tree" "$program" $flags
			;;
		LD | NM | READELF | HOSTCC) require_c_tool "$tools_tree" "$program" ;;
		PAHOLE)
			[ ! -f "$tools_tree/vmlinux" ] || ! is_on "$tools_tree" DEBUG_INFO_BTF_MODULES ||
				require_c_tool "$tools_tree" "$program"
			;;
		esac
	done
)
