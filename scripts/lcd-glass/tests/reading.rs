// SPDX-License-Identifier: GPL-2.0

//! Lit glass, read as text and as levels.

use std::fs;

use lcd_glass::{BarGraph, Digit, Element, Glass, Icon, Line, Segment};

const SEVEN: &str = "a b c d e f g";
const FOURTEEN: &str = "a b c d e f g1 g2 h i j k l m";

/// Reads a digit with these segments, of which the n-th is lit if the n-th of `lit` is `1`.
fn read(names: &str, lit: &str) -> String {
    let segments = names.split(' ').map(|name| Segment::named(name).unwrap());
    let elements = (0..).map(|column| Element::new(column, 0));
    let digits = vec![Digit {
        segments: segments.zip(elements).collect(),
    }];
    Line { digits }.read(|element| lit.as_bytes()[element.column] == b'1')
}

/// Reads each of some characters as one of the kernel's own headers draws it.
fn read_font(count: usize, names: &str, characters: impl Iterator<Item = char>) -> String {
    let header = fs::read_to_string(format!("/usr/include/linux/map_to_{count}segment.h")).unwrap();
    let read_one = |character: char| {
        let start = format!("_SEG{count}({character:?},");
        let (_, rest) = header.split_once(&start).expect(&start);
        let (bits, _) = rest.split_once(')').unwrap();
        read(names, &bits.replace([' ', ','], ""))
    };
    characters.map(read_one).collect()
}

#[test]
fn the_kernels_fonts_read_back() {
    let seven = |text: &str| read_font(7, SEVEN, text.chars());
    let plain = "0123456789-_=ACEFHJLNPUWbcdhijnoqruy";
    assert_eq!(seven(plain), plain);
    assert_eq!(seven("BDGIOSZTVXY"), "8091052tUH4");

    let all = String::from_iter(('"'..='~').filter(|c| !"[|".contains(*c)));
    assert_eq!(read_font(14, FOURTEEN, all.chars()), all);
}

#[test]
fn marks_half_digits_and_shapes_that_are_no_character() {
    for (names, lit, text) in [
        ("minus b c dp colon", "11111", "-1.:"),
        ("minus b c dp colon", "10000", "- "),
        ("minus b c dp colon", "00010", " ."),
        (SEVEN, "1100011", "°"),
        (SEVEN, "1001001", "?"),
        (SEVEN, "1000000", "?"),
        // Pieces of one segment.
        ("g g colon colon", "1111", "-:"),
        ("g g colon colon", "1000", "?"),
        ("g g colon colon", "0001", " ?"),
        // With no diagonals, a ring is a zero.
        ("a b c d e f g1 g2", "11111100", "0"),
        ("a b c d e f g1 g2", "10110111", "5"),
        (FOURTEEN, "11000111000000", "°"),
        (FOURTEEN, "11111111111111", "?"),
    ] {
        assert_eq!(read(names, lit), text, "{lit} of {names}");
    }
}

#[test]
fn icons_have_short_names_unless_two_are_alike() {
    let icon = |name: &str, column| Icon {
        name: name.into(),
        element: Element::new(column, 0),
    };
    let glass = Glass {
        icons: vec![icon("lcd::bell", 0), icon("red:ok", 1), icon("green:ok", 5)],
        bar_graphs: vec![BarGraph {
            name: "lcd::signal".into(),
            elements: [2, 3, 4].map(|column| Element::new(column, 0)).into(),
        }],
        ..Glass::default()
    };
    assert_eq!(
        glass.levels(|element| element.column < 4),
        [("bell", 1), ("red:ok", 1), ("green:ok", 0), ("signal", 2)]
    );
}
