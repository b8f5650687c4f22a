// SPDX-License-Identifier: GPL-2.0

//! Too little memory or disk is refused before the build.

use crate::scratch::{assert_says, Scratch, MAKE};

/// A machine with this much memory and swap free, in MiB, and the files that the commands write in
/// `/sys/fs/cgroup`. Returns the command that builds on it.
fn machine(scratch: &Scratch, memory: u32, swap: u32, control_groups: &str) -> String {
    scratch.sh(&format!(
        r"rm -rf system project/build; mkdir -p system/{{proc/self,sys/fs/cgroup/{{,memory/}}a/b}}
        cd system
        printf '%s: %s kB\n' MemTotal 9999999 MemAvailable $(({memory} << 10)) \
            SwapTotal 9999999 SwapFree $(({swap} << 10)) >proc/meminfo
        printf '%s\n' 4:memory:/a/b 0::/a/b >proc/self/cgroup
        printf 'processor : %s\n' 0 1 2 3 >proc/cpuinfo
        cd sys/fs/cgroup; mib() {{ echo $(($1 << 20)) >$2; }}; {control_groups}"
    ));
    format!("SYSTEM_ROOT=$PWD/system {MAKE}")
}

#[test]
fn too_little_memory() {
    let scratch = Scratch::with_idle_kernel("rm -r rust");

    for (memory, swap, control_groups, free) in [
        (200, 0, "", 200),
        (200, 100, "", 300),
        (8000, 0, "mib 256 a/b/memory.max", 256),
        (
            8000,
            0,
            "echo max >a/b/memory.max; mib 256 a/memory.max",
            256,
        ),
        (
            8000,
            8000,
            "mib 256 memory.max; mib 64 memory.swap.max",
            320,
        ),
        (8000, 10, "mib 256 memory/a/memory.limit_in_bytes", 266),
        (
            8000,
            8000,
            "mib 300 memory/memory.memsw.limit_in_bytes",
            300,
        ),
    ] {
        let make = machine(&scratch, memory, swap, control_groups);
        let free = format!("memory and swap, and {free} are free");
        scratch.assert_refused(&make, &[&free, "Add swap", "make board-debs"]);
    }
}

#[test]
fn small_boards_build_with_one_job_and_larger_ones_with_two() {
    let scratch = Scratch::with_idle_kernel("rm -r rust");
    let small_group = "mib 512 a/memory.max; mib 256 a/memory.swap.max";

    for (memory, swap, control_groups, has_two) in [
        (8000, 8000, small_group, false),
        (350, 8000, "", false),
        (3000, 0, "", true),
    ] {
        scratch.sh(&machine(&scratch, memory, swap, control_groups));
        let flags = scratch.sh("grep ^MAKEFLAGS= linux/built");
        assert_eq!(flags.contains("-j2"), has_two, "{memory}: {flags}");
    }
}

#[test]
fn too_little_disk() {
    Scratch::with_idle_kernel("rm -r rust").assert_refused(
        &format!("{MAKE} NEEDED_DISK=999999999"),
        &["of disk for", "/build/module", "make board-debs"],
    );
}

#[test]
fn the_user_can_overrule_it_and_installing_needs_no_room() {
    let scratch = Scratch::with_idle_kernel("rm -r rust");
    let make = machine(&scratch, 100, 0, "");

    let said = scratch.sh(&format!("{make} NEEDED_MEMORY=0"));
    assert_says(&said, &["The module is"]);
    scratch.sh(&format!("{make} MODLIB=$PWD/lib modules_install"));
}
