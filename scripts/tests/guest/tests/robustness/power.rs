// SPDX-License-Identifier: GPL-2.0

//! Supplies and clocks, suspend and hibernation.

use std::{slice, time::Duration};

use guest_tests::{Errno, Guest, Lcd, DRIVER};
use lcd_sim::{Bias, Blink, Mode, Part, SharedPin};

use crate::{
    common::{self, driver, keep_busy, record},
    rails::{
        self, assert_blanked_first,
        Event::{Off, On, Traffic},
        Rail::{self, Clock, Vdd, Vlcd},
        CUT, DOWN, UP,
    },
};

#[test]
fn power_comes_and_goes_in_order() {
    let guest = Guest::borrow();
    let lcds = common::trio();
    let displays = rails::attach(&guest, &lcds);

    for (lcd, display) in lcds.iter().zip(&displays) {
        // The second start-up is the quicker, and so the harder test of the delay.
        for _ in 0..2 {
            display.set("message", "12");
            display.assert_shows("12");
            assert_eq!(Clock.users(&guest, lcd), "1");

            let down = record(&guest, || driver(&guest, "unbind", lcd).unwrap());
            assert_eq!(rails::events(&down.0, lcd), DOWN);
            assert_blanked_first(&down, lcd, display);
            assert_eq!(Clock.users(&guest, lcd), "0");

            let (up, _) = record(&guest, || driver(&guest, "bind", lcd).unwrap());
            assert_eq!(rails::events(&up, lcd), UP);
            assert!(up[3].time - up[2].time >= Duration::from_millis(1));
        }
    }
}

/// Glass that is driven with no clock is damaged, and a clock with no supply feeds the chip.
#[test]
fn glass_that_cannot_be_blanked_keeps_its_clock_only_while_it_has_power() {
    let guest = Guest::uniprocessor();
    let [switched, shared, _] = common::trio();
    let lcds = [switched.clone(), shared.clone()];
    rails::add_chips(&mut guest.bus(), &lcds);
    guest.apply_overlay(&rails::dts_with(&lcds, |lcd, _| {
        let is_shared = lcd.chip.address == shared.chip.address;
        if is_shared {
            "regulator-always-on;"
        } else {
            ""
        }
        .into()
    }));

    guest.bus().set_dead(true);
    let (log, _) = record(&guest, || common::suspend(&guest));
    assert_eq!(
        rails::events(&log, &switched),
        [&[Traffic], &CUT[..], &UP].concat()
    );
    assert_eq!(rails::events(&log, &shared), [Traffic]);

    // The next probe takes over the clock that an unbind has left running.
    driver(&guest, "unbind", &shared).unwrap();
    assert_eq!(Clock.users(&guest, &shared), "1");
    guest.bus().set_dead(false);
    driver(&guest, "bind", &shared).unwrap();
    driver(&guest, "unbind", &shared).unwrap();
    assert_eq!(Clock.users(&guest, &shared), "0");
}

#[test]
fn a_clock_rate_that_the_part_does_not_take_is_reported() {
    let cases = [
        (Part::Pcf85176, 959, 1),
        (Part::Pcf85176, 960, 0),
        (Part::Pce85176aug, 2640, 0),
        (Part::Pce85176aug, 32768, 1),
        (Part::Pcf8576, 1970, 1),
        // Its range is not known.
        (Part::Pce85133aug, 32768, 0),
    ];
    let lcds = Vec::from_iter(
        (0x38..)
            .zip(cases)
            .map(|(at, case)| Lcd::new(case.0).address(at)),
    );
    let guest = Guest::uniprocessor();
    let chips = rails::add_chips(&mut guest.bus(), &lcds);
    guest.apply_overlay(&rails::dts_with(&lcds, |lcd, _| {
        let rate = cases[usize::from(lcd.chip.address - 0x38)].1;
        format!("clock-frequency = <{rate}>;")
    }));

    guest.displays(&lcds, &chips);
    let log = guest.kernel_log();
    for (lcd, (_, rate, warnings)) in lcds.iter().zip(cases) {
        let warning = format!("the clock runs at {rate} Hz");
        assert_eq!(common::logged(&log, lcd, &warning), warnings, "{log:?}");
    }
}

