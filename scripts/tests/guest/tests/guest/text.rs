// SPDX-License-Identifier: GPL-2.0

//! The rules for text, and the mistakes that other segment-display drivers have made with them.

use guest_tests::{font, Digit, Display, Errno, Guest, Lcd, Wiring};
use lcd_sim::{Mode, Part};

use crate::common::{digit, elements, glyph14, lines_of_four, FOURTEEN};

/// Four digits, each with a dot and a colon.
fn clock(guest: &Guest) -> Display<'_> {
    let wiring = lines_of_four(&["a b c d e f g dp colon"]);
    guest.attach(&Lcd::new(Part::Pcf85176).wiring(wiring))
}

/// Writes each message, and expects a text in the notation of [`font::cells`] and the read-back.
#[track_caller]
fn assert_each(display: &Display, cases: &[(&str, &str)]) {
    for (message, shown) in cases {
        println!("{message:?}");
        display.set("message", message);
        display.assert_shows(shown);
        assert_eq!(display.get("message"), *message);
    }
}

fn pictures(display: &Display, texts: &[&str]) -> Vec<Vec<u8>> {
    Vec::from_iter(texts.iter().map(|text| display.picture(&[text], &[])))
}

#[test]
fn dots_and_colons_land_in_the_right_cells() {
    let guest = Guest::uniprocessor();
    assert_each(
        &clock(&guest),
        &[
            ("12.34", "12.34"),
            ("0...9", "0. . .9"),
            (".5", " .5"),
            ("1..", "1. ."),
            ("1,5", "1.5"),
            ("1.,5", "1. .5"),
            ("8.8.8.8.", "8.8.8.8."),
            ("....", " . . . ."),
            ("12:34", "12:34"),
            ("12.:34", "12.:34"),
            ("12:.34", "12.:34"),
            ("1::2", "1: :2"),
            (":.1", " .:1"),
            ("", ""),
        ],
    );
}

#[test]
fn a_mark_with_no_element_takes_a_cell() {
    let guest = Guest::uniprocessor();
    let mut free = elements(40, Mode::Mux4);
    let marks = ["", " dp", " colon", ""];
    let digits = marks.map(|mark| digit(&format!("a b c d e f g{mark}"), &mut free));
    let wiring = Wiring::default().line(digits);
    let display = guest.attach(&Lcd::new(Part::Pcf85176).wiring(wiring.clone()));

    assert_each(&display, &[("1.2", "1 .2"), ("12:3", "12 :3")]);
    // With no element in its own cell either, it is the font's glyph.
    for (message, cells) in [
        (".: .", [vec!["e"], vec!["d", "g"], vec![], vec!["e"]]),
        (":1 ,", [vec!["d", "g"], vec!["b", "c"], vec![], vec!["e"]]),
    ] {
        display.set("message", message);
        display.assert_lit(wiring.segments(0, &cells));
    }
}

#[test]
fn nothing_of_the_old_text_stays() {
    let guest = Guest::uniprocessor();
    let display = clock(&guest);
    assert_each(&display, &[("8.:8.:8.:8.:", "8.:8.:8.:8.:"), ("1", "1")]);

    display.set("message", "8888888888");
    assert_each(&display, &[("12:3.4", "12:3.4")]);
    // BusyBox makes no call for an empty write, and sysfs would not pass it on.
    guest.sh(&format!("echo -n '' >{}", display.path("message")));
    display.assert_shows("12:3.4");
    for empty in ["\n", "\r\n", "\u{feff}"] {
        display.set("message", "12:3.4");
        display.write("message", empty).unwrap();
        display.assert_shows("");
        assert_eq!(display.get("message"), "");
    }
}

#[test]
fn a_character_of_utf_8_is_one_cell() {
    let guest = Guest::uniprocessor();
    let display = clock(&guest);
    assert_each(
        &display,
        &[
            ("3.5°C", "3.5°C"),
            ("\u{2212}1\u{a0}2", "-1 2"),
            ("×1€2", " 1 2"),
            ("🙂.123", " .123"),
        ],
    );

    display.set("message", "µ");
    display.assert_lit(display.wiring().segments(0, &[vec!["b", "e", "f", "g"]]));
    display.write("message", b"21\xb0C").unwrap();
    display.assert_shows("21°C");
    let read = guest.read_bytes(&display.path("message"));
    assert_eq!(read.unwrap(), b"21\xb0C\n");
    display.write("message", "\u{feff}1234\r\n").unwrap();
    display.assert_shows("1234");
    assert_eq!(display.get("message"), "1234");
}

