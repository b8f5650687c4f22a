// SPDX-License-Identifier: GPL-2.0

//! Blink and banks, which look the same whether the chip or the driver makes them.

use std::time::Instant;

use guest_tests::{Display, Errno, Guest, Lcd, Wiring};
use lcd_sim::{Blink, Mode, Part};
use rules::shapes;

use crate::common::{elements, lines_of_four, switch, with_patterns};

/// A display in each mode.
fn each_mode(guest: &Guest, part: Part) -> impl Iterator<Item = (Mode, Display<'_>)> {
    let lcds = Mode::ALL.map(|mode| Lcd::new(part).address(0x38 + mode as u8).mode(mode));
    Mode::ALL.into_iter().zip(guest.attach_all(&lcds))
}

/// Blinks for a while, and expects these two pictures in turn.
#[track_caller]
fn assert_blinks(display: &Display, by_itself: bool, [first, second]: [Vec<u8>; 2]) {
    let start = || display.set("blink", "fast");

    if by_itself {
        start();
        assert_eq!(display.glass().blink, Blink::Fast);
        assert_eq!(display.glass().phases, [first.clone(), second]);
    } else {
        display.assert_plays(&[second, first.clone()], start);
    }
    display.set("blink", "off");
    assert_eq!(display.glass().phases, [first.clone(), first]);
}

fn blinks_in_every_mode(part: Part) {
    let guest = Guest::uniprocessor();

    for (mode, display) in each_mode(&guest, part) {
        let pictures = |texts: [&str; 2]| texts.map(|text| display.picture(&[text], &[]));
        let swaps_banks = part.has_blink() && mode.has_banks();
        display.set("message", "1.23.4");
        display.set("write_bank", 1);
        display.set("message", "HELP");

        assert_blinks(&display, part.has_blink(), pictures(["1.23.4", ""]));
        display.set("blink_chars", "0-1,3");
        assert_blinks(&display, swaps_banks, pictures(["1.23.4", "  3."]));
        // The blinking cells may have borrowed the other bank, which has to come back.
        display.set("blink_mode", "alternate");
        assert_blinks(&display, swaps_banks, pictures(["1.23.4", "HELP"]));
    }
}

#[test]
fn pcf85176_blinks() {
    blinks_in_every_mode(Part::Pcf85176);
}

#[test]
fn pce85176aug_blinks() {
    blinks_in_every_mode(Part::Pce85176aug);
}

#[test]
fn pce85133aug_blinks() {
    blinks_in_every_mode(Part::Pce85133aug);
}

#[test]
fn each_speed_reaches_the_chip_or_the_timer() {
    let guest = Guest::uniprocessor();
    let chip = guest.attach(&Lcd::new(Part::Pcf85134));
    let timer = guest.attach(&Lcd::new(Part::Pce85133aug).address(0x39));
    timer.set("message", "8");

    for speed in [Blink::Fast, Blink::Medium, Blink::Slow] {
        chip.set("blink", speed);
        assert_eq!(chip.glass().blink, speed);

        // Load can only make this longer.
        let start = Instant::now();
        timer.assert_plays(&[timer.picture(&[], &[])], || timer.set("blink", speed));
        assert!(start.elapsed() > speed.period().unwrap().mul_f32(0.45));
        timer.set("blink", "off");
        timer.assert_shows("8");
    }
}

#[test]
fn listed_cells_blink_in_any_line_and_the_rest_stands() {
    let guest = Guest::uniprocessor();
    let wiring = lines_of_four(&["a b c d e f g dp colon"; 2]).icon("low", (39, 3));
    let display = guest.attach(&Lcd::new(Part::Pcf85176).wiring(wiring));
    let all = display.picture(&["12:34", "56:7.8"], &["low"]);
    switch(&guest, "low", true);
    display.set("message", "12:34");
    display.set("line1/message", "56:7.8");
    display.wait_for(&all);

    display.set("line1/blink_chars", " 3,1,0 ");
    assert_eq!(display.get("line1/blink_chars"), "0-1,3");
    assert_eq!(display.get("blink_chars"), "");
    let rest = display.picture(&["12:34", "  7."], &["low"]);
    assert_blinks(&display, false, [all.clone(), rest]);

    display.set("line1/blink_chars", "");
    assert_blinks(&display, true, [all, display.picture(&[], &[])]);
}