#[test]
fn the_probe_waits_for_each_supply_and_the_clock() {
    let guest = Guest::borrow();
    // Without this property, the driver core would do the waiting, and not the driver.
    let lcds = common::trio().map(|lcd| {
        let all = Rail::ALL.map(|rail| rail.phandle(&lcd)).join(", ");
        lcd.property(&format!("post-init-providers = {all};"))
    });
    // Linux 6.1 does not know it, and fails a request to probe while it waits.
    let core_waits = guest.sh("uname -r").starts_with("6.1.");
    let chips = rails::add_chips(&mut guest.bus(), &lcds);
    guest.sh("echo 0 >/sys/bus/i2c/drivers_autoprobe");
    guest.apply_overlay(&rails::dts(&lcds));
    guest.sh("echo 1 >/sys/bus/i2c/drivers_autoprobe");
    let probe = |address: u8| format!("echo 0-{address:04x} >/sys/bus/i2c/drivers_probe");

    for (number, lcd) in lcds.iter().enumerate() {
        // Each part waits longest for another one.
        let mut order = Rail::ALL;
        order.rotate_left(number);
        for rail in order {
            let status = guest.run(&probe(lcd.chip.address)).status;
            assert_eq!(status != 0, core_waits);
            assert!(!common::is_bound(&guest, lcd));
            assert_eq!(rails::events(guest.bus().log(), lcd), []);
            guest.sh(&probe(rail.address(lcd)));
        }
        guest.wait_for(true, || common::is_bound(&guest, lcd));
        guest.defer(&format!("echo {} >{DRIVER}/unbind", common::client(lcd)));
        assert_eq!(rails::events(guest.bus().log(), lcd), UP);
        assert_eq!(common::logged(&guest.kernel_log(), lcd, ""), 0);
    }
    for display in guest.displays(&lcds, &chips) {
        display.set("message", "12");
        display.assert_shows("12");
    }
}

#[test]
fn a_rail_that_fails_leaves_the_others_off() {
    let guest = Guest::borrow();
    let lcds = common::trio();
    let displays = rails::attach(&guest, &lcds);
    let jam = |lcd: &Lcd, rail: Rail, jammed| guest.bus().jam_switch(rail.address(lcd), jammed);

    for lcd in &lcds {
        driver(&guest, "unbind", lcd).unwrap();
        for (rail, expected) in [
            (Vdd, &[On(Vdd)][..]),
            (Vlcd, &[On(Vdd), On(Vlcd), Off(Vdd)]),
            (Clock, &[On(Vdd), On(Vlcd), On(Clock), Off(Vlcd), Off(Vdd)]),
        ] {
            jam(lcd, rail, true);
            let (log, _) = record(&guest, || assert!(driver(&guest, "bind", lcd).is_err()));
            assert_eq!(rails::events(&log, lcd), expected);
            jam(lcd, rail, false);
        }
        assert_eq!(common::logged(&guest.kernel_log(), lcd, "cannot power"), 3);
        driver(&guest, "bind", lcd).unwrap();
    }

    // After a resume it is a fault like any other.
    lcds.iter().for_each(|lcd| jam(lcd, Vlcd, true));
    common::suspend(&guest);
    for (lcd, display) in lcds.iter().zip(&displays) {
        assert_eq!(display.write("message", "12"), Err(Errno::EIO));
        jam(lcd, Vlcd, false);
    }
    for display in &displays {
        display.wait_for_text("12");
    }
}

#[test]
fn vdd_stays_on_for_as_long_as_vlcd_does() {
    const STUCK: &str = "/sys/module/testbed/parameters/stuck_rail";

    let guest = Guest::uniprocessor();
    let [lcd, ..] = common::trio();
    rails::attach(&guest, slice::from_ref(&lcd));
    guest.defer(&format!("echo 0 >{STUCK}"));
    guest.sh(&format!("echo {} >{STUCK}", Vlcd.address(&lcd)));

    let (log, _) = record(&guest, || common::suspend(&guest));
    let expected = [Traffic, Off(Clock), On(Clock), Traffic];
    assert_eq!(rails::events(&log, &lcd), expected);
}

#[test]
fn resume_restores_everything_after_a_loss_of_power() {
    let guest = Guest::borrow();
    let lcds = common::trio().map(|lcd| common::furnished(lcd).mode(Mode::Mux2));
    let displays = rails::attach(&guest, &lcds);
    let raw = |mut picture: Vec<u8>| {
        picture[20] = 3;
        picture
    };

    for (lcd, display) in lcds.iter().zip(&displays) {
        guest.sh(&format!(
            "cd {} && echo 1 >{} && echo 12 >message && echo 1 >bank && echo 3.4 >message &&
            echo 1/2 >bias && echo alternate >blink_mode",
            display.path(""),
            common::led(lcd, "brightness"),
        ));
        guest.write_at(&display.path("ram"), 20, &[3]).unwrap();
        if lcd.chip.part.has_blink() {
            display.set("blink", "slow");
        }
    }

    let record = record(&guest, || common::suspend(&guest));
    for (lcd, display) in lcds.iter().zip(&displays) {
        assert_eq!(rails::events(&record.0, lcd), [DOWN, UP].concat());
        assert_blanked_first(&record, lcd, display);

        let picture = |text| display.picture(&[text], &[&common::icon(lcd)]);
        let (shown, hidden) = (raw(picture("3.4")), picture("12"));
        let glass = display.glass();
        assert_eq!((glass.mode, glass.bias), (Mode::Mux2, Bias::Half));
        assert_eq!(glass.phases[0], shown);
        if lcd.chip.part.has_blink() {
            assert_eq!((glass.blink, &glass.phases[1]), (Blink::Slow, &hidden));
        }
        display.set("bank", 0);
        assert_eq!(display.glass().phases[0], hidden);
    }
}

