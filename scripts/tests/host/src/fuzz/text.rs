// SPDX-License-Identifier: GPL-2.0

//! Any message on any line: it is refused whole, or shown and scrolled by the text rules.

use super::{fonts, Input};
use crate::lcd::{
    cascade::Cascade,
    command::Mode,
    glass::{Digit, Digits, Element, Kind, COLON, DP},
    part,
    scene::Scene,
};

/// The characters of a message, by way of the standard library's decoder.
fn characters(input: &[u8]) -> Option<Vec<char>> {
    let mut text = String::new();

    for chunk in input.utf8_chunks() {
        text += chunk.valid();
        match chunk.invalid() {
            [] => {}
            [0xb0] => text.push('°'),
            _ => return None,
        }
    }
    (!text.contains('\0')).then(|| text.chars().collect())
}

/// Fuzzes the text parser and the layout.
pub fn text(input: &[u8]) {
    let mut input = Input(input);
    let marks: Vec<u8> = (0..1 + input.pick(8)).map(|_| input.byte()).collect();
    let mut scene = Scene::new(Cascade::new(part::PCF85176, &[0]).unwrap(), Mode::Mux4).unwrap();

    // Four columns to a cell, with the sixteen bits of its segments in order.
    let cells = marks.iter().zip(0..).map(|(marks, cell)| {
        let mut digit = Digit::default();

        for bit in (0..7).chain((14..16).filter(|bit| marks & (1 << (bit - 14)) != 0)) {
            let element = Element::new(4 * cell + bit / 4, bit % 4);
            digit.connect(1 << bit, element).unwrap();
        }
        digit
    });
    scene
        .add_line(
            Digits {
                kind: Kind::Seven,
                cells: cells.collect(),
            },
            fonts(),
        )
        .unwrap();
    scene.set_message(0, b"old").unwrap();

    let written = input.0;
    let body = written.strip_prefix(b"\xef\xbb\xbf").unwrap_or(written);
    let body = body
        .strip_suffix(b"\n")
        .map_or(body, |line| line.strip_suffix(b"\r").unwrap_or(line));
    let Some(characters) = characters(body).filter(|_| body.len() <= 4000) else {
        assert!(scene.set_message(0, written).is_err());
        assert_eq!(scene.message(0), b"old");
        return;
    };

    scene.set_message(0, written).unwrap();
    assert_eq!(scene.message(0), body);

    let first: Vec<u8> = scene.ram().collect();
    let mut rest = characters.iter().copied().peekable();
    for (columns, marks) in first.chunks(4).zip(&marks) {
        let shown = columns
            .iter()
            .rev()
            .fold(0, |lit, &column| (lit << 4) | u16::from(column));
        let element = |character| match character {
            '.' | ',' if marks & 1 != 0 => DP,
            ':' if marks & 2 != 0 => COLON,
            _ => 0,
        };
        let mut expected = match rest.next().unwrap_or(' ') {
            mark if element(mark) != 0 => element(mark),
            '°' => 0b110_0011,
            'µ' => 0b111_0010,
            '\u{2212}' => '-' as u16,
            '\u{a0}' => ' ' as u16,
            other => {
                if other.is_ascii() {
                    other as u16
                } else {
                    0
                }
            }
        };

        while let Some(mark) = rest.next_if(|&next| element(next) & !expected != 0) {
            expected |= element(mark);
        }
        assert_eq!(shown, expected);
    }

    // It scrolls exactly if something is left over, and then comes round to the start again.
    let mut due = scene.advance(0);
    assert_eq!(due.is_some(), rest.next().is_some());
    let comes_round = (0..characters.len()).any(|_| {
        due = due.and_then(|now| scene.advance(now));
        scene.ram().eq(first.iter().copied())
    });
    assert!(comes_round || characters.is_empty());
}
