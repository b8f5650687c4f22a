// SPDX-License-Identifier: GPL-2.0

//! How the glass is wired to the chips.

use super::{command::Mode, ram::widen, Result};
use crate::heap::{self, List};
use core::ops::Range;

/// One crossing of a segment output and a backplane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Element {
    /// Counted in the user's order.
    pub(crate) column: u16,
    /// Its backplane, as the bit that it has in a column of a picture.
    pub(crate) mask: u8,
}

impl Element {
    /// `backplane` is 0 to 3.
    pub(crate) fn new(column: usize, backplane: usize) -> Self {
        Self {
            column: column as u16,
            mask: 1 << backplane,
        }
    }

    pub(crate) fn column(self) -> usize {
        self.column.into()
    }

    pub(crate) fn backplane(self) -> u32 {
        self.mask.trailing_zeros()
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

/// An element, and the segments that light it: more than one, if they are tied.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wire {
    pub(crate) segments: Segments,
    pub(crate) element: Element,
}

/// One cell of a line. A segment may be on several wires, but an element is on one.
#[derive(Default)]
pub(crate) struct Digit {
    wires: List<Wire>,
    segments: Segments,
    columns: Range<u16>,
}

impl Digit {
    pub(crate) fn connect(&mut self, segments: Segments, element: Element) -> Result {
        match self.wires.iter_mut().find(|wire| wire.element == element) {
            Some(wire) => wire.segments |= segments,
            None => heap::push(&mut self.wires, Wire { segments, element })?,
        }
        self.segments |= segments;
        widen(&mut self.columns, element.column..element.column + 1);
        Ok(())
    }

    pub(crate) fn wires(&self) -> &[Wire] {
        &self.wires
    }

    /// The segments that it has.
    pub(crate) fn segments(&self) -> Segments {
        self.segments
    }

    /// From its first column to its last.
    pub(crate) fn columns(&self) -> Range<usize> {
        self.columns.start.into()..self.columns.end.into()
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

            for (bit, segment) in byte.into_iter().enumerate() {
                let (offset, backplane) = (bit / mode.backplanes(), bit % mode.backplanes());
                let element = Element::new(cell * mode.stride() + offset, backplane);

                digit.connect(segment, element)?;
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
