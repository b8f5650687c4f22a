// SPDX-License-Identifier: GPL-2.0

//! `format`: units, fixed decimals and leading zeros, in the notation of [`rules::shapes`].

use guest_tests::{of_line, Errno, Guest, Lcd};
use lcd_sim::{Mode, Part};

use crate::common::{assert_readings, with_patterns};

/// Each case is a pattern, a format and a number with `|` between them, and what is read.
#[track_caller]
fn assert_formats(cases: &[(&str, &str, &str)]) {
    assert_readings(cases, |display, line, values, reading| {
        let (format, number) = values.split_once('|').unwrap();
        let is_shown = !reading.contains("--") || number == "nan";

        display.set(&of_line(line, "format"), format);
        assert_eq!(display.get(&of_line(line, "format")), format);
        let result = display.write(&of_line(line, "number"), format!("{number}\n"));
        assert_eq!(result, is_shown.then_some(()).ok_or(Errno::ERANGE));
    });
}

#[test]
fn the_documented_examples() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["8.8.8.8"]);

    for (format, number, shown, result) in [
        ("%.1f", "21", " 21.0", Ok(())),
        ("%.1f°", "21.449", "21.4°", Ok(())),
        ("%.1f°", "-10.45", "-10°", Ok(())),
        ("%04d", "-7", "-007", Ok(())),
        ("P%d", "1234", "P---", Err(Errno::ERANGE)),
    ] {
        display.set("format", format);
        assert_eq!(display.write("number", number), result);
        display.assert_shows(shown);
    }
}

#[test]
fn texts_take_the_ends_and_cost_decimals_but_never_digits() {
    assert_formats(&[
        ("8.8.8.8.8.8", "%f°C|21.456", "21.46°C"),
        ("8.8.8.8.8.8", "%.3f℉|-21.456", "-21.5°F"),
        ("8.8.8.8.8.8", "F.%d C|7", "F.  7 C"),
        ("8.8.8.8.8.8", "%d°C|9999.5", "----°C"),
        ("8.8.8.8.8.8", "C%.1f°|nan", "C----°"),
        ("8.8.8.8.8.8", "C%.1f°|-inf", "C----°"),
        ("8.8.8.8.8.8", "C%.1f°|", "      "),
        // The sign needs a place in the number's own cells.
        ("8.8.8.8.8.8", "C %d°C|-12", "C --°C"),
        ("-8888", "C%d|-12", "C-12"),
        ("-8888", "%d°|-123", "−123°"),
        ("88:88", "C1:%02d|5", "C1:05"),
    ]);
}

#[test]
fn decimals_are_rounded_once_from_the_value_as_written() {
    assert_formats(&[
        ("8.8.8.8", "%d|2.5", "   3"),
        ("8.8.8.8", "%.0f|-2.5", "  -3"),
        ("8.8.8.8", "%d|-0.4", "   0"),
        ("8.8.8.8", "%f|1.50", " 1.50"),
        ("8.8.8.8", "%.2f|21562e-3", "21.56"),
        ("8.8.8.8", "%.2f|100.449", "100.4"),
        ("8.8.8.8", "%.9f|1", "1.000"),
        ("88.88", "%.1f|5.55", " 5.55"),
        ("88.88", "%.3f|5.555", " 5.56"),
    ]);
}

#[test]
fn zeros_are_added_as_printf_would_as_far_as_they_fit() {
    assert_formats(&[
        ("8.8.8.8", "%03d|7", " 007"),
        ("8.8.8.8", "%03d|-7", " -07"),
        ("8.8.8.8", "%03d|-0.2", " 000"),
        ("8.8.8.8", "%02d|123", " 123"),
        ("8.8.8.8", "%04.1f|1.5", " 01.5"),
        ("8.8.8.8", "%09.1f|-1.5", "-01.5"),
        ("8.8.8.8", "%09d°|7", "007°"),
        ("8.8.8.8", "%3d|7", "   7"),
        ("8.8.8.8", "%0d|7", "   7"),
        ("1888", "%04d|7", " 007"),
        ("1888", "%04d|-7", " -07"),
        ("-888", "%04d|-7", "−007"),
    ]);
}

#[test]
fn a_format_redraws_numbers_in_both_banks_and_leaves_messages_alone() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["8.8.8.8"]);
    display.update("number=21.46 write_bank=1 number=1234");

    display.set("format", "%.1f°");
    display.assert_shows("21.5°");
    assert_eq!(display.get("number"), "21.46");
    display.set("bank", 1);
    display.assert_shows("---°");
    assert_eq!(display.get("number"), "");
    display.set("format", "");
    display.assert_shows("1234");

    display.set("message", "12");
    display.set("format", "P%d");
    display.assert_shows("12");

    // `%%` is the font's percent sign, which is made an H here.
    let mut font = rules::shapes::font(false);
    font[usize::from(b'%')] = guest_tests::font::bits('H');
    display.write("map_seg7", font).unwrap();
    display.update("format=%%%d%% number=5");
    display.assert_shows("H 5H");
}

#[test]
fn anything_else_is_refused_and_so_is_a_format_that_leaves_no_cell() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["8.8.8.8"]);
    let bad = "C|%|%%|%%d|%s|%i|%x|%e|%F|%lf|%+d|%-3d|% d|%*d|%.f|%.1d|%.-1f|%d%d|%d%|%d%C|\
               HELP%d|%dHELP|HE%dLP|HE%d℃|%dHELLO";
    display.update("format=HE%dP number=1");

    for format in bad.split('|') {
        assert_eq!(
            display.write("format", format),
            Err(Errno::EINVAL),
            "{format}"
        );
    }
    assert_eq!(display.get("format"), "HE%dP");
    display.assert_shows("HE1P");
}

#[test]
fn a_mode_with_no_room_for_the_format_shows_no_reading() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176).mode(Mode::Mux2));
    display.update("format=HELLO%dC number=1234");

    display.set("mode", Mode::Static);
    display.assert_shows("-----");
    display.set("mode", Mode::Mux2);
    display.assert_shows("HELLO1234C");
}