#[test]
fn accents_are_left_out_and_typographic_marks_are_their_ascii_twins() {
    let guest = Guest::uniprocessor();
    let display = clock(&guest);
    assert_each(
        &display,
        &[
            ("tür", "tur"),
            ("ÉŁØç", "ELOc"),
            ("U\u{308}.E\u{301}\u{323}12", "U.E12"),
            ("1–2—", "1-2-"),
            ("\u{180}1", " 1"),
        ],
    );

    for (message, twin) in [("Fuß", "Fuss"), ("‘’“”", "''\"\""), ("ßß1", "ssss1")] {
        display.set("scroll_step_ms", 0);
        display.set("message", twin);
        let traffic = display.traffic(|| display.set("message", message));
        assert!(traffic.is_empty(), "{message}: {traffic:?}");
    }
}

#[test]
fn a_temperature_fits_five_digits() {
    let guest = Guest::uniprocessor();
    let display = guest.attach(&Lcd::new(Part::Pcf85176).mode(Mode::Static));
    guest.sh(&format!("echo 23.5°C >{}", display.path("message")));
    display.assert_shows("23.5°C");
    // A text that scrolled would take a step here.
    display.set("scroll_step_ms", 1);
    display.assert_shows("23.5°C");
}

#[test]
fn a_message_has_up_to_4000_bytes() {
    let guest = Guest::uniprocessor();
    let display = clock(&guest);
    display.set("scroll_step_ms", 0);
    let write = |width| {
        let path = display.path("message");
        let command = format!("text=$(printf '%-{width}s' {width}); echo \"$text\" >{path}");
        guest.run(&command).result().map(drop)
    };

    assert_eq!(write(4000), Ok(()));
    assert_eq!(write(4001), Err(Errno::E2BIG));
    display.assert_shows("4000");
    let length = guest.sh(&format!("wc -c <{}", display.path("message")));
    assert_eq!(length, "4001");
}

#[test]
fn a_mark_scrolls_with_its_character() {
    let guest = Guest::uniprocessor();
    let display = clock(&guest);
    let frames = [
        "1.2:34", "2:345.", "345.1.", "45.1.2:", "5.1.2:3", "1.2:34", "2:345.",
    ];

    display.set("scroll_step_ms", 30);
    display.assert_plays(&pictures(&display, &frames), || {
        display.set("message", "1.2:345.");
    });
    display.set("scroll_step_ms", 0);
    let traffic = display.traffic(|| drop(guest.sh("sleep 0.2")));
    assert!(traffic.is_empty(), "{traffic:?}");
    assert!(pictures(&display, &frames).contains(&display.glass().phases[0]));
}

#[test]
fn the_same_text_does_not_restart_a_scroll() {
    let guest = Guest::uniprocessor();
    let display = clock(&guest);
    display.set("scroll_step_ms", 3_600_000);
    display.set("message", "123456");
    display.set("scroll_step_ms", 7_200_000);
    display.assert_shows("2345");

    let traffic = display.traffic(|| {
        display.set("message", "123456");
        display.write("message", "123456").unwrap();
    });
    assert!(traffic.is_empty(), "{traffic:?}");
    display.assert_shows("2345");
    display.set("message", "123457");
    display.assert_shows("1234");
}

#[test]
fn an_update_does_not_flicker_and_off_stays_off() {
    for part in Part::MAIN {
        let guest = Guest::uniprocessor();
        let display = guest.attach(&Lcd::new(part));
        let texts = ["8.8.8.8.", "08.96", "8.08"];

        for mode in Mode::ALL {
            display.set("mode", mode);
            display.assert_plays(&pictures(&display, &texts), || {
                texts.iter().for_each(|text| display.set("message", text));
            });
        }

        display.set("enable", 0);
        guest.bus().start_history();
        for (attribute, value) in [("mode", "1:2"), ("bank", "1"), ("message", "42")] {
            display.set(attribute, value);
        }
        for moment in guest.bus().take_history() {
            assert!(!moment.glass(&display.chips).enabled, "{part}");
        }
        display.set("enable", 1);
        display.assert_shows("42");
    }
}

