// SPDX-License-Identifier: GPL-2.0

//! `make board-debs`, on made-up headers packages. `scripts/tests/slow/no-compiler` gives it Debian's.

use crate::{
    packages::project,
    scratch::{assert_says, Scratch},
};

/// Makes `debs/` with a kernel's headers in two packages, as Debian has them, after running
/// commands in the first. What would be installed is noted in `installed`.
fn with_headers(commands: &str) -> Scratch {
    let scratch = project("6.12.1");

    scratch.add_script("project/scripts/setup/packages", r#"echo "$@" >>installed"#);
    scratch.sh(&format!(
        r#"package() {{
            mkdir -p debs $1/DEBIAN; chmod -R go+rX,g-s $1
            printf '%s\n' "Package: $1" "Depends: $2" Version:1 Architecture:all Maintainer:none \
                Description:none >$1/DEBIAN/control
            dpkg-deb -Znone --build $1 debs
        }}
        own=linux-headers-a/usr/src/a programs=linux-kbuild-a/usr/lib/kbuild
        mkdir -p linux-headers-a/usr/src $programs/mod
        install "$TOP"/build/busybox $programs/mod/modpost
        mv linux/Makefile $programs; rm -r linux/rust; cp -rL linux $own
        (cd $own; ln -s /usr/lib/kbuild scripts; echo include /usr/src/a/scripts/Makefile >Makefile
            sed -i '/CLANG/d; s/GCC_VERSION=.*/GCC_VERSION=40900/' .config include/config/auto.conf
            {commands})
        package linux-headers-a 'linux-kbuild-a (= 1), linux-image-a, gcc'
        package linux-kbuild-a libc6"#
    ));
    scratch
}

#[test]
fn the_headers_are_unpacked_and_their_compiler_is_installed() {
    let scratch = with_headers("");
    let gcc = scratch.sh("gcc -dumpversion");

    scratch.sh("make -C project board-debs HEADERS='../debs/*.deb' DEB_ARCH=armhf");
    scratch.sh("ls project/build/pcf85176-{modules-6.12.1_*_armhf,common_*}.deb");
    assert_says(
        &scratch.sh("cat project/build/board-headers/usr/src/a/built"),
        &[&format!("CC=aarch64-linux-gnu-gcc-{gcc}")],
    );
    assert_says(
        &scratch.sh("cat project/installed"),
        &[&format!("gcc-{gcc}"), "gcc-arm-linux-gnueabi "],
    );
}

#[test]
fn files_that_will_not_do_are_refused() {
    let scratch = with_headers("");
    scratch.sh("head -c 100000 debs/linux-headers-a_* >cut.deb");

    for (headers, words) in [
        ("", ["name the board's headers", "HEADERS="]),
        ("../no*.deb", ["no file ../no*.deb", "HEADERS"]),
        ("Makefile", ["Makefile", "not a Debian package"]),
        ("../debs/linux-h*", ["lacks", "apt download linux-kbuild-a"]),
        ("../debs/linux-k*", ["of 0 kernels", "the board runs"]),
        ("../cut.deb ../debs/linux-k*", ["cut.deb", "damaged"]),
    ] {
        let make = format!("make -C project board-debs HEADERS='{headers}'");
        scratch.assert_refused(&make, &words);
    }
}

#[test]
fn a_kernel_from_a_later_gcc_is_refused() {
    let scratch = with_headers("sed -i s/=40900/=990100/ .config include/config/auto.conf");

    let said = scratch.sh("! make -C project board-debs HEADERS=../debs 2>&1");
    assert_says(&said, &["built by gcc 99", "a later Debian"]);
}
