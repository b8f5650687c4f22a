// SPDX-License-Identifier: GPL-2.0

//! Characters to segments.

use super::{
    glass::{Kind, Segments},
    Error, Result,
};
use crate::heap::{self, List};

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

    pub(crate) fn table(&self) -> &[u8] {
        &self.table
    }

    /// Replaces the whole table.
    pub(crate) fn set_table(&mut self, table: &[u8]) -> Result {
        if table.len() != self.table.len() {
            return Err(Error::Invalid);
        }
        self.table.copy_from_slice(table);
        Ok(())
    }

    pub(crate) fn glyph(&self, character: char) -> Segments {
        const A: Segments = 1 << 0;
        const B: Segments = 1 << 1;
        const E: Segments = 1 << 4;
        const F: Segments = 1 << 5;
        let middle_bar = match self.kind {
            Kind::Seven => 0b01 << 6,
            Kind::Fourteen => 0b11 << 6,
        };

        match character {
            '\0'..='\x7f' => self.ascii(character as usize),
            '°' => A | B | F | middle_bar,
            'µ' => B | E | F | middle_bar,
            '\u{2212}' => self.glyph('-'),
            '\u{a0}' => self.glyph(' '),
            _ => 0,
        }
    }

    /// The reserved bits are ignored.
    fn ascii(&self, code: usize) -> Segments {
        match self.kind {
            Kind::Seven => Segments::from(self.table[code]) & 0x7f,
            Kind::Fourteen => {
                Segments::from_be_bytes([self.table[2 * code], self.table[2 * code + 1]]) & 0x3fff
            }
        }
    }
}
