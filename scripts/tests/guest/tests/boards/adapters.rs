// SPDX-License-Identifier: GPL-2.0

//! Text and an icon go through the real adapter drivers of three 32-bit boards.

use crate::{
    board::{compile, Board, RASPBERRY_PI_ZERO, SABRELITE, VEXPRESS},
    running::{meter, Running, DISPLAY, ICON},
};

fn shows_text(board: &Board, module: &str, overlay: &str) {
    let board = Running::boot(board, &compile(overlay), meter());

    board.sh(&format!("modprobe {module}"));
    // As install.rst tells a BusyBox system to, which needs the module's aliases.
    board.run("cat /sys/bus/i2c/devices/*/modalias | xargs modprobe -a");
    board.assert_is_bound();
    board.wait_for(&[], false);

    board.sh(&format!(
        "cd {DISPLAY}; echo 23.15 >message; echo 12:34:56 >line1/message"
    ));
    board.wait_for(&["23.15", "12:34:56"], false);
    board.sh(&format!(
        "echo 1 >{ICON}/brightness; echo 23.16 >{DISPLAY}/message"
    ));
    board.wait_for(&["23.16", "12:34:56"], true);
    board.unload();
}

/// An overlay for a board that has none in `dts/`.
fn meter_on(adapter: &str) -> String {
    format!(
        r#"&{{{adapter}}} {{
            lcd@38 {{
                compatible = "nxp,pcf85176";
                reg = <0x38>;
                #include "meter-4-6.dtsi"
            }};
        }};"#
    )
}

#[test]
#[ignore = "`make slow-test` runs it on Debian's armmp kernel, and on one with CONFIG_CPU_V6"]
fn imx() {
    let adapter = "/soc/bus@2100000/i2c@21a0000";
    shows_text(&SABRELITE, "i2c-imx", &meter_on(adapter));
}

#[test]
#[ignore = "`make slow-test` runs it on Debian's armmp kernel"]
fn versatile() {
    let adapter = "/bus@40000000/motherboard-bus@40000000/iofpga@7,00000000/i2c@16000";
    shows_text(&VEXPRESS, "i2c-versatile", &meter_on(adapter));
}

#[test]
#[ignore = "`make slow-test` runs it on Debian's kernel for ARMv6"]
fn bcm2835() {
    let adapter = "/soc/i2c@7e804000";
    shows_text(&RASPBERRY_PI_ZERO, "i2c-bcm2835", &meter_on(adapter));
}
