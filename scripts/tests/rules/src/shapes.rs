// SPDX-License-Identifier: GPL-2.0

//! What digits look like: glass made from a pattern, and lit glass read as a person would.
//!
//! A *reading* has, for each cell: `−` (U+2212) if its minus is lit; its character, which is `-`
//! for the middle bar and `?` for an unknown shape; and `.` and `:` if they are lit.

use std::collections::BTreeSet;

use crate::{Digit, Element};

/// In the order of the bits of `map_seg7`.
pub const SEVEN: &[&str] = &["a", "b", "c", "d", "e", "f", "g"];
/// In the order of the bits of `map_seg14`.
pub const FOURTEEN: &[&str] = &[
    "a", "b", "c", "d", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m",
];

/// Some characters as the kernel's fonts draw them, on seven segments and on fourteen.
const GLYPHS: [(char, &str, &str); 15] = [
    (' ', "", ""),
    ('-', "g", "g1 g2"),
    ('0', "a b c d e f", "a b c d e f j k"),
    ('1', "b c", "b c j"),
    ('2', "a b d e g", "a b d e g1 g2"),
    ('3', "a b c d g", "a b c d g2"),
    ('4', "b c f g", "b c f g1 g2"),
    ('5', "a c d f g", "a d f g1 m"),
    ('6', "a c d e f g", "a c d e f g1 g2"),
    ('7', "a b c", "a j l"),
    ('8', "a b c d e f g", "a b c d e f g1 g2"),
    ('9', "a b c d f g", "a b c d f g1 g2"),
    ('C', "a d e f", "a d e f"),
    ('F', "a e f g", "a e f g1"),
    ('°', "a b f g", "a b f g1 g2"),
];

/// The 7-segment shape of a character, with the middle bar in two halves.
pub(crate) fn plain(character: char) -> Vec<&'static str> {
    let (_, seven, _) = GLYPHS.iter().find(|glyph| glyph.0 == character).unwrap();
    let halves = |name| {
        if name == "g" {
            vec!["g1", "g2"]
        } else {
            vec![name]
        }
    };
    seven.split_whitespace().flat_map(halves).collect()
}

/// A `map_seg7` or a `map_seg14` with the characters that [`read`] knows, and no others.
pub fn font(is_fourteen: bool) -> Vec<u8> {
    let mut entries = [0u16; 128];

    for (character, seven, fourteen) in GLYPHS.into_iter().filter(|glyph| glyph.0.is_ascii()) {
        let (glyph, names) = [(seven, SEVEN), (fourteen, FOURTEEN)][usize::from(is_fourteen)];
        for name in glyph.split_whitespace() {
            entries[character as usize] |= 1 << names.iter().position(|&n| n == name).unwrap();
        }
    }
    match is_fourteen {
        true => entries.map(u16::to_be_bytes).concat(),
        false => entries.map(|entry| entry as u8).into(),
    }
}

/// Whether a line has 14-segment digits.
pub fn is_fourteen(digits: &[Digit]) -> bool {
    (digits.iter()).any(|digit| FOURTEEN[6..].iter().any(|name| digit.has(name)))
}

/// Reads a line on which some elements are lit.
pub fn read(digits: &[Digit], lit: &[Element]) -> String {
    let mut reading = String::new();

    for digit in digits {
        let is_lit = |name| digit.elements(&[name]).iter().any(|e| lit.contains(e));
        let bars = digit.lit_bars(lit);
        let glyph = GLYPHS.into_iter().find(|&(character, seven, fourteen)| {
            let [seven, fourteen] = [seven, fourteen].map(|s| s.split_whitespace().collect());
            [seven, fourteen, BTreeSet::from_iter(plain(character))].contains(&bars)
        });

        reading.extend(is_lit("minus").then_some('−'));
        reading.push(glyph.map_or('?', |glyph| glyph.0));
        reading.extend(is_lit("dp").then_some('.'));
        reading.extend(is_lit("colon").then_some(':'));
    }
    reading
}

/// Makes a line from a value of `pattern`, such as `-1.8:88`, on the next free elements.
///
/// There are four more shapes. `2` is the tens of a clock, with `a`, `d`, `e` and `g` tied, and no
/// `f`. `5` has `a` and `d` tied. `7` lacks `f`. `+` is a 1 with a middle bar.
pub fn line(pattern: &str, free: &mut impl Iterator<Item = Element>) -> Vec<Digit> {
    let middle = if pattern.contains('*') { "g1=g2" } else { "g" };
    let mut digits: Vec<Digit> = Vec::new();
    let mut before = ' ';

    for symbol in pattern.chars() {
        let groups = match symbol {
            '-' => "minus".into(),
            '.' => "dp".into(),
            ':' => "colon".into(),
            '*' => FOURTEEN.join(" "),
            '8' => format!("a b c d e f {middle}"),
            '1' => "b=c".into(),
            '2' => format!("a=d=e={middle} b c"),
            '5' => format!("a=d b c e f {middle}"),
            '7' => format!("a b c d e {middle}"),
            '+' => format!("b c {middle}"),
            _ => panic!("no shape {symbol:?}"),
        };

        if before != '-' && !".:".contains(symbol) {
            digits.push(Digit::default());
        }
        for tied in groups.split(' ') {
            let element = free.next().expect("too few elements");
            let segments = tied.split('=').map(|name| (name.into(), element));
            digits.last_mut().unwrap().0.extend(segments);
        }
        before = symbol;
    }
    digits
}

/// What `pattern` says of a line.
pub fn pattern(digits: &[Digit]) -> String {
    let cell = |digit: &Digit| {
        let all = Vec::from_iter(digit.0.iter().map(|&(_, element)| element));
        let bars = Vec::from_iter(digit.lit_bars(&all));
        let shape = match &*bars {
            FOURTEEN => "*",
            SEVEN | ["a", "b", "c", "d", "e", "f", "g1", "g2"] => "8",
            ["b", "c"] => "1",
            _ => "?",
        };
        let mark = |name, text| if digit.has(name) { text } else { "" };

        [
            mark("minus", "-"),
            shape,
            mark("dp", "."),
            mark("colon", ":"),
        ]
        .concat()
    };
    digits.iter().map(cell).collect()
}
