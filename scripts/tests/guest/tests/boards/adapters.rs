// SPDX-License-Identifier: GPL-2.0

//! Text and an icon go through the real adapter drivers of two 32-bit boards.

use crate::{
    board::{compile, Board, SABRELITE, VEXPRESS},
    running::{meter, Running, DISPLAY, ICON},
};

fn shows_text(board: &Board, overlay: &str) {
    let board = Running::boot(board, &compile(overlay), meter());

    board.sh("modprobe -a i2c-imx i2c-versatile");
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
#[ignore = "`make slow-test` runs it on Debian's armmp kernel"]
fn armmp_imx() {
    shows_text(&SABRELITE, &meter_on("/soc/bus@2100000/i2c@21a0000"));
}

#[test]
#[ignore = "`make slow-test` runs it on Debian's armmp kernel"]
fn armmp_versatile() {
    let adapter = "/bus@40000000/motherboard-bus@40000000/iofpga@7,00000000/i2c@16000";
    shows_text(&VEXPRESS, &meter_on(adapter));
}
