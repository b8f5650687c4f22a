// SPDX-License-Identifier: GPL-2.0

//! `number`: the glass shows the value, correctly rounded, or shows that it cannot.
//!
//! The expected readings are in the notation of [`rules::shapes`]: `−` is a `minus` segment, and
//! `-` is the middle bar of a cell.

use fastrand::Rng;
use guest_tests::{font, of_line, Display, Errno, Guest, Lcd, Wiring};
use lcd_sim::{Mode, Part};
use rules::{number::Outcome, random, shapes, Typesetter};

use crate::common::{assert_readings, elements, with_patterns};

/// Each case is a pattern, what is written, and what is read.
#[track_caller]
fn assert_numbers(cases: &[(&str, &str, &str)]) {
    assert_readings(cases, |display, line, written, reading| {
        let path = of_line(line, "number");
        let fits = reading.contains(|c: char| c.is_ascii_digit());
        let result = display.write(&path, format!("{written}\n"));

        assert_eq!(result, if fits { Ok(()) } else { Err(Errno::ERANGE) });
        assert_eq!(display.get(&path), if fits { written } else { "" });
    });
}

#[test]
fn the_documented_examples() {
    assert_numbers(&[
        ("8.8.8.8", "-10.55", "-10.6"),
        ("8.8.8.8", "999.95", "1000"),
        ("8.8.8.8", "-0.001", " 0.00"),
        ("8.8.8.8", "12.345", "12.35"),
        ("8.8.8.8", "1234.", "1234"),
        ("88.88", "5.5", " 5.50"),
        ("88.88", "123.4", " 123"),
        ("1.8.8.8", "-12.5", " -13"),
        ("-1.8.8.8", "-12.5", "− 12.5"),
        ("1.8.8.8", "2030", " ---"),
        ("-8.8.:8.8", "-1234", "−1234"),
    ]);
}

#[test]
fn numbers_are_read_as_programs_and_people_write_them() {
    let longest = format!("{:0>64}", "1.5");
    let cases = [
        ("21.5", "   21.5"),
        ("21,5", "   21.5"),
        ("+.5", "    0.5"),
        ("−3", "    -3"),
        ("007", "     7"),
        ("1e-05", "0.00001"),
        ("1.50E+1", "   15.0"),
        ("1.5e3", "  1500"),
        (" \t-0 ", "     0"),
        ("0,234", "  0.234"),
        ("1234,567", "1234.57"),
        ("1,2345", " 1.2345"),
        ("1,234e+03", "  1234"),
        (&longest, "    1.5"),
    ];
    assert_numbers(&cases.map(|(written, reading)| ("8.8.8.8.8.8", written, reading)));
}

#[test]
fn rounding_is_decimal_and_done_once() {
    let cases = [
        // In binary, the first two are just below the half.
        ("1.005", "1.01"),
        ("2.675", "2.68"),
        ("-2.25", "-2.3"),
        (
            "1.00499999999999999999999999999999999999999999999999999999999999",
            "1.00",
        ),
        ("99.45", "99.5"),
        ("-9.949", "-9.9"),
        ("-9.95", "-10"),
        ("-14.46", "-14"),
        ("999.4999", "999"),
        ("999.5", "---"),
        ("-99.5", "---"),
        // With two decimals this is -0.01, whose sign has no place.
        ("-0.005", " 0.0"),
    ];
    assert_numbers(&cases.map(|(written, reading)| ("8.8.8", written, reading)));
}

#[test]
fn an_exponent_can_have_any_size() {
    let nines = "9".repeat(58);
    let written = ["1e", "-1e-", "0e", "0e-"].map(|start| format!("{start}{nines}"));

    assert_numbers(&[
        ("8.8.8.8", &written[0], "----"),
        ("8.8.8.8", &written[1], "0.000"),
        ("8.8.8.8", &written[2], "   0"),
        ("8.8.8.8", &written[3], "0.000"),
        // These would be 1e1 and 1e-1 if the exponent lost its upper bits.
        ("8.8.8.8", "1e4294967297", "----"),
        ("8.8.8.8", "1e-18446744073709551617", "0.000"),
        ("8.8.8.8", &format!("1e{:0>60}", 2), " 100"),
        ("8.8.8.8", &format!(".{:0>55}e55", 12), "  12"),
    ]);
}

