// SPDX-License-Identifier: GPL-2.0

//! How the glass is wired to the chips.

use super::{command::Mode, Result};
use crate::heap::{self, List};

/// One crossing of a segment output and a backplane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Element {
    /// Counted in the user's order.
    pub(crate) column: u16,
    pub(crate) backplane: u8,
}

impl Element {
    pub(crate) fn column(self) -> usize {
        self.column.into()
    }

    /// Its bit in a column of a picture.
    pub(crate) fn mask(self) -> u8 {
        1 << self.backplane
    }
}

/// A set of the segments of one cell. Bits 0 to 13 are those of the kernel's fonts.
pub(crate) type Segments = u16;

pub(crate) const DP: Segments = 1 << 14;
pub(crate) const COLON: Segments = 1 << 15;

/// How many segments make a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Seven,
    Fourteen,
}

/// Looks a segment name up, and says which kind of digit has it if only one does.
pub(crate) fn segment_named(name: &[u8]) -> Option<(Segments, Option<Kind>)> {
    Some(match *name {
        [letter @ b'a'..=b'f'] => (1 << (letter - b'a'), None),
        [b'g'] => (1 << 6, Some(Kind::Seven)),
        [b'g', half @ (b'1' | b'2')] => (1 << (6 + half - b'1'), Some(Kind::Fourteen)),
        [letter @ b'h'..=b'm'] => (1 << (8 + letter - b'h'), Some(Kind::Fourteen)),
        _ if name == b"dp" => (DP, None),
        _ if name == b"colon" => (COLON, None),
        _ => return None,
    })
}

/// An element, and the segment that lights it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wire {
    pub(crate) segment: Segments,
    pub(crate) element: Element,
}

/// One cell of a line. Both segments and elements may repeat among its wires.
#[derive(Default)]
pub(crate) struct Digit {
    wires: List<Wire>,
    segments: Segments,
}

impl Digit {
    pub(crate) fn connect(&mut self, wire: Wire) -> Result {
        heap::push(&mut self.wires, wire)?;
        self.segments |= wire.segment;
        Ok(())
    }

    pub(crate) fn wires(&self) -> &[Wire] {
        &self.wires
    }

    /// The segments that it has.
    pub(crate) fn segments(&self) -> Segments {
        self.segments
    }
}

/// A line of digits, from left to right. There is at least one.
pub(crate) struct Digits {
    pub(crate) kind: Kind,
    pub(crate) cells: List<Digit>,
}

impl Digits {
    /// The glass in the data sheets' figure of the RAM filling order: one byte is one digit.
    pub(crate) fn example(mode: Mode, columns: usize) -> Result<Self> {
        let [a, b, c, d, e, f, g] = core::array::from_fn(|bit| 1 << bit);
        let byte = match mode {
            Mode::Static => [c, b, a, f, g, e, d, DP],
            Mode::Mux2 => [a, b, f, g, e, c, d, DP],
            Mode::Mux3 => [b, DP, c, a, d, g, f, e],
            Mode::Mux4 => [a, c, b, DP, f, e, g, d],
        };
        let mut cells = List::new();

        for cell in 0..columns / mode.stride() {
            let mut digit = Digit::default();

            for (segment, (offset, backplane)) in byte.into_iter().zip(mode.filling_order()) {
                let element = Element {
                    column: (cell * mode.stride() + offset) as u16,
                    backplane: backplane as u8,
                };

                digit.connect(Wire { segment, element })?;
            }
            heap::push(&mut cells, digit)?;
        }
        Ok(Self {
            kind: Kind::Seven,
            cells,
        })
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = Element> + '_ {
        self.cells
            .iter()
            .flat_map(|digit| digit.wires().iter().map(|wire| wire.element))
    }
}
