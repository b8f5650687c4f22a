// SPDX-License-Identifier: GPL-2.0

//! What the Debian package has installed, on a Raspberry Pi 3 with Debian's kernel and udev.

use std::fs;

use guest_tests::Wiring;
use lcd_sim::Mode;

use crate::{
    board::{given, RASPBERRY_PI_3},
    running::{meter, Running, COLUMNS, DISPLAY, ICON},
};

/// A command for a user who is in one group.
fn in_group(group: &str, command: &str) -> String {
    format!("/usr/bin/setpriv --reuid 1000 --regid 1000 --groups {group} /bin/sh -ec '{command}'")
}

/// Boots with one of the overlays that the firmware was given. Only udev loads modules.
fn boot(overlay: &str, glass: Wiring) -> Running {
    let file = given("BOARD_OVERLAYS").join(overlay).with_extension("dtbo");
    let board = Running::boot(&RASPBERRY_PI_3, &fs::read(file).unwrap(), glass);

    board.sh("/usr/lib/systemd/systemd-udevd --daemon");
    // A real boot announces every device, which would take minutes here.
    board.sh("udevadm trigger --action add --subsystem-match platform; udevadm settle -t 400");
    board.assert_is_bound();
    board
}

#[test]
#[ignore = "`make slow-test` runs it after it has installed the package"]
fn the_readme_shows_text() {
    let board = boot("pcf85176", Wiring::example(Mode::Mux4, COLUMNS));

    board.sh(&in_group(
        "video",
        &format!("echo 12.34 >{DISPLAY}/message"),
    ));
    board.wait_for(&["12.34"], false);
    board.unload();
}

#[test]
#[ignore = "`make slow-test` runs it after it has installed the package"]
fn only_the_group_may_write() {
    let board = boot("pcf85176-meter-4-6", meter());
    let as_member = |command: &str| board.sh(&in_group("video", command));

    as_member(&format!(
        "cd {DISPLAY}; echo 23.15 >message; echo 12:34:56 >line1/message"
    ));
    board.wait_for(&["23.15", "12:34:56"], false);
    as_member(&format!("echo 1 >{ICON}/brightness"));
    board.wait_for(&["23.15", "12:34:56"], true);

    // With no time on, the timer keeps the icon dark.
    board.sh("/usr/sbin/modprobe ledtrig-timer");
    as_member(&format!(
        "cd {ICON}; echo timer >trigger; udevadm settle; echo 0 >delay_on"
    ));
    board.wait_for(&["23.15", "12:34:56"], false);

    for file in [format!("{DISPLAY}/message"), format!("{ICON}/delay_on")] {
        let (_, output) = board.run(&in_group("1000", &format!("echo 1 >{file}")));
        assert!(output.contains("Permission denied"), "{file}: {output}");
    }
    let opened = board.sh("/usr/bin/find /sys/devices -group video");
    for file in opened.lines() {
        let is_ours = file.contains("-0038/auxdisplay/") || file.contains("-0038/leds/");
        assert!(
            is_ours && !file.ends_with("/uevent") && !file.contains("/power/"),
            "{file}"
        );
    }
    board.unload();
}