#[test]
fn the_layout_follows_the_points_signs_and_shapes_of_the_glass() {
    assert_numbers(&[
        // The decimals as written, else the fewest more, else the most fewer.
        ("8.88.88.8", "1", "     1"),
        ("8.88.88.8", "1.25", "  1.250"),
        ("8.88.88.8", "1234.56", " 1234.6"),
        ("8888", "0.5", "   1"),
        ("8888.", "12", "  12"),
        ("88:88", "9.3", "   9"),
        // The nearest minus, from the first digit leftwards, comes before a middle bar.
        ("-88-88", "-1", "  − 1"),
        ("-88-88", "-123", "− 123"),
        ("88-88", "-123", "-123"),
        ("88-88", "-1234", "----"),
        ("+888", "-123", "-123"),
        // A half digit can only be a 1, and ties must not add a bar.
        ("1.8.8.8", "1.9994", "1.999"),
        ("1.8.8.8", "1.9995", " 2.00"),
        ("1.8.8.8", "0.123", " 0.12"),
        ("1.8.8.8", "8888", " ---"),
        ("25", "23", "23"),
        ("25", "33", " -"),
        ("25", "7", " -"),
        ("25", "-1", " -"),
        ("1*.*", "10.7", "10.7"),
        ("1*.*", "-5", " -5"),
    ]);
}

#[test]
fn anything_else_is_refused_and_changes_nothing() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["8.8.8.8"]);
    let too_long = "0".repeat(65);
    let values = "1,234|-12,345|999,000|1,234.5|1.2.3|.|-|+-1|- 1|1 2|1-|e5|1e|1e+|1e1.5|0x10|\
                  nan0|na|--nan|infinit|in f|1\nx|21C|１";
    display.set("number", "1.5");

    let traffic = display.traffic(|| {
        for value in values.split('|').chain([&*too_long]) {
            assert_eq!(
                display.write("number", value),
                Err(Errno::EINVAL),
                "{value}"
            );
        }
    });
    assert!(traffic.is_empty(), "{traffic:?}");
    assert_eq!(
        [display.get("number"), display.reading(0)],
        ["1.5", "  1.5"]
    );
}

#[test]
fn nan_is_no_reading_and_infinity_is_too_large() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["-1.8.8.8"]);

    for (values, result) in [
        ("nan|NaN|-nan|+NAN|−nan| nan ", Ok(())),
        ("inf|-Inf|+INFINITY|−infinity", Err(Errno::ERANGE)),
    ] {
        for value in values.split('|') {
            display.set("number", "-1.5");
            assert_eq!(display.write("number", value), result, "{value}");
            assert_holds(
                &display,
                ["", if result.is_ok() { value } else { "" }, " ---"],
            );
        }
    }
}

/// A buffered writer sends a refused value again, in front of each new one.
#[test]
fn of_several_lines_the_last_counts() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["8.8.8.8"]);
    let many = "None\n".repeat(100) + "4\n";

    for (written, result, number, reading) in [
        ("None\n21.5\n", Ok(()), "21.5", " 21.5"),
        ("99999\r\n1,234\r\n2", Ok(()), "2", "   2"),
        ("3\nNone\n", Err(Errno::EINVAL), "2", "   2"),
        (&many, Ok(()), "4", "   4"),
        ("5\n99999\n", Err(Errno::ERANGE), "", "----"),
    ] {
        assert_eq!(display.write("number", written), result, "{written:?}");
        assert_holds(&display, ["", number, reading]);
    }
}

#[track_caller]
fn assert_holds(display: &Display, [message, number, reading]: [&str; 3]) {
    let found = [
        display.get("message"),
        display.get("number"),
        display.reading(0),
    ];
    assert_eq!(found, [message, number, reading]);
}

#[test]
fn a_number_and_a_message_take_each_others_place() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["8.8.8.8"]);

    // The number ends the scroll, which would otherwise take a step with each new speed.
    display.set("message", "123456");
    display.set("number", "12");
    display.set("scroll_step_ms", 1);
    assert_holds(&display, ["", "12", "  12"]);
    display.set("message", "12");
    assert_holds(&display, ["12", "", "12  "]);
    assert_eq!(display.write("number", "12345"), Err(Errno::ERANGE));
    assert_holds(&display, ["", "", "----"]);

    for (full, empty) in [
        ("number", "number"),
        ("number", "message"),
        ("message", "number"),
    ] {
        display.set(full, "8");
        display.set(empty, "");
        assert_holds(&display, ["", "", "    "]);
    }
}

