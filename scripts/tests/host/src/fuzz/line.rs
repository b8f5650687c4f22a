// SPDX-License-Identifier: GPL-2.0

//! A scene with one random line, which the targets for text and for numbers write to.

use fastrand::Rng;
use rules::{random, shapes, Typesetter};

use super::fonts;
use crate::lcd::{
    cascade::Cascade,
    command::Mode,
    glass::{segment_named, Digit, Digits, Element, Kind},
    part,
    scene::Scene,
};

pub(super) struct Line {
    pub(super) scene: Scene,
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
        let wired = Digits {
            kind: [Kind::Seven, Kind::Fourteen][usize::from(is_fourteen)],
            cells: digits.iter().map(connect).collect(),
        };
        let cascade = Cascade::new(part::PCF85176, &[0]).unwrap();
        let mut scene = Scene::new(cascade, Mode::Mux4).unwrap();

        assert!(wired.pattern().eq(shapes::pattern(&digits).bytes()));
        scene.add_line(wired, fonts()).unwrap();
        scene.set_font(0, &font).unwrap();
        Self {
            scene,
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
        self.scene.ram().enumerate().flat_map(column).collect()
    }
}
