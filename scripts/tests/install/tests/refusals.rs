// SPDX-License-Identifier: GPL-2.0

//! Kernels and tools that the module cannot be built with. Each is refused before the build.

use crate::scratch::{Scratch, MAKE};

#[track_caller]
fn assert_refused_after(commands: &str, words: &[&str]) {
    Scratch::with_doctored_kernel(commands).assert_refused(MAKE, words);
}

#[test]
fn an_old_kernel() {
    for (commands, version) in [
        ("echo 6.0.19 >include/config/kernel.release", "Linux 6.0.19"),
        (r"config '/^# Linux/s/ 7[.0-9]*/ 5.19.8/'", "Linux 5.19.8"),
        (
            r"rm -r .config *; printf 'VERSION = 5\nPATCHLEVEL = 15\n' >Makefile",
            "Linux 5.15",
        ),
    ] {
        assert_refused_after(commands, &[version, "too old", "6.1 or later"]);
    }
}

#[test]
fn a_missing_option() {
    for option in ["MODULES", "I2C", "LEDS_CLASS", "SYSFS"] {
        // In the second case it is enabled, but the kernel is not yet rebuilt.
        for files in [
            ".config include/config/auto.conf",
            "include/config/auto.conf",
        ] {
            assert_refused_after(
                &format!("sed -i /^CONFIG_{option}=/d {files}"),
                &[&format!("CONFIG_{option}=y"), "rebuild the kernel"],
            );
        }
    }
}

#[test]
fn a_kernel_that_bundled_rust_would_not_match() {
    let arm = "config /^CONFIG_ARM64=/d; enable ARM";
    let cfi = "enable CFI CFI_ICALL_NORMALIZE_INTEGERS";

    for (commands, cause, remedy) in [
        ("enable CFI", "CFI does not match", "disable CFI"),
        ("enable CFI_CLANG", "CFI does not match", "disable CFI"),
        (&format!("{cfi} FINEIBT_BHI"), "FINEIBT_BHI", "Disable it"),
        (
            &format!("{cfi}; config /CC_IS_CLANG/d"),
            "only clang's",
            "disable CFI",
        ),
        (&format!("{arm} AEABI; {cfi}"), "has CFI", "Disable it"),
        ("enable RANDSTRUCT", "its structures", "RANDSTRUCT_NONE"),
        ("enable CPU_BIG_ENDIAN", "little-endian", "Disable it"),
        (arm, "CONFIG_AEABI=y", "Enable it"),
        (&format!("{arm} AEABI CPU_32v5"), "before ARMv6", "Use a"),
        ("config /^CONFIG_ARM64=/d", "only for arm64", "RUST=y"),
        ("rm include/generated/rustc_cfg", "rustc_cfg", "reinstall"),
    ] {
        assert_refused_after(&format!("rm -r rust; {commands}"), &[cause, remedy]);
    }
}

#[test]
fn a_missing_or_old_tool() {
    let scratch = Scratch::with_doctored_kernel(
        r#"rm -r rust
        printf '#!/bin/sh\necho tool 0.60.1' >old
        printf '#!/bin/sh\n[ $1 = --version ] && echo bindgen 0.72.0' >no-libclang
        chmod +x old no-libclang"#,
    );

    for (variable, cause, remedy) in [
        ("RUSTC=/no/rustc", "'/no/rustc' is missing", "Install rustc"),
        ("RUSTC=$PWD/linux/old", "0.60.1, but 1.85", "Install rustc"),
        ("RUST_LIB_SRC=/no/src", "not in /no/src", "Install rust-src"),
        ("BINDGEN=/no/bindgen", "is missing", "Install bindgen"),
        ("BINDGEN=$PWD/linux/old", "but 0.71.1", "Install bindgen"),
        ("BINDGEN=$PWD/linux/no-libclang", "load", "libclang-dev"),
        ("LD=no-ld", "'no-ld' is missing", "Install it"),
        ("CC='no-clang -g'", "'no-clang' is missing", "Install it"),
        ("HOSTCC=no-cc", "'no-cc' is missing", "Install it"),
    ] {
        scratch.assert_refused(&format!("{MAKE} {variable}"), &[cause, remedy]);
    }
}

#[test]
fn a_tool_that_debians_kernel_lacks_or_cannot_use() {
    let scratch = Scratch::new();
    let make = r#"make -C project KDIR="$STOCK""#;

    scratch.sh(r"printf '#!/bin/sh\necho riscv64-linux-gnu' >gcc; chmod +x gcc");
    scratch.assert_refused(
        &format!("{make} CC=$PWD/gcc"),
        &["for riscv64-linux-gnu", "arm64", "CROSS_COMPILE"],
    );
    scratch.assert_refused(
        &format!("{make} PAHOLE=/no/pahole"),
        &["pahole' is missing"],
    );
}

#[test]
fn an_unfinished_build() {
    let scratch = Scratch::with_doctored_kernel("rm Module.symvers");

    scratch.assert_refused(MAKE, &["not fully built", "Run 'make'"]);
    scratch.sh("KBUILD_MODPOST_WARN=1 project/scripts/install/check-kernel linux");
}

#[test]
fn no_configured_tree() {
    let scratch = Scratch::new();

    for tree in ["/no/such/folder", ".", r#""$SOURCE""#] {
        scratch.assert_refused(
            &format!("make -C project KDIR={tree} modules_install"),
            &["not a configured kernel tree", "headers package", "KDIR"],
        );
    }
}

#[test]
fn another_architecture_or_c_compiler() {
    let scratch = Scratch::with_doctored_kernel("");

    scratch.assert_refused(&format!("ARCH=arm {MAKE}"), &["for ARCH=arm64, not arm"]);
    scratch.assert_refused(&format!("{MAKE} LLVM="), &["clang 19", "Pass LLVM=-19"]);
}

#[test]
fn a_plain_external_module_build_is_checked_too() {
    let scratch = Scratch::new();
    let module = r#"M="$PWD/project/drivers/auxdisplay/pcf85176" modules"#;

    scratch.assert_refused(
        &format!(r#"make -C "$BUILT" {module} ARCH=arm64 LLVM=-19 RUSTC=true"#),
        &["was built by rustc", "Run 'make KDIR="],
    );
    scratch.assert_refused(
        &format!(r#"make -C "$STOCK" {module}"#),
        &["Run 'make KDIR="],
    );
}

#[test]
fn a_target_that_needs_our_own_kernel() {
    Scratch::new().assert_refused("make -C project KDIR=. demo", &["make KDIR= demo"]);
}
