// SPDX-License-Identifier: GPL-2.0

//! Whether the build takes the kernel's own Rust or bundles one, and that it says so.

use crate::scratch::{assert_says, Scratch, MAKE};

fn said_after(commands: &str, make: &str) -> String {
    Scratch::with_idle_kernel(commands).sh(make)
}

#[test]
fn rust_is_bundled_when_the_kernels_own_is_of_no_use() {
    for (commands, cause) in [
        ("config /^CONFIG_RUST=/d", "lacks CONFIG_RUST=y"),
        // Enabled, but not yet rebuilt.
        (
            "sed -i /^CONFIG_RUST=/d include/config/auto.conf",
            "lacks CONFIG_RUST=y",
        ),
        ("echo 7.2.9 >include/config/kernel.release", "Linux 7.2.9"),
        ("config /^CONFIG_I2C=/s/=y/=m/", "lacks CONFIG_I2C=y"),
        ("enable THUMB2_KERNEL", "CONFIG_THUMB2_KERNEL=y"),
        ("rm -r rust", "no Rust metadata"),
        (
            r"config '/RUSTC_VERSION_TEXT/s/rustc [.0-9]*/rustc 1.2.3/'",
            "built by rustc 1.2.3",
        ),
    ] {
        let said = said_after(commands, MAKE);
        let way = said.lines().find(|line| line.starts_with("Building with"));

        assert!(
            way.is_some_and(|way| way.contains("bundled Rust, because") && way.contains(cause)),
            "{said}"
        );
    }
}

#[test]
fn a_newer_kernel_and_modular_leds_use_the_kernels_own() {
    for release in ["7.3.0-rc1", "7.10.1", "8.0.0"] {
        let commands =
            format!("echo {release} >include/config/kernel.release; config /LEDS_CLASS=/s/=y/=m/");

        assert!(said_after(&commands, MAKE).contains("with the kernel's own Rust"));
    }
}

#[test]
fn rust_is_bundled_when_the_kernels_own_fails_to_build_the_driver() {
    // Only a build with the kernel's own Rust has an MO.
    let scratch = Scratch::with_idle_kernel(r"sed -i '/^modules.*:$/a\\ttest -z $(MO)' Makefile");

    let said = scratch.sh(&format!("{MAKE} MODLIB=$PWD/lib modules_install"));
    assert_says(
        &said,
        &["bundled Rust, because the kernel's own Rust does not"],
    );
    scratch.sh(r#"cmp lib/updates/pcf85176.ko "$TOP"/build/stock/pcf85176.ko"#);

    let insisted = scratch.run(&format!("{MAKE} RUST_FROM=kernel"));
    assert!(!insisted.status.success());
}

#[test]
fn the_kernels_rustc_is_found_when_another_hides_it() {
    let said = said_after(
        r"printf '#!/bin/sh\necho rustc 1.2.3' >rustc; chmod +x rustc",
        &format!("PATH=$PWD/linux:$PATH {MAKE}"),
    );

    assert!(said.contains("with the kernel's own Rust"), "{said}");
}

#[test]
fn the_user_can_choose() {
    let said = said_after("", &format!("{MAKE} RUST_FROM=bundled"));
    assert!(said.contains("bundled Rust, because RUST_FROM"), "{said}");

    let scratch = Scratch::with_doctored_kernel("rm -r rust");
    scratch.assert_refused(&format!("{MAKE} RUST_FROM=kernel"), &["no Rust metadata"]);
    scratch.assert_refused(&format!("{MAKE} RUST_FROM=x"), &["kernel or bundled"]);
}

/// As Yocto and Buildroot pass them.
#[test]
fn compilers_may_come_with_a_wrapper_and_with_flags() {
    let make = format!("{MAKE} CC='env clang-19 -g' LD='ld -O1' HOSTCC='gcc -isystem /no/folder'");

    assert!(said_after("rm -r rust", &make).contains("The module is"));
}
