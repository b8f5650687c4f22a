// SPDX-License-Identifier: GPL-2.0

//! Fonts: which segments of a cell show a character.

use crate::heap::{
    self,
    List, //
};
use crate::lcd::{
    glass::{
        Digit,
        Kind,
        Segments,
        BARS, //
    },
    Result, //
};

/// The usual shapes of 0 to 9 on the seven bars `a` to `g`.
const PLAIN_NUMERALS: [u8; 10] = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f];

/// `h`, `j`, `k` and `m`.
const DIAGONALS: Segments = 0b10_1101 << 8;

/// The fonts that a line starts with.
#[derive(Clone, Copy)]
pub(crate) struct DefaultFonts<'a> {
    /// A `struct seg7_conversion_map`.
    pub(crate) seven: &'a [u8; 128],
    /// A `struct seg14_conversion_map`, whose entries are big-endian.
    pub(crate) fourteen: &'a [u8; 256],
}

/// A table for ASCII in the kernel's format, and a few fixed glyphs beyond it.
pub(crate) struct Font {
    kind: Kind,
    table: List<u8>,
}

impl Font {
    pub(crate) fn new(kind: Kind, defaults: DefaultFonts<'_>) -> Result<Self> {
        let table = match kind {
            Kind::Seven => heap::copied(defaults.seven),
            Kind::Fourteen => heap::copied(defaults.fourteen),
        }?;

        Ok(Self { kind, table })
    }

    pub(crate) fn kind(&self) -> Kind {
        self.kind
    }

    pub(crate) fn table(&self) -> &[u8] {
        &self.table
    }

    /// Replaces the table with one of the same length.
    pub(crate) fn set_table(&mut self, table: &[u8]) {
        self.table.copy_from_slice(table);
    }

    /// The segments that show a character in a cell.
    ///
    /// Part of a numeral could read as another, so one that the cell cannot draw is left blank.
    /// The exception is 8, which lights as much of itself as there is, as a lamp test.
    #[inline(always)]
    pub(crate) fn glyph(&self, character: char, digit: &Digit) -> Segments {
        const A: Segments = 1 << 0;
        const B: Segments = 1 << 1;
        const E: Segments = 1 << 4;
        const F: Segments = 1 << 5;

        match character {
            '8' => self.numeral(8, digit).unwrap_or_else(|| self.ascii(b'8')),
            '0'..='9' => self.numeral(character as u8 - b'0', digit).unwrap_or(0),
            '\0'..='\x7f' => self.ascii(character as u8),
            '°' => A | B | F | self.kind.middle_bar(),
            'µ' => B | E | F | self.kind.middle_bar(),
            _ => 0,
        }
    }

    /// The segments that show a numeral from 0 to 9 in a cell, if the cell can draw it.
    #[inline(always)]
    pub(crate) fn numeral(&self, numeral: u8, digit: &Digit) -> Option<Segments> {
        match self.ascii(b'0' + numeral) {
            glyph if digit.can_draw(glyph) => Some(glyph),
            _ if self.kind == Kind::Seven || digit.has(DIAGONALS) => None,
            // A 14-segment font has diagonals even in its 0 and its 1, which a cell that has
            // none, such as a half digit, can do without.
            _ => {
                let plain = Segments::from(PLAIN_NUMERALS[usize::from(numeral)]);
                let g2 = (plain & Kind::Seven.middle_bar()) << 1;

                Some(plain | g2).filter(|&glyph| digit.can_draw(glyph))
            }
        }
    }

    /// The reserved bits are ignored.
    fn ascii(&self, code: u8) -> Segments {
        let code = usize::from(code);

        match self.kind {
            Kind::Seven => Segments::from(self.table[code]) & 0x7f,
            Kind::Fourteen => {
                let entry = u16::from_be_bytes([self.table[2 * code], self.table[2 * code + 1]]);

                Segments::from(entry) & BARS
            }
        }
    }
}