#[test]
fn the_same_reading_again_sends_nothing() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["88.88"]);

    for (values, result) in [
        (["5.5", "5.5", "5,50", "5.4951"], Ok(())),
        (["1e4", "1e4", "-1000", "99999"], Err(Errno::ERANGE)),
    ] {
        let write = |value| assert_eq!(display.write("number", value), result, "{value}");
        assert!(!display.traffic(|| write(values[0])).is_empty());

        let traffic = display.traffic(|| values.into_iter().for_each(write));
        assert!(traffic.is_empty(), "{traffic:?}");
    }
}

#[test]
fn a_new_mode_or_font_lays_the_number_out_again() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176).mode(Mode::Mux2));

    for (number, narrow) in [
        ("3.14159265", ["", "3.14159265", "3.1416"]),
        ("123456", ["", "", "-----"]),
    ] {
        display.set("number", number);
        let wide = display.reading(0);
        assert_eq!(wide.trim_start(), number);

        display.set("mode", Mode::Static);
        assert_holds(&display, narrow);
        display.set("mode", Mode::Mux2);
        assert_holds(&display, ["", number, &wide]);
    }

    // With this font, a half digit can no longer draw a 1.
    let wiring = Wiring::default().line(shapes::line("1.8", &mut elements(40, Mode::Mux4)));
    let display = guest.attach(&Lcd::new(Part::Pcf85176).address(0x39).wiring(wiring));
    let mut map = shapes::font(false);
    map[usize::from(b'1')] = font::bits('L');
    display.set("number", "1.8");
    assert_holds(&display, ["", "1.8", "1.8"]);
    display.write("map_seg7", map).unwrap();
    assert_holds(&display, ["", "1.8", " 2"]);
}

#[test]
fn dashes_that_miss_the_chip_are_a_bus_error_and_come_later() {
    let guest = Guest::uniprocessor();
    let display = with_patterns(&guest, &["8888"]);
    display.set("number", "1");

    guest.bus().set_dead(true);
    assert_eq!(display.write("number", "12345"), Err(Errno::EIO));
    guest.bus().set_dead(false);
    display.wait_for_text("----");
}

/// A display with a random line on scattered elements.
fn random_lcd(rng: &mut Rng, part: Part, mode: Mode) -> Lcd {
    let mut free = Vec::from_iter(elements(part.columns_in(mode.backplanes()), mode));
    let digits = loop {
        rng.shuffle(&mut free);
        let digits = shapes::line(&random::pattern(rng, 6), &mut free.iter().copied().cycle());
        if digits.iter().map(|digit| digit.0.len()).sum::<usize>() <= free.len() {
            break digits;
        }
    };
    let lcd = Lcd::new(part).mode(mode).seed(rng.u64(..));
    lcd.address(0x38 + mode as u8)
        .wiring(Wiring::default().line(digits))
}

#[test]
fn random_numbers_read_as_exact_arithmetic_says_on_every_part_mode_and_bank() {
    for (part, seed) in Part::ALL.into_iter().zip(1..) {
        let rng = &mut Rng::with_seed(seed);
        let guest = Guest::uniprocessor();
        let lcds = Mode::of(part)
            .into_iter()
            .map(|mode| random_lcd(rng, part, mode));

        for display in guest.attach_all(&Vec::from_iter(lcds)) {
            let digits = &display.wiring().lines[0];
            let font = &shapes::font(shapes::is_fourteen(digits));
            let mut readings = [0, 1].map(|_| " ".repeat(digits.len()));

            // Bank 1 is written while it is hidden, and then shown.
            for (bank, reading) in readings.iter_mut().enumerate() {
                let written = random::number(rng, digits.len()) + "\n";
                let (result, shown) = match (Typesetter { digits, font }).number(written.as_bytes())
                {
                    Outcome::Invalid => (Err(Errno::EINVAL), reading.clone()),
                    Outcome::Empty => (Ok(()), reading.clone()),
                    Outcome::TooLarge(dashes) => (Err(Errno::ERANGE), dashes),
                    Outcome::Shown(shown) => (Ok(()), shown),
                };

                println!("{part}: {written:?} on {}", shapes::pattern(digits));
                display.set("write_bank", bank);
                assert_eq!(display.write("number", written), result);
                *reading = shown;
            }
            assert_eq!(display.reading(0), readings[0]);
            display.set("bank", 1);
            assert_eq!(display.reading(0), readings[1]);
        }
    }
}
