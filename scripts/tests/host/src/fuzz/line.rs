// SPDX-License-Identifier: GPL-2.0

//! A scene with one random line, which the targets for text and for numbers write to.

use fastrand::Rng;
use rules::{random, shapes, Typesetter};

use super::display::Display;
use crate::lcd::{
    controller::part,
    glass::{segment_named, Digit, Digits, Element, Kind},
};

pub(super) struct Line {
    pub(super) display: Display,
    pub(super) digits: Vec<rules::Digit>,
    font: Vec<u8>,
}

impl Line {
    /// Its font is the one that [`shapes::read`] knows, with noise for the other characters.
    pub(super) fn new(rng: &mut Rng) -> Self {
        let mut free = (0..160).map(|n| (n / 4, (n % 4) as u8));
        let digits = shapes::line(&random::pattern(rng, 8), &mut free);
        let is_fourteen = shapes::is_fourteen(&digits);
        let mut font = shapes::font(is_fourteen);
        let width = font.len() / 128;

        for glyph in font.chunks_mut(width).skip(usize::from(b'!')) {
            if glyph.iter().all(|&byte| byte == 0) {
                rng.fill(glyph);
            }
        }

        let connect = |described: &rules::Digit| {
            let mut digit = Digit::default();

            for (name, (column, row)) in &described.0 {
                let (segment, _) = segment_named(name.as_bytes()).unwrap();
                let element = Element::new(*column, usize::from(*row));
                digit.connect(segment, element).unwrap();
            }
            digit
        };
        let kind = [Kind::Seven, Kind::Fourteen][usize::from(is_fourteen)];
        let wired = Digits::new(kind, digits.iter().map(connect).collect());
        let mut display = Display::new(part::PCF85176, Some(wired));

        assert_eq!(display.get("pattern"), shapes::pattern(&digits).as_bytes());
        display
            .set(["map_seg7", "map_seg14"][usize::from(is_fourteen)], &font)
            .unwrap();
        Self {
            display,
            digits,
            font,
        }
    }

    pub(super) fn rules(&self) -> Typesetter<'_> {
        Typesetter {
            digits: &self.digits,
            font: &self.font,
        }
    }

    /// The elements that are lit, in order.
    pub(super) fn lit(&self) -> Vec<rules::Element> {
        let column = |(column, byte): (usize, u8)| {
            let rows = (0..4).filter(move |row| (byte >> row) & 1 == 1);
            rows.map(move |row| (column, row))
        };
        self.display
            .read(0, "ram")
            .into_iter()
            .enumerate()
            .flat_map(column)
            .collect()
    }
}