#[test]
fn text_and_mode_can_change_during_a_blink() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176).mode(Mode::Mux2));
    let pictures = || ["5678", "56"].map(|text| display.picture(&[text], &[]));
    display.set("blink_chars", "2-3");
    display.set("blink", "fast");
    display.set("message", "5678");
    assert_eq!(display.glass().phases, pictures());

    display.set("mode", Mode::Mux4);
    for picture in pictures() {
        display.wait_for(&picture);
    }
    display.set("mode", Mode::Static);
    assert_eq!(display.glass().phases, pictures());
}

#[test]
fn each_bank_has_its_own_message_and_raw_elements() {
    for part in Part::MAIN {
        let guest = Guest::uniprocessor();

        for (mode, display) in each_mode(&guest, part) {
            let raw = (32, 0);
            let hidden = [display.wiring().elements(&["OFF"], &[]), vec![raw]].concat();
            let picture = Wiring::picture(part.columns(), hidden.clone());
            display.set("message", "12.34");

            display.set("write_bank", 1);
            assert_eq!(display.get("message"), "");
            display.set("message", "OFF");
            display.write("ram", &picture).unwrap();
            display.assert_shows("12.34");

            let flip = display.traffic(|| display.set("bank", 1));
            display.assert_lit(hidden.clone());
            let registers = guest.bus().chip(display.chips[0]).registers();
            if mode.has_banks() {
                assert!(registers.output_bank && flip.len() == 1, "{flip:?}");
                assert!(!flip[0].decoded().contains("data"), "{flip:?}");
            }

            display.set("write_bank", 0);
            assert_eq!(display.get("message"), "12.34");
            display.set("message", "56");
            display.assert_lit(hidden);
            display.set("write_bank", "shown");
            assert_eq!(display.get("message"), "OFF");
            if part == Part::Pcf85176 {
                assert_eq!(guest.read_bytes(&display.path("ram")), Ok(picture));
            }
            display.set("bank", 0);
            display.assert_shows("56");
        }
    }
}

#[test]
fn a_colon_or_a_point_blinks_alone() {
    for part in Part::MAIN {
        let guest = Guest::uniprocessor();
        let lcds = Mode::ALL.map(|mode| {
            let line = shapes::line("88.:8.8", &mut elements(40, mode));
            let lcd = Lcd::new(part).address(0x38 + mode as u8).mode(mode);
            lcd.wiring(Wiring::default().line(line))
        });

        for (mode, display) in Mode::ALL.into_iter().zip(guest.attach_all(&lcds)) {
            let swaps_banks = part.has_blink() && mode.has_banks();

            for (bank, list, rest) in [(0, "1:", "12.3.4"), (1, "0,1.", " 2:3.4")] {
                let pictures = ["12.:3.4", rest].map(|text| display.picture(&[text], &[]));
                display.set("bank", bank);
                display.set("message", "12.:3.4");
                display.set("blink_chars", list);
                assert_blinks(&display, swaps_banks, pictures);
            }
        }
    }
}

#[test]
fn a_list_with_marks_reads_back_in_order_and_names_only_marks_that_exist() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["88.:8.8"]);

    for (written, read) in [
        ("1:", "1:"),
        ("3, 1: ,2.,1.,0", "0,1.,1:,2.,3"),
        ("1:,0-1,2.", "0-1,2."),
    ] {
        display.set("blink_chars", written);
        assert_eq!(display.get("blink_chars"), read);
    }
    for bad in ["0:", "2:", "3.", "4.", "1.:", "1-2.", ":", "1.5"] {
        assert_eq!(
            display.write("blink_chars", bad),
            Err(Errno::EINVAL),
            "{bad}"
        );
    }
    assert_eq!(display.get("blink_chars"), "0-1,2.");
}
