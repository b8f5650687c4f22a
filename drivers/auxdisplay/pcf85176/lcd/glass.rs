// SPDX-License-Identifier: GPL-2.0

//! How the glass is wired to the chips.

use super::{
    command::Mode,
    ram::widen,
    Result, //
};
use crate::heap::{
    self,
    List, //
};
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
pub(crate) type Segments = u32;

/// The segments that make a character.
pub(crate) const BARS: Segments = (1 << 14) - 1;
pub(crate) const DP: Segments = 1 << 14;
pub(crate) const COLON: Segments = 1 << 15;
pub(crate) const MINUS: Segments = 1 << 16;

/// How many segments make a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Seven,
    Fourteen,
}

impl Kind {
    /// `g`, or `g1` and `g2`.
    pub(crate) fn middle_bar(self) -> Segments {
        match self {
            Self::Seven => 0b01 << 6,
            Self::Fourteen => 0b11 << 6,
        }
    }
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
        _ if name == b"minus" => (MINUS, None),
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
    /// Some element has more than one segment.
    has_ties: bool,
    columns: Range<u16>,
}

impl Digit {
    pub(crate) fn connect(&mut self, segments: Segments, element: Element) -> Result {
        match self.wires.iter_mut().find(|wire| wire.element == element) {
            Some(wire) => {
                wire.segments |= segments;
                self.has_ties = true;
            }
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

    /// Whether it has any of these segments.
    pub(crate) fn has(&self, segments: Segments) -> bool {
        self.segments & segments != 0
    }

    /// Whether it can light just these bars: it has them all, and none is tied to a further one.
    pub(crate) fn can_draw(&self, bars: Segments) -> bool {
        let lights_more =
            |wire: &Wire| wire.segments & bars != 0 && wire.segments & BARS & !bars != 0;

        bars & !self.segments == 0 && !(self.has_ties && self.wires.iter().any(lights_more))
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

    /// The shape of the line, such as `-1.8:88`.
    pub(crate) fn pattern(&self) -> impl Iterator<Item = u8> + '_ {
        const B_AND_C: Segments = 0b110;
        const A_TO_F: Segments = 0b11_1111;

        self.cells.iter().flat_map(|digit| {
            let mark = |segment, character| digit.has(segment).then_some(character);
            let shape = match digit.segments & BARS {
                BARS => b'*',
                B_AND_C => b'1',
                bars if bars == A_TO_F | self.kind.middle_bar() => b'8',
                _ => b'?',
            };

            [
                mark(MINUS, b'-'),
                Some(shape),
                mark(DP, b'.'),
                mark(COLON, b':'),
            ]
            .into_iter()
            .flatten()
        })
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = Element> + '_ {
        self.cells
            .iter()
            .flat_map(|digit| digit.wires().iter().map(|wire| wire.element))
    }
}
