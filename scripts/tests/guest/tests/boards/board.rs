// SPDX-License-Identifier: GPL-2.0

//! The emulated boards, and their device trees.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use guest_tests::files;
use lcd_glass::pipe_through;
use lcd_sim::guest::devicetree;

pub(crate) struct Board {
    /// QEMU's arguments for the machine and its console.
    pub(crate) machine: &'static str,
    /// The kernel's name for that console.
    pub(crate) console: &'static str,
    /// QEMU's name for the bus that the display is on.
    pub(crate) bus: &'static str,
    /// The driver of that bus, as sysfs names it.
    pub(crate) adapter: &'static str,
    /// The device tree, below `$BOARD_DTBS`.
    tree: &'static str,
    /// Changes to the tree, as arguments for `fdtput`.
    changes: &'static [&'static str],
}

pub(crate) const SABRELITE: Board = Board {
    machine: "-machine sabrelite -m 512 -serial null -serial stdio",
    console: "ttymxc1",
    bus: "i2c-bus.0",
    adapter: "imx-i2c",
    tree: "imx6q-sabrelite.dtb",
    changes: &[],
};

pub(crate) const VEXPRESS: Board = Board {
    machine: "-machine vexpress-a9 -m 512 -audio none -serial stdio",
    console: "ttyAMA0",
    bus: "i2c",
    adapter: "versatile-i2c",
    tree: "vexpress-v2p-ca9.dtb",
    changes: &[],
};

pub(crate) const RASPBERRY_PI_ZERO: Board = Board {
    machine: "-machine raspi0 -serial stdio",
    console: "ttyAMA0",
    bus: "i2c-bus.1",
    adapter: "i2c-bcm2835",
    tree: "bcm2835-rpi-zero.dtb",
    // Its driver also sets up the power domains, whose registers QEMU lacks.
    changes: &["--remove /soc/watchdog@7e100000"],
};

pub(crate) const RASPBERRY_PI_3: Board = Board {
    machine: "-machine raspi3b -serial stdio",
    console: "ttyAMA0",
    bus: "i2c-bus.1",
    adapter: "i2c-bcm2835",
    tree: "broadcom/bcm2837-rpi-3-b.dtb",
    changes: &[
        // It would take the console's port.
        "--remove /soc/serial@7e201000/bluetooth",
        // The labels that Raspberry Pi OS's trees have for their buses. Only the first is used.
        "--type s /__symbols__ i2c_arm /soc/i2c@7e804000",
        "--type s /__symbols__ i2c0if /soc/i2c@7e205000",
        "--type s /__symbols__ i2c0mux /soc/i2c@7e205000",
        "--type s /__symbols__ i2c_csi_dsi /soc/i2c@7e205000",
    ],
};

impl Board {
    /// Writes the board's tree, with a compiled overlay applied, to a file.
    pub(crate) fn write_tree(&self, overlay: &[u8], file: &Path) {
        fs::copy(given("BOARD_DTBS").join(self.tree), file).expect(self.tree);
        for change in self.changes {
            let mut fdtput = Command::new("fdtput");
            pipe_through(fdtput.arg(file).args(change.split(' ')), &[]).unwrap();
        }

        let mut fdtoverlay = Command::new("fdtoverlay");
        fdtoverlay.arg("-i").arg(file).arg("-o").arg(file).arg("-");
        pipe_through(&mut fdtoverlay, overlay).unwrap();
    }
}

/// Compiles an overlay, which may include the files in `dts/`.
pub(crate) fn compile(source: &str) -> Vec<u8> {
    devicetree::overlay(source, &files::include_dirs()).unwrap()
}

/// The path in one of the variables that the slow checks set.
pub(crate) fn given(variable: &str) -> PathBuf {
    env::var_os(variable).expect(variable).into()
}
