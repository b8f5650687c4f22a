// SPDX-License-Identifier: GPL-2.0

//! How a message meets the shape of the glass: half digits, minus signs, `align` and `pattern`.
//!
//! The expected readings are in the notation of [`rules::shapes`]: `−` is a `minus` segment, and
//! `-` is the middle bar of a cell.

use guest_tests::{of_line, Errno, Guest, Lcd, Wiring};
use lcd_sim::{Mode, Part};

use crate::common::{assert_readings, digit, elements, with_patterns, FOURTEEN};

/// Each case is a pattern, a message that must not scroll, and what is read.
#[track_caller]
fn assert_messages(align: &str, cases: &[(&str, &str, &str)]) {
    assert_readings(cases, |display, line, message, _| {
        display.set(&of_line(line, "align"), align);
        // A text that scrolled would take a step with the second of these.
        display.set(&of_line(line, "scroll_step_ms"), 100_000);
        display.set(&of_line(line, "message"), message);
        display.set(&of_line(line, "scroll_step_ms"), 200_000);
        assert_eq!(display.get(&of_line(line, "message")), message);
    });
}

#[test]
fn a_numeral_that_a_cell_cannot_draw_is_blank() {
    #[rustfmt::skip]
    assert_messages("left", &[
        ("18:88", "0930", " 930"),
        ("18:88", "2030", " 030"),
        ("18:88", "7030", " 030"),
        ("18:88", "10:30", "10:30"),
        ("18:88", "8888", "1888"),
        ("1.888", "2.5", " .5  "),
        // Without f, a 9 would read as 3. A tie would add a bar to the 3 and to the 7.
        ("725", "937", "   "),
        ("725", "329", "329"),
        ("18*", "107", "107"),
        ("18*", "755", " 55"),
    ]);
}

#[test]
fn a_hyphen_lights_the_minus_of_the_next_cell() {
    #[rustfmt::skip]
    assert_messages("left", &[
        ("-8.8.:8.8", "-1234", "−1234"),
        ("-8.8.:8.8", "−1.234", "−1.234"),
        ("-8.8.:8.8", "1234", "1234"),
        ("-8.8.:8.8", "-", "−    "),
        ("-8.8.:8.8", "-.5", "− .5  "),
        ("-8.8.:8.8", " -12", " -12"),
        ("-8.8.:8.8", "-----", "−----"),
        ("88-88", "12-34", "12−34"),
        ("88-88", "-1-", "-1−  "),
    ]);
}

#[test]
fn a_minus_scrolls_with_its_character() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["-888"]);
    display.set("scroll_step_ms", 100_000);
    display.set("message", "-1234");

    for (frame, ms) in ["−123", "234", "34-", "4-1", "−123"]
        .into_iter()
        .zip(100_001..)
    {
        assert_eq!(display.reading(0), frame);
        display.set("scroll_step_ms", ms);
    }
}

#[test]
fn degrees_celsius_and_fahrenheit_are_two_cells() {
    assert_messages("left", &[("8888", "21℃", "21°C"), ("****", "70℉", "70°F")]);

    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["88"]);
    let frames = ["1°", "°C", "C°", "°F", "F1"].map(|text| display.picture(&[text], &[]));
    display.set("scroll_step_ms", 30);
    display.assert_plays(&frames, || display.set("message", "1℃℉"));
    assert_eq!(display.write("message", b"\x83"), Err(Errno::EINVAL));
}

#[test]
fn right_alignment_adds_as_many_blanks_as_leave_the_message_fitting() {
    #[rustfmt::skip]
    assert_messages("right", &[
        ("88:88", "9:30", " 9:30"),
        ("88:88", "12:30", "12:30"),
        ("88:88", "", "    "),
        ("88.88", "5.55", " 5.55"),
        ("88.88", ".55", "  .55"),
        ("8.8.8.8", "1.5", "  1.5"),
        ("8.8.8.8", "1 ", "  1 "),
        ("8.8.8.8", "5℃", " 5°C"),
        ("-8888", "-5", "  -5"),
        ("-8888", "-1234", "−1234"),
        // One blank is too many here, but two are not.
        ("88-8.8", "-1.2", "  −1.2"),
    ]);
}

#[test]
fn align_moves_both_banks_at_once_and_leaves_a_scroll_and_a_number_alone() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["8888", "8888", "8888"]);
    let readings = || [0, 1, 2].map(|line| display.reading(line));
    let align = |side| (0..3).for_each(|line| display.set(&of_line(line, "align"), side));

    display.set("message", "1");
    display.set("line1/scroll_step_ms", 100_000);
    display.set("line1/message", "12345");
    display.set("line1/scroll_step_ms", 200_000);
    display.set("line2/number", "3");
    display.set("write_bank", 1);
    display.set("message", "22");

    align("right");
    assert_eq!(readings(), ["   1", "2345", "   3"]);
    display.set("bank", 1);
    assert_eq!(readings(), ["  22", "    ", "    "]);
    align("left");
    display.set("bank", 0);
    assert_eq!(readings(), ["1   ", "2345", "   3"]);
}

#[test]
fn pattern_gives_the_shape_of_each_line() {
    let guest = Guest::uniprocessor();
    let mut free = elements(40, Mode::Mux4);
    let mut line = |cells: &[&str]| Vec::from_iter(cells.iter().map(|c| digit(c, &mut free)));
    let wiring = Wiring::default()
        .line(line(&[
            "dp c b minus",
            "colon a b c d e f g dp",
            "a b c d e g",
            "b",
            "minus",
        ]))
        .line(line(&[
            FOURTEEN,
            "a b c d e f g1 g2",
            "a b c d e f g1",
            "b c colon",
        ]));
    let display = guest.attach(&Lcd::new(Part::Pcf85176).wiring(wiring));

    assert_eq!(display.get("pattern"), "-1.8.:??-?");
    assert_eq!(display.get("line1/pattern"), "*8?1:");
    assert_eq!(display.write("pattern", "8"), Err(Errno::EACCES));

    let example = guest.attach(&Lcd::new(Part::Pcf85176).address(0x39));
    assert_eq!(example.get("pattern"), "8.".repeat(20));
    example.set("mode", Mode::Static);
    assert_eq!(example.get("pattern"), "8.".repeat(5));
}
