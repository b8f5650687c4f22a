// SPDX-License-Identifier: GPL-2.0

//! `make deb`, and what dpkg does with the packages in a folder that stands for a board's root.

use crate::scratch::{assert_says, Scratch, MAKE};

const VERSION: &str = env!("CARGO_PKG_VERSION");

const DPKG: &str = "PATH=$PATH:/usr/sbin dpkg --root=$PWD/root --log=/dev/null \
    --force-not-root,script-chrootless,architecture,depends";

/// A project that compiles nothing, beside the tree of a kernel of that release.
pub(crate) fn project(release: &str) -> Scratch {
    let scratch = Scratch::with_idle_kernel(&format!(
        r#"echo '#define UTS_RELEASE "{release}"' >include/generated/utsrelease.h
        install -D -t ../project/scripts/glass2dts "$TOP"/scripts/glass2dts/glass2dts.1"#
    ));
    scratch.add_script(
        "project/scripts/install/static-glass2dts",
        r#"[ -z "$2" ] || install -D /dev/null "$2""#,
    );
    scratch
}

fn field(scratch: &Scratch, package: &str, name: &str) -> String {
    scratch.sh(&format!("dpkg-deb -f project/build/{package}*.deb {name}"))
}

/// What a package has, with the contents, but for its own folder of documents.
fn files(scratch: &Scratch, package: &str) -> String {
    scratch.sh(&format!(
        "dpkg-deb -x project/build/{package}_*.deb {package}; cd {package}
        find -type f ! -name changelog.gz ! -name copyright -exec md5sum {{}} +"
    ))
}

#[test]
fn the_prebuilt_packages_need_no_compiler_and_the_dkms_package_stands_alone() {
    let scratch = project("6.12.1+Board_A");
    let pc = scratch.sh("dpkg --print-architecture");
    let modules = "pcf85176-modules-6.12.1+board-a";

    scratch.sh(&format!(
        "mkdir project/build; touch project/build/pcf85176-dkms_1.0.0_all.deb
        make -C project deb; {MAKE} deb DEB_ARCH=armhf"
    ));
    let mut expected = [
        ("glass2dts", pc.as_str()),
        ("glass2dts", "armhf"),
        ("pcf85176-common", "all"),
        ("pcf85176-dkms", "all"),
        (modules, "armhf"),
    ]
    .map(|(name, architecture)| format!("{name}_{VERSION}_{architecture}.deb"));
    expected.sort();
    assert_eq!(
        scratch.sh("cd project/build; ls *.deb"),
        expected.join("\n")
    );

    let depends = format!("kmod, pcf85176-common (>= {VERSION})");
    assert_eq!(field(&scratch, modules, "Depends"), depends);
    assert_eq!(field(&scratch, "pcf85176-common", "Depends"), "kmod");
    let relations = field(&scratch, "pcf85176-dkms", "Depends Recommends");
    assert!(!relations.contains("linux-") && !relations.contains("pcf85176"));

    assert_says(
        &files(&scratch, modules),
        &["./usr/lib/modules/6.12.1+Board_A/updates/pcf85176.ko"],
    );
    let common = files(&scratch, "pcf85176-common");
    assert_says(
        &common,
        &[
            "usr/bin/lcd-show",
            "usr/bin/lcd-wire",
            "etc/default/lcd-show",
            "system/lcd-show@.service",
            "60-pcf85176.rules",
            "dts/de133.dtsi",
            "install.rst",
        ],
    );
    let dkms = files(&scratch, "pcf85176-dkms");
    assert_says(&dkms, &Vec::from_iter(common.lines()));
}

#[test]
fn a_board_gets_its_overlays_and_is_warned_of_a_kernel_with_no_driver() {
    let scratch = project("6.12.1");
    let hook = "PATH=$PATH:/usr/sbin DPKG_ROOT=$PWD/root root/etc/kernel/postinst.d/zz-pcf85176";
    // Those of Raspberry Pi OS and of Ubuntu.
    let folders = "root/boot/firmware/{,current/}overlays";

    scratch.sh(&format!(
        "{MAKE} deb; mkdir -p {folders} root/{{usr/lib/modules/6.12.1,var/lib/dpkg}}
        ln -s usr/lib root/lib; touch root/lib/modules/6.12.1/modules.dep
        echo mine >root/boot/firmware/overlays/pcf85176-de133.dtbo
        {DPKG} -i project/build/pcf85176-*.deb
        for folder in {folders}; do
            cmp {{$folder,root/usr/share/pcf85176/overlays/raspberrypi}}/pcf85176.dtbo
        done
        grep -q 'nxp,pcf85176 pcf85176' root/lib/modules/6.12.1/modules.alias
        test ! -e root/etc/systemd"
    ));

    assert!(!scratch
        .sh(&format!("{hook} 6.12.1 2>&1"))
        .contains("no pcf85176"));
    let said = scratch.sh(&format!(
        "mkdir -p root/boot/firmware/new/overlays; {hook} 6.12.2 2>&1
        test -f root/boot/firmware/new/overlays/pcf85176.dtbo"
    ));
    assert_says(
        &said,
        &[
            "Linux 6.12.2 has no",
            "pcf85176-modules-6.12.2",
            "board-debs",
        ],
    );

    let left = scratch.sh(&format!(
        "{DPKG} -r pcf85176-{{modules-6.12.1,common}} >/dev/null; {hook} 6.12.2 2>&1
        {DPKG} -P pcf85176-{{modules-6.12.1,common}} >/dev/null
        find root -name '*pcf85176*' -o -name 'lcd-*'
        grep -r pcf85176 root/usr/lib/modules || :"
    ));
    assert_eq!(left, "root/boot/firmware/overlays/pcf85176-de133.dtbo");
}

#[test]
fn what_cannot_be_packaged_is_refused_before_the_build() {
    let make = format!("{MAKE} deb");

    project("6.12.1/x").assert_refused(&make, &["'6.12.1/x'", "cannot be part of"]);
    let scratch = project("6.12.1");
    scratch.assert_refused(
        &format!("{make} DEB_ARCH=amd64"),
        &["amd64 cannot run", "arm64 armhf"],
    );
    scratch.assert_refused("make -C project KDIR=. deb", &["not a configured kernel"]);
    Scratch::new().assert_refused(
        "make -C project glass2dts-deb DEB_ARCH=mips",
        &["not for 'mips'"],
    );
}
