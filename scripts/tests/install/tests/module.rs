// SPDX-License-Identifier: GPL-2.0

//! Building and installing the module.

use guest_tests::files;

use crate::{boot::Board, scratch::Scratch};

/// What a BusyBox system does at boot, where another has udev.
const COLDPLUG: &str = "cat /sys/bus/i2c/devices/*/modalias | xargs modprobe -a";

/// This is one test because compiling the driver is what takes the time.
#[test]
fn the_module_builds_installs_and_loads_by_its_modalias() {
    let scratch = Scratch::new();
    let sources = scratch.listing("project/drivers");
    let release = scratch.sh(r#"ln -s "$BUILT" linux; cat linux/include/config/kernel.release"#);
    let modules = format!("lib/modules/{release}");

    let said = scratch.sh("cd project
        export ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- LLVM=-19 INSTALL_MOD_PATH=../root
        make KDIR=../linux modules_install");
    let built = "project/build/module/pcf85176.ko";
    assert!(said.contains("with the kernel's own Rust"), "{said}");
    assert!(said.contains(scratch.path().join(built).to_str().unwrap()));

    // As Yocto's module class does it.
    scratch.sh(
        r#"make -C project KERNEL_SRC="$SOURCE" O="$BUILT" LLVM=-19 \
        DEPMOD=echo MODLIB="$PWD/yocto" modules_install"#,
    );
    scratch.sh(&format!(
        "cmp {built} root/{modules}/updates/pcf85176.ko; cmp {built} yocto/updates/pcf85176.ko"
    ));

    assert_eq!(scratch.listing("project/drivers"), sources);
    scratch.sh("make -C project KDIR=../linux clean; test ! -e project/build/module");

    let board = Board::boot(|config| {
        for file in ["modules.alias", "modules.dep", "updates/pcf85176.ko"] {
            let content = scratch.read(&format!("root/{modules}/{file}"));
            config.files.push((format!("/{modules}/{file}"), content));
        }
    });
    assert!(!board.guest.exists("/sys/class/auxdisplay"));
    let alias = board.guest.read("/sys/bus/i2c/devices/0-0038/modalias");
    assert!(alias.starts_with("of:"), "{alias}");
    board.guest.sh(COLDPLUG);
    board.assert_shows_text();
}

/// It uses the objects of `make stock-images`, which would take minutes to make again.
#[test]
fn the_module_for_debians_kernel_installs_and_loads_by_its_modalias() {
    let scratch = Scratch::new();
    let stock = files::top().join("build/stock");

    let said = scratch.sh(
        r#"make -C "$TOP" KDIR="$STOCK" MO=build/obj/stock INSTALL_MOD_PATH="$PWD" modules_install"#,
    );
    assert!(said.contains("with bundled Rust, because"), "{said}");

    let modules = scratch.sh("echo lib/modules/*");
    let module = "updates/pcf85176.ko.xz";
    let aliases = |file: &str| scratch.sh(&format!("modinfo -F alias {file} | sort"));
    assert_eq!(
        aliases(&format!("{modules}/{module}")),
        aliases(r#""$TOP"/build/pcf85176.ko"#),
    );

    let board = Board::boot(|config| {
        config.kernel = stock.join("Image");
        config.add_modules_from(&stock.join("modules")).unwrap();
        for file in ["modules.alias", "modules.dep", module] {
            let path = format!("{modules}/{file}");
            config.files.push((path.clone(), scratch.read(&path)));
        }
    });
    assert!(!board.guest.exists("/sys/class/auxdisplay"));
    board.guest.sh(COLDPLUG);
    board.assert_shows_text();
}

#[test]
fn the_stock_images_are_debians_kernel_and_no_more_than_is_needed() {
    let listing = Scratch::new().sh(r#"cmp "$TOP"/build/stock/Image "$STOCK"/../../../Image
        cd "$TOP"/build/stock; find -type f -printf '%P\n' | sort"#);

    assert_eq!(
        Vec::from_iter(listing.lines()),
        [
            "Image",
            "busybox",
            "modules/1-virtio_mmio.ko",
            "modules/2-i2c-virtio.ko",
            "pcf85176.ko"
        ]
    );
}
