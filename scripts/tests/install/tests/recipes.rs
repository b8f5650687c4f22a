// SPDX-License-Identifier: GPL-2.0

//! The Yocto recipe and the Buildroot package. Neither system runs here: stand-ins for them call
//! `make` as the files say. `scripts/tests/slow/recipes` has them compile the module.

use crate::scratch::{assert_says, Scratch};

const RECIPE: &str = concat!(
    "project/scripts/install/yocto/recipes-kernel/pcf85176/pcf85176_",
    env!("CARGO_PKG_VERSION"),
    ".bb"
);

#[test]
fn both_build_and_install_with_only_yoctos_host_tools() {
    for system in ["yocto", "buildroot"] {
        let scratch = Scratch::with_idle_kernel("");

        scratch.sh(&format!(
            r#"export XZ_OPT=-0 to=$PWD
            (cd "$SOURCE"; tar -caf $to/linux.tar.xz --transform s,^,linux/,S rust \
                drivers/i2c/busses/i2c-virtio.c)
            "$TOP"/scripts/tests/install/stand-ins/{system} $PWD/linux $PWD/linux.tar.xz $PWD/work \
                LLVM=-19 CC=gcc 2>errors || {{ cat errors; false; }}
            cmp work/root/lib/modules/*/updates/pcf85176.ko "$TOP"/build/stock/pcf85176.ko"#
        ));
        assert!(!scratch.sh("cat errors").contains("not found"), "{system}");
    }
}

#[test]
fn they_name_the_version_the_licence_and_the_linux_that_we_have() {
    let scratch = Scratch::new();
    let pinned = |name| {
        scratch.sh(&format!(
            "sed -n s/^{name}=//p project/scripts/install/fetch-linux"
        ))
    };
    let linux = pinned("version");

    assert_says(
        &scratch.sh(&format!("cat {RECIPE}")),
        &[
            &scratch.sh(r#"echo md5=$(md5sum <"$TOP"/LICENSE | cut -c -32)"#),
            &format!("linux_{linux}.orig.tar.xz"),
            &format!("[linux.sha256sum] = \"{}", pinned("debian_hash")),
        ],
    );
    assert_says(
        &scratch.sh("cat project/scripts/install/buildroot/package/*/*.mk"),
        &[&format!("linux-{linux}.tar.xz")],
    );
}
