// SPDX-License-Identifier: GPL-2.0

//! Every kind of message, cut at every byte.

use std::{thread, time::Duration};

use guest_tests::{Display, Guest, Lcd, Wiring, DRIVER};
use lcd_sim::{Mode, Outcome, Part};

use crate::{
    calls::{Caller, EIO, ENXIO},
    common,
};

/// Does `action` with each of its messages cut after each number of bytes, from none to all.
///
/// `prepare` comes before each, on a sound bus, and `check` is told afterwards how it ended.
fn cut_everywhere(
    guest: &Guest,
    prepare: impl Fn(),
    action: impl Fn() -> Result<(), i32>,
    check: impl Fn(Result<(), i32>),
) {
    let (mut skip, mut after) = (0, 0);
    loop {
        prepare();
        guest.bus().take_log();
        guest.bus().cut(skip, after);
        let result = action();
        if guest.bus().cancel_cut() {
            assert!(skip > 0, "there was no message to cut");
            assert_eq!(result, Ok(()));
            return check(result);
        }

        let message = guest.bus().log()[skip].clone();
        assert_eq!(message.outcome, Outcome::Cut);
        // Nothing acknowledges the wake-up anyway.
        assert!(result.is_err() || message.address == 0, "missed {message}");
        check(result);
        (skip, after) = match after < message.wire_bytes() {
            true => (skip, after + 1),
            false => (skip + 1, 0),
        };
    }
}

/// Cuts the change of an attribute between two values. The glass has to come to show a text in
/// a mode, with no further write.
fn cut_change(
    (guest, caller, display): (&Guest, &Caller, &Display),
    (attribute, from, to): (&str, &str, &str),
    (mode, text): (Mode, &str),
) {
    let columns = display.glass().phases[0].len();
    let lit = Wiring::example(mode, columns).elements(&[text], &[]);
    let picture = Wiring::picture(columns, lit);

    cut_everywhere(
        guest,
        || common::set(caller, display, &[(attribute, from)]),
        || caller.write(&display.path(attribute), to),
        |result| {
            assert!(matches!(result, Ok(()) | Err(EIO)), "{result:?}");
            display.wait_for(&picture);
            for &chip in &display.chips {
                assert_eq!(guest.bus().chip(chip).glass().mode, mode);
            }
        },
    );
}

#[test]
fn text_mode_changes_and_bank_flips_heal() {
    let guest = Guest::uniprocessor();
    let displays = guest.attach_all(&common::trio());
    let caller = Caller::new(&guest);

    for display in &displays {
        let subject = (&guest, &caller, display);
        // The first and the last digit change, and are too far apart for one message.
        let (old, new) = ("1       2", "3.       4");
        cut_change(subject, ("message", old, new), (Mode::Mux4, new));

        let hidden = [("write_bank", "1"), ("message", "567")];
        common::set(&caller, display, &hidden);
        cut_change(subject, ("bank", "0", "1"), (Mode::Mux4, "567"));
        cut_change(subject, ("mode", "1:4", "1:2"), (Mode::Mux2, "567"));
        cut_change(subject, ("bank", "1", "0"), (Mode::Mux2, new));
    }
}

#[test]
fn a_cascade_heals() {
    let guest = Guest::uniprocessor();
    let lcd = Lcd::new(Part::Pcf85176).subaddresses([0, 1, 8]);
    let display = guest.attach(&lcd.mode(Mode::Mux2));
    let caller = Caller::new(&guest);
    let subject = (&guest, &caller, &display);

    // Ten digits a chip: this runs on into the second chip, and goes on at the second address.
    let text = format!("{0:8}1234{0:6}5678", "");
    cut_change(subject, ("message", "\n", &text), (Mode::Mux2, &text));
    common::set(&caller, &display, &[("write_bank", "0")]);
    cut_change(subject, ("bank", "1", "0"), (Mode::Mux2, &text));
    cut_change(subject, ("mode", "1:2", "1:4"), (Mode::Mux4, &text));
}

#[test]
fn a_cut_start_up_fails_the_probe_and_the_next_works() {
    let guest = Guest::uniprocessor();
    let lcds = common::trio().map(|lcd| lcd.property(r#"default-message = "12.34";"#));
    let displays = guest.attach_all(&lcds);
    let caller = Caller::new(&guest);

    for (lcd, display) in lcds.iter().zip(&displays) {
        let driver = |file| caller.write(&format!("{DRIVER}/{file}"), common::client(lcd));
        let power_cycle = || {
            driver("unbind").unwrap();
            guest.bus().chip_mut(display.chips[0]).power_off();
            guest.bus().chip_mut(display.chips[0]).power_on();
            thread::sleep(Duration::from_millis(1));
        };
        let check = |result| {
            if result != Ok(()) {
                assert_eq!(result, Err(ENXIO));
                driver("bind").unwrap();
            }
            display.assert_shows("12.34");
        };
        cut_everywhere(&guest, power_cycle, || driver("bind"), check);
    }
}
