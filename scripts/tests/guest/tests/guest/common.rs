// SPDX-License-Identifier: GPL-2.0

//! Glass and glyphs that several topics use.

use std::{collections::BTreeSet, fs};

use guest_tests::{files, Digit, Display, Element, Guest, Lcd, Wiring};
use lcd_sim::{Mode, Part};
use rules::shapes;

pub(crate) const SEVEN: &str = "a b c d e f g";
/// In the order of the bits of `map_seg14`.
pub(crate) const FOURTEEN: &str = "a b c d e f g1 g2 h i j k l m";

/// A text file of the source tree.
pub(crate) fn source(path: &str) -> String {
    fs::read_to_string(files::top().join(path)).expect(path)
}

/// Every element of some columns, column by column.
pub(crate) fn elements(columns: usize, mode: Mode) -> impl Iterator<Item = Element> {
    let rows = mode.backplanes();
    (0..columns * rows).map(move |n| (n / rows, (n % rows) as u8))
}

/// A digit whose segments, such as `"b c dp"`, take the next free elements.
pub(crate) fn digit(names: &str, free: &mut impl Iterator<Item = Element>) -> Digit {
    Digit::new(names.split(' ').map(|name| (name, free.next().unwrap())))
}

/// Lines of four digits in 1:4 mode, each digit with the segments given for its line.
pub(crate) fn lines_of_four(lines: &[&str]) -> Wiring {
    let mut free = elements(40, Mode::Mux4);
    lines.iter().fold(Wiring::default(), |wiring, names| {
        wiring.line([0; 4].map(|_| digit(names, &mut free)))
    })
}

/// A few glyphs of the kernel's 14-segment font, spelled out.
pub(crate) fn glyph14(character: char) -> Vec<&'static str> {
    let segments = match character {
        ' ' => "",
        '*' => "h i j k l m",
        '+' => "g1 g2 i l",
        ',' => "k",
        '-' => "g1 g2",
        '.' => "m",
        '0' => "a b c d e f j k",
        '3' => "a b c d g2",
        '8' => "a b c d e f g1 g2",
        ':' => "i l",
        'A' => "a b c e f g1 g2",
        'B' => "a b c d g2 i l",
        'K' => "e f g1 j m",
        'M' => "b c e f h j",
        'W' => "b c e f k m",
        'Z' => "a d j k",
        '°' => "a b f g1 g2",
        _ => panic!("the tests' font has no {character:?}"),
    };
    segments.split_whitespace().collect()
}

/// Switches an icon. The glass follows a little later.
pub(crate) fn switch(guest: &Guest, label: &str, on: bool) {
    let path = format!("/sys/class/leds/{label}/brightness");
    guest.write(&path, u8::from(on).to_string()).unwrap();
}

/// Attaches a panel's chips, and an overlay that ought to describe it.
pub(crate) fn attach_panel<'a>(
    guest: &'a Guest,
    part: Part,
    panel: &lcd_glass::Display,
    overlay: &str,
) -> Display<'a> {
    let wiring = Wiring::from(&panel.glass(panel.backplanes));
    let lcd = Lcd::new(part).subaddresses(panel.subaddresses.clone());
    let chips = lcd.add_chips(&mut guest.bus());
    guest.apply_overlay(overlay);
    guest.display(&lcd.wiring(wiring), chips)
}

/// Runs `glass2dts` on a table, and returns an overlay for the simulated bus.
pub(crate) fn convert(table: &str, options: &str) -> String {
    use clap::Parser;

    let arguments = format!("glass2dts table --bus i2c {options}");
    let options = glass2dts::Options::parse_from(arguments.split_whitespace());
    let source = glass2dts::convert(table.as_bytes(), &options).unwrap();

    // The header is the harness's, and the bus has its own properties already.
    let node = source.source.find("lcd@").expect("no node");
    format!("&i2c {{ {}", &source.source[node..])
}

/// A display with a line for each pattern; see [`shapes::line`].
pub(crate) fn with_patterns<'a>(guest: &'a Guest, patterns: &[&str]) -> Display<'a> {
    let mut free = elements(80, Mode::Mux4);
    let wiring = patterns.iter().fold(Wiring::default(), |wiring, pattern| {
        wiring.line(shapes::line(pattern, &mut free))
    });
    guest.attach(&Lcd::new(Part::Pcf85176).subaddresses(0..2).wiring(wiring))
}

/// Each case is a pattern, a value and what a person should read after `write`, which gets the
/// number of a line with that pattern and the other two.
#[track_caller]
pub(crate) fn assert_readings(
    cases: &[(&str, &str, &str)],
    write: impl Fn(&Display, usize, &str, &str),
) {
    let guest = Guest::uniprocessor();
    let patterns = Vec::from_iter(BTreeSet::from_iter(cases.iter().map(|case| case.0)));
    let display = with_patterns(&guest, &patterns);

    for (pattern, value, reading) in cases {
        let line = patterns.binary_search(pattern).unwrap();
        println!("{value:?} on {pattern}");
        write(&display, line, value, reading);
        assert_eq!(display.reading(line), *reading);
    }
}
