// SPDX-License-Identifier: GPL-2.0

//! Kernels that the module cannot be built against: doctored copies of our own.

use crate::scratch::Scratch;

const MAKE: &str = "make -C project KDIR=../linux LLVM=-19";

/// Copies what describes the kernel to `linux/`, and runs commands there.
fn doctored(commands: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.sh(&format!(
        r#"mkdir linux; to=$PWD/linux; cd "$BUILT"
        cp --parents -t "$to" Makefile .config include/config/{{auto.conf,kernel.release}}
        cd "$to"; mkdir rust; ln -s "$BUILT"/rust/lib* rust; ln -s "$BUILT"/Module.symvers .
        config() {{ sed -i "$1" .config include/config/auto.conf; }}
        {commands}"#
    ));
    scratch
}

#[test]
fn an_old_kernel() {
    for (commands, version) in [
        ("echo 7.2.9 >include/config/kernel.release", "Linux 7.2.9"),
        (
            r"config '/^# Linux/s/ 7[.0-9]*/ 6.12.48/; /^CONFIG_RUST/d'",
            "Linux 6.12.48",
        ),
        (
            r"rm -r .config *; printf 'VERSION = 6\nPATCHLEVEL = 18\n' >Makefile",
            "Linux 6.18",
        ),
    ] {
        doctored(commands).assert_refused(MAKE, &[version, "too old", "7.3 or later"]);
    }
}

#[test]
fn a_newer_kernel_and_modular_leds_pass() {
    for release in ["7.3.0-rc1", "7.10.1", "8.0.0"] {
        doctored(&format!(
            "echo {release} >include/config/kernel.release; config /LEDS_CLASS=/s/=y/=m/"
        ))
        .sh("project/scripts/install/check-kernel linux");
    }
}

#[test]
fn a_missing_option() {
    for (commands, option) in [
        ("config /^CONFIG_RUST=/d", "CONFIG_RUST=y"),
        ("config /^CONFIG_MODULES=/d", "CONFIG_MODULES=y"),
        ("config /^CONFIG_I2C=/s/=y/=m/", "CONFIG_I2C=y"),
        ("config /^CONFIG_LEDS_CLASS=/d", "CONFIG_LEDS_CLASS=y"),
        ("config /^CONFIG_SYSFS=/d", "CONFIG_SYSFS=y"),
        // Enabled, but not yet rebuilt.
        (
            "sed -i /^CONFIG_RUST=/d include/config/auto.conf",
            "CONFIG_RUST=y",
        ),
    ] {
        doctored(commands).assert_refused(MAKE, &[option, "rebuild the kernel"]);
    }
}

#[test]
fn a_thumb_2_kernel() {
    doctored("config '$aCONFIG_THUMB2_KERNEL=y'")
        .assert_refused(MAKE, &["CONFIG_THUMB2_KERNEL=y", "Disable it"]);
}

#[test]
fn a_headers_package() {
    doctored("rm -r rust").assert_refused(MAKE, &["no Rust metadata", "from source"]);
}

#[test]
fn an_unfinished_build() {
    let scratch = doctored("rm Module.symvers");

    scratch.assert_refused(MAKE, &["not fully built", "Run 'make'"]);
    scratch.sh("KBUILD_MODPOST_WARN=1 project/scripts/install/check-kernel linux");
}

#[test]
fn no_configured_tree() {
    let scratch = Scratch::new();

    for tree in ["/no/such/folder", ".", r#""$SOURCE""#] {
        scratch.assert_refused(
            &format!("make -C project KDIR={tree} modules_install"),
            &["not a configured kernel tree", "Set KDIR"],
        );
    }
}

#[test]
fn another_rustc() {
    doctored(r"config '/RUSTC_VERSION_TEXT/s/rustc [.0-9]*/rustc 1.2.3/'").assert_refused(
        MAKE,
        &["built by rustc 1.2.3", "Install that compiler", "RUSTC="],
    );
    doctored("").assert_refused(
        &format!("{MAKE} RUSTC=/no/rustc"),
        &["'/no/rustc' here is missing"],
    );
}

#[test]
fn the_right_rustc_is_named_when_another_hides_it() {
    let scratch = doctored(r"printf '#!/bin/sh\necho rustc 1.2.3' >rustc; chmod +x rustc");
    let advice = format!("Pass RUSTC={} ", scratch.sh("command -v rustc"));

    scratch.assert_refused(
        &format!("PATH=$PWD/linux:$PATH {MAKE}"),
        &["here is rustc 1.2.3", &advice],
    );
}

#[test]
fn another_architecture_or_c_compiler() {
    let scratch = doctored("");

    scratch.assert_refused(&format!("ARCH=arm {MAKE}"), &["for ARCH=arm64, not arm"]);
    scratch.assert_refused(&format!("{MAKE} LLVM="), &["clang 19", "Pass LLVM=-19"]);
}

#[test]
fn a_plain_external_module_build_is_checked_too() {
    Scratch::new().assert_refused(
        r#"make -C "$BUILT" M="$PWD/project/drivers/auxdisplay/pcf85176" ARCH=arm64 LLVM=-19 \
            RUSTC=true modules"#,
        &["the very same compiler"],
    );
}

#[test]
fn a_target_that_needs_our_own_kernel() {
    Scratch::new().assert_refused("make -C project KDIR=. demo", &["make KDIR= demo"]);
}
