// SPDX-License-Identifier: GPL-2.0

//! A reading that expires while the chips are out of reach never comes back.

use std::{thread, time::Duration};

use guest_tests::{Display, Errno, Guest, Lcd};
use lcd_sim::{Mode, Part, Snapshot};

use crate::common;

/// Five digits, with room in the chip for the hidden bank.
fn lcd() -> Lcd {
    Lcd::new(Part::Pcf85176).mode(Mode::Static)
}

/// From the first time that the glass is dark, it shows nothing but dashes.
#[track_caller]
fn assert_wakes_to_dashes(display: &Display, history: &[Snapshot]) {
    let dashes = display.picture(&["-----"], &[]);
    let glasses = history.iter().map(|moment| moment.glass(&display.chips));
    let later = Vec::from_iter(glasses.skip_while(|glass| !glass.is_blank()));

    assert!(!later.is_empty(), "the glass never went dark");
    for glass in later {
        assert!(glass.is_blank() || glass.phases[0] == dashes, "{glass:x?}");
    }
}

#[test]
fn a_timeout_holds_while_the_bus_is_down() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&lcd());
    let chip = display.chips[0];

    // A reading that is on the glass, and that nobody writes again.
    display.set("number", 1);
    guest.bus().set_dead(true);
    let _ = display.write("timeout_ms", "100");
    guest.wait_for(true, || guest.bus().counters().errors > 0);
    guest.bus().set_dead(false);
    display.wait_for_text("-----");

    // Readings that never got there, one in each bank.
    guest.bus().chip_mut(chip).power_off();
    let update = "number=2 write_bank=1 message=3\n";
    assert_eq!(display.send(update), Err(Errno::EIO));
    thread::sleep(Duration::from_millis(300));
    let (_, history) = common::record(&guest, || {
        guest.bus().chip_mut(chip).reset();
        display.wait_for_text("-----");
        display.set("bank", 1);
    });
    assert_wakes_to_dashes(&display, &history);
}

#[test]
fn a_timeout_holds_over_a_suspend() {
    let guest = Guest::uniprocessor();
    let displays = guest.attach_all(&[lcd(), lcd().address(0x39), lcd().address(0x3a)]);

    displays[0].update("timeout_ms=1000 number=1");
    displays[1].update("timeout_ms=1000 number=2 retain_state_suspended=1");
    displays[2].update("timeout_ms=3600000 number=3");
    let (_, history) = common::record(&guest, || {
        guest.suspend();
        displays[0].wait_for_text("-----");
    });
    assert_wakes_to_dashes(&displays[0], &history);
    displays[1].wait_for_text("-----");
    displays[2].wait_for_text("    3");
}

/// This test mode stops the monotonic clock, as a real sleep does and a test of suspend does not.
#[test]
fn hibernation_counts_towards_a_timeout() {
    let mut chips = Vec::new();
    let guest = Guest::private(|config, bus| {
        chips = lcd().add_chips(bus);
        (config.cpus, config.memory_mib) = (1, 384);
        config.cmdline += " hibernate.pm_test_delay=3";
        config.dts = lcd().dts();
    });
    let display = guest.display(&lcd(), chips);
    guest.sh("echo core >/sys/power/pm_test");

    display.update("timeout_ms=3000 number=1");
    let (_, history) = common::record(&guest, || {
        guest.sh("echo disk >/sys/power/state");
        display.wait_for_text("-----");
    });
    assert_wakes_to_dashes(&display, &history);
}

#[test]
fn glass_that_stays_lit_with_no_driver_keeps_no_reading_that_would_expire() {
    let guest = Guest::uniprocessor();
    let lcd = common::furnished(lcd().mode(Mode::Mux2).label("kept"));
    let display = guest.attach(&lcd);

    display.update("retain_state_shutdown=1 timeout_ms=3600000 number=12 line1/message=1");
    common::driver(&guest, "unbind", &lcd).unwrap();
    display.assert_lit(display.wiring().elements(&["--", "1"], &[]));
}
