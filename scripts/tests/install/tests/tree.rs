// SPDX-License-Identifier: GPL-2.0

//! `make install-tree`, on those files of the kernel's source that it reads.

use crate::scratch::Scratch;

const INSTALL: &str = "make -C project KDIR=../linux install-tree";

/// `linux/` is made of hard links to `original/`.
fn with_kernel() -> Scratch {
    let scratch = Scratch::new();
    scratch.sh(r#"mkdir original; to=$PWD/original
        (cd "$SOURCE"; cp --parents -t "$to" Makefile drivers/auxdisplay/{Kconfig,Makefile} \
            Documentation/subsystem-apis.rst)
        cp -al original linux"#);
    scratch
}

#[test]
fn it_copies_the_sources_and_adds_three_lines() {
    let scratch = with_kernel();
    let original = scratch.listing("original");

    scratch.sh(&format!(
        "litter=$(echo project/drivers/auxdisplay/pcf85176/pcf85176.{{o,ko,mod.c}})
        touch $litter; {INSTALL}; rm $litter"
    ));

    scratch.sh("diff -r {project,linux}/drivers/auxdisplay/pcf85176
        diff -r {project,linux}/Documentation -x subsystem-apis.rst");
    assert_eq!(
        scratch.sh("diff -r original linux | grep '^[<>] .'"),
        ">    auxdisplay/pcf85176/index\n\
         > source \"drivers/auxdisplay/pcf85176/Kconfig\"\n\
         > obj-$(CONFIG_PCF85176)\t\t+= pcf85176/"
    );
    scratch.sh(
        "sed -n '/^if AUXDISPLAY/,/^endif # AUXDISPLAY/p' linux/drivers/auxdisplay/Kconfig |
        grep pcf85176",
    );
    assert_eq!(scratch.listing("original"), original);
}

#[test]
fn a_second_run_changes_only_what_is_out_of_date() {
    let scratch = with_kernel();
    let file = "drivers/auxdisplay/pcf85176/Kconfig";

    scratch.sh(INSTALL);
    let first = scratch.listing("linux");
    scratch.sh(INSTALL);
    assert_eq!(scratch.listing("linux"), first);

    scratch.sh(&format!(
        "echo old >linux/{file}; {INSTALL}; cmp {{project,linux}}/{file}"
    ));
}

#[test]
fn a_tree_that_does_not_fit_is_left_alone() {
    for (commands, words) in [
        ("sed -i '/^VERSION =/s/7/6/' Makefile", "too old"),
        ("rm drivers/auxdisplay/Kconfig", "not a kernel source tree"),
        ("sed -i /leds/d Documentation/*.rst", "Add it by hand"),
    ] {
        let scratch = with_kernel();
        scratch.sh(&format!("cd linux; {commands}"));
        scratch.assert_refused(INSTALL, &[words]);
    }
}

#[test]
fn kconfig_offers_the_driver_but_not_with_thumb_2() {
    let scratch = Scratch::new();
    let is_offered = |options: &str| {
        let config = scratch.sh(&format!(
            r#"cd project
            printf 'config %s\n\tdef_bool y\n' RUST I2C LEDS_CLASS SYSFS {options} >Kconfig
            echo 'source "drivers/auxdisplay/pcf85176/Kconfig"' >>Kconfig
            "$BUILT"/scripts/kconfig/conf --allyesconfig Kconfig; cat .config"#
        ));
        config.contains("CONFIG_PCF85176=y")
    };

    assert!(is_offered(""));
    assert!(!is_offered("THUMB2_KERNEL"));
}