/// The simulator holds each start-up to its rules: the wait, the reset and the shared pin.
#[test]
fn the_other_command_sets_come_back_from_sleep_on_the_external_clock() {
    let guest = Guest::uniprocessor();
    let mut lcds = common::every_kind().split_off(Part::MAIN.len());
    for lcd in &mut lcds {
        lcd.chip.clock = true;
        if lcd.chip.part.has_shared_pin() {
            lcd.chip.shared_pin = SharedPin::Vdd;
        }
    }
    let displays = rails::attach(&guest, &lcds);
    for display in &displays {
        display.update("message=12 bank=1 message=3.4 blink=slow");
    }

    let record = record(&guest, || common::suspend(&guest));
    for (lcd, display) in lcds.iter().zip(&displays) {
        assert_eq!(rails::events(&record.0, lcd), [DOWN, UP].concat());
        assert_blanked_first(&record, lcd, display);

        let pictures = ["3.4", ""].map(|text| display.picture(&[text], &[]));
        let glass = display.glass();
        assert_eq!((glass.phases, glass.blink), (pictures, Blink::Slow));
        display.update("blink=off bank=0");
        display.assert_shows("12");

        // Holtek's parts have no clock to select.
        let registers = guest.bus().chip(display.chips[0]).registers();
        assert_eq!(registers.external_clock, !lcd.chip.part.has_shared_pin());
    }
}

#[test]
fn nothing_is_sent_while_suspended() {
    let guest = Guest::borrow();
    let lcds = common::trio().map(common::furnished);
    let displays = rails::attach(&guest, &lcds);
    for (lcd, display) in lcds.iter().zip(&displays) {
        keep_busy(&guest, lcd, display);
    }

    // On a slow bus, the triggers wake the worker while the suspend is waiting for it.
    guest.shared_bus().set_delay(Duration::from_millis(10));
    let record = record(&guest, || guest.suspend());
    guest.shared_bus().set_delay(Duration::ZERO);
    for (lcd, display) in lcds.iter().zip(&displays) {
        assert_eq!(rails::events(&record.0, lcd), [DOWN, UP].concat());
        assert_blanked_first(&record, lcd, display);
    }
    let pauses = record.0.windows(2).map(|pair| pair[1].time - pair[0].time);
    assert!(pauses.max() >= Some(Duration::from_secs(1)));

    // The scroll and the trigger go on afterwards.
    for (lcd, display) in lcds.iter().zip(&displays) {
        for lit in [0, 2, 0] {
            guest.wait_for(lit, || display.glass().phases[0][39]);
        }
        let first = display.glass().phases[0][..8].to_vec();
        guest.wait_for(false, || display.glass().phases[0][..8] == first);
        driver(&guest, "unbind", lcd).unwrap();
    }
}

/// `test_resume` writes the image and at once restores it, so the driver goes back in time while
/// the chips do not. The second time, the system powers off after the image.
#[test]
fn hibernation_leaves_the_glass_right() {
    let [plain, kept, kept_for_good] = common::trio().map(common::furnished);
    let lcds = [
        plain,
        kept.property("retain-state-suspended;"),
        kept_for_good.property("retain-state-suspended; retain-state-shutdown;"),
    ];
    let mut chips = Vec::new();
    let guest = Guest::private(|config, bus| {
        chips = rails::add_chips(bus, &lcds);
        (config.cpus, config.memory_mib) = (1, 384);
        config.cmdline += " brd.rd_size=131072 hibernate=nocompress";
        config.dts = rails::dts(&lcds);
    });
    let displays = guest.displays(&lcds, &chips);
    for display in &displays {
        display.set("message", "12");
    }
    guest.sh("mkswap /dev/ram0 && swapon /dev/ram0 && echo 1:0 >/sys/power/resume");

    let (log, history) = record(&guest, || {
        guest.sh("echo test_resume >/sys/power/disk && echo disk >/sys/power/state");
    });
    // Freeze and thaw; then a second freeze, and the restore.
    let twice = [&DOWN[..], &UP, &DOWN[1..], &UP].concat();
    assert_eq!(rails::events(&log, &lcds[0]), twice);
    for (lcd, display) in lcds.iter().zip(&displays) {
        display.assert_shows("12");
        display.set("message", "34");
        display.assert_shows("34");
        assert_eq!(Rail::ALL.map(|rail| rail.users(&guest, lcd)), ["1"; 3]);
    }
    for (lcd, display) in lcds.iter().zip(&displays).skip(1) {
        // The image says that the power is on, but a real board has been off since.
        assert_eq!(rails::events(&log, lcd), [DOWN, UP].concat());
        let off = log
            .iter()
            .find(|m| rails::event(m, lcd) == Some(Off(Clock)));
        let mut before = history.iter().filter(|s| s.time < off.unwrap().time);
        assert!(before.all(|snapshot| snapshot.glass(&display.chips).enabled));
    }

    guest.shut_down("echo shutdown >/sys/power/disk && echo disk >/sys/power/state");
    assert!(displays[0].glass().is_blank() && displays[1].glass().is_blank());
    displays[2].assert_shows("34");
}