#[test]
fn digits_may_be_halved_tied_and_in_pieces() {
    let guest = Guest::uniprocessor();
    let half = Digit::new([("b", (39, 3)), ("c", (39, 3)), ("dp", (0, 0))]);
    let tied = Digit::new([("a", (7, 1)), ("d", (7, 1)), ("g", (7, 1)), ("e", (2, 2))]);
    let pieces = Digit::new([("g", (20, 0)), ("a", (1, 3)), ("g", (5, 2))]);
    let wiring = Wiring::default().line([half, tied, pieces]);
    let display = guest.attach(&Lcd::new(Part::Pce85176aug).wiring(wiring));

    for (message, lit) in [
        ("1", &[(39, 3)][..]),
        ("c.", &[(0, 0)]),
        ("b-", &[(39, 3), (7, 1)]),
        (" L", &[(7, 1), (2, 2)]),
        (" 1-", &[(20, 0), (5, 2)]),
        ("  C", &[(1, 3)]),
    ] {
        display.set("message", message);
        display.assert_lit(lit.iter().copied());
    }
}

#[test]
fn each_line_has_its_own_text_font_and_scroll() {
    let guest = Guest::uniprocessor();
    let wiring = lines_of_four(&["a b c d e f g", "a b c d e f g", &format!("{FOURTEEN} dp")]);
    let lcd = Lcd::new(Part::Pce85133aug).wiring(wiring.clone());
    let display = guest.attach(&lcd.property(r#"default-message = "HELP", "11";"#));
    display.assert_lit(wiring.elements(&["HELP", "11"], &[]));
    assert_eq!(display.get("line1/message"), "11");
    assert_eq!(display.get("line2/message"), "");
    assert_eq!(display.get("line2/num_chars"), "4");
    for absent in [
        "line0",
        "line3",
        "map_seg14",
        "line2/map_seg7",
        "line1/mode",
    ] {
        assert!(!guest.exists(&display.path(absent)), "{absent}");
    }

    display.set("message", "11");
    let mut map = [0; 128];
    map[usize::from(b'1')] = font::bits('7');
    display.write("line1/map_seg7", map).unwrap();
    display.assert_lit(wiring.elements(&["11", "77"], &[]));
    assert_eq!(display.write("line2/map_seg14", map), Err(Errno::EINVAL));

    display.set("line1/message", "");
    display.set("line1/scroll_step_ms", 0);
    display.set("line1/message", "1 1 1");
    let frames = ["1234", "2345"].map(|text| display.picture(&[text, "7 7"], &[]));
    display.assert_plays(&frames, || display.set("message", "12345"));
}

#[test]
fn fourteen_segments_use_the_kernels_font_or_the_users() {
    let guest = Guest::uniprocessor();
    let wiring = lines_of_four(&[&format!("{FOURTEEN} dp")]);
    let display = guest.attach(&Lcd::new(Part::Pcf85176).wiring(wiring.clone()));

    for text in ["*+-0", "38AB", "KMWZ", "3:8°"] {
        display.set("message", text);
        display.assert_lit(wiring.segments(0, &Vec::from_iter(text.chars().map(glyph14))));
    }

    // The letters from A on get one segment each. The entries are big-endian.
    let mut map = guest.read_bytes(&display.path("map_seg14")).unwrap();
    assert_eq!(map[2 * usize::from(b'K')..][..2], [0x24, 0x70]);
    for bit in 0..14 {
        map[2 * (usize::from(b'A') + bit)..][..2].copy_from_slice(&(1u16 << bit).to_be_bytes());
    }
    display.write("map_seg14", &map).unwrap();
    assert_eq!(guest.read_bytes(&display.path("map_seg14")), Ok(map));
    for (letter, name) in ('A'..).zip(FOURTEEN.split(' ')) {
        display.set("message", format!("{letter}."));
        display.assert_lit(wiring.segments(0, &[vec![name, "dp"]]));
    }
}
