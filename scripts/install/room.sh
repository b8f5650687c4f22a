# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Whether this machine has the memory and the disk for a build with bundled Rust. Sourced by
# "module" and "deb".

# What the build takes, in MiB. A user who knows better can pass 0.
: "${NEEDED_MEMORY:=700}" "${NEEDED_DISK:=300}"
# Where /proc and /sys are. The tests bring their own.
: "${SYSTEM_ROOT:=}"

ELSEWHERE="build on a PC with 'make board-debs': see \"No compiler on the board\" in install.rst."

# cgroup_limits CONTROLLER FILE: a line "FILE BYTES" for this process's control group and each one
# above it. The controller is empty for version 2.
cgroup_limits() {
	group=$(sed -n "s/^[0-9]*:$1://p" "$SYSTEM_ROOT/proc/self/cgroup")/
	while [ -n "$group" ]; do
		sed -n "s/^[0-9]/$2 &/p" "$SYSTEM_ROOT/sys/fs/cgroup/$1/$group$2" || :
		group=${group%/}
		group=${group%"${group##*/}"}
	done
} 2>/dev/null

# free_memory [swap]: in MiB, with the swap if that is asked for. Nothing if it cannot be known.
free_memory() {
	{
		cat "$SYSTEM_ROOT/proc/meminfo" 2>/dev/null || :
		cgroup_limits '' memory.max
		cgroup_limits '' memory.swap.max
		cgroup_limits memory memory.limit_in_bytes
		cgroup_limits memory memory.memsw.limit_in_bytes
	} | awk -v with_swap="${1-}" '
		function limit(what, mib) { if (!(what in free) || mib < free[what]) free[what] = mib }
		/^MemAvailable:/ { limit("memory", $2 / 1024) }
		/^SwapFree:/ { limit("swap", $2 / 1024) }
		/^memory.(max|limit_in_bytes) / { limit("memory", $2 / 1048576) }
		/^memory.swap.max / { limit("swap", $2 / 1048576) }
		/^memory.memsw/ { limit("both", $2 / 1048576) }
		END {
			if (!("memory" in free)) exit
			limit("both", free["memory"] + (with_swap ? free["swap"] : 0))
			print int(free["both"])
		}'
}

# free_disk PATH: in MiB. The path need not exist yet.
free_disk() {
	existing=$1
	until [ -d "$existing" ]; do existing=$(dirname "$existing"); done
	stat -f -c '%a %S' "$existing" | awk '{ print int($1 * $2 / 1048576) }'
}

# check_room FOLDER: for a build whose objects go there.
check_room() {
	free=$(free_memory swap)
	[ -z "$free" ] || [ "$free" -ge "$NEEDED_MEMORY" ] ||
		die "the build needs $NEEDED_MEMORY MiB of memory and swap, and $free are free." \
			"Add swap, or $ELSEWHERE"
	free=$(free_disk "$1")
	[ -z "$free" ] || [ "$free" -ge "$NEEDED_DISK" ] ||
		die "the build needs $NEEDED_DISK MiB of disk for $1, and $free are free." \
			"Make room, or $ELSEWHERE"
}

# More than two would gain little.
has_room_for_two_jobs() {
	[ "$(grep -cs '^processor' "$SYSTEM_ROOT/proc/cpuinfo")" != 1 ] &&
		[ "$(free_memory)" -ge $((2 * NEEDED_MEMORY)) ]
} 2>/dev/null
