// SPDX-License-Identifier: GPL-2.0

//! How the glass is wired to the chips.

pub(crate) mod description;

use super::{
    controller::{
        Chips,
        Mode, //
    },
    widen,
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
    /// `backplane` is 0 to 7.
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
const SEVEN_BARS: Segments = (1 << 7) - 1;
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
    columns: Range<usize>,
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
        widen(&mut self.columns, element.column()..element.column() + 1);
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
        self.columns.clone()
    }
}

/// A line of digits, from left to right. There is at least one.
pub(crate) struct Digits {
    pub(crate) kind: Kind,
    /// The example glass has enough for any mode, so that a change of mode needs no memory.
    all: List<Digit>,
    /// How many of them are in use.
    count: usize,
}

impl Digits {
    pub(crate) fn new(kind: Kind, all: List<Digit>) -> Self {
        Self {
            kind,
            count: all.len(),
            all,
        }
    }

    /// The glass of a display that describes none: as many digits with a point as fit.
    pub(crate) fn example(chips: &Chips, mode: Mode) -> Result<Self> {
        let counts = chips
            .part()
            .modes
            .iter()
            .map(|&mode| Self::in_example(chips, mode));
        let mut all = List::new();

        for _ in 0..counts.max().unwrap_or(0) {
            let wire = Wire {
                segments: 0,
                element: Element::new(0, 0),
            };
            let digit = Digit {
                wires: heap::filled(wire, 8)?,
                segments: SEVEN_BARS | DP,
                ..Digit::default()
            };

            heap::push(&mut all, digit)?;
        }

        let mut digits = Self::new(Kind::Seven, all);
        digits.wire_example(chips, mode);
        Ok(digits)
    }

    /// How many digits the example glass has in a mode.
    pub(crate) fn in_example(chips: &Chips, mode: Mode) -> usize {
        chips.glass_columns(mode) / mode.columns_per_byte()
    }

    /// Wires the example glass as the figure of the RAM filling order in NXP's data sheets does.
    /// That has no 1:8 mode, in which a digit is a column.
    pub(crate) fn wire_example(&mut self, chips: &Chips, mode: Mode) {
        let [a, b, c, d, e, f, g] = core::array::from_fn(|bit| 1 << bit);
        let order = match mode {
            Mode::Static => [c, b, a, f, g, e, d, DP],
            Mode::Mux2 => [a, b, f, g, e, c, d, DP],
            Mode::Mux3 => [b, DP, c, a, d, g, f, e],
            Mode::Mux4 => [a, c, b, DP, f, e, g, d],
            Mode::Mux8 => [a, b, c, d, e, f, g, DP],
        };
        let (width, backplanes) = (mode.columns_per_byte(), mode.backplanes());

        self.count = Self::in_example(chips, mode);
        for (cell, digit) in self.all[..self.count].iter_mut().enumerate() {
            digit.columns = cell * width..(cell + 1) * width;
            for (index, wire) in digit.wires.iter_mut().enumerate() {
                wire.segments = order[index];
                wire.element = Element::new(cell * width + index / backplanes, index % backplanes);
            }
        }
    }

    pub(crate) fn cells(&self) -> &[Digit] {
        &self.all[..self.count]
    }

    /// The cells, and those that the example glass has only in other modes.
    pub(crate) fn all(&self) -> &[Digit] {
        &self.all
    }

    /// The shape of the line, such as `-1.8:88`.
    pub(crate) fn pattern(&self) -> impl Iterator<Item = u8> + '_ {
        const B_AND_C: Segments = 0b110;
        const A_TO_F: Segments = 0b11_1111;

        self.cells().iter().flat_map(|digit| {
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
}

/// An icon, or a bar graph if it has several elements.
#[derive(Default)]
pub(crate) struct Icon {
    pub(crate) elements: List<Element>,
    pub(crate) brightness: u32,
    /// These two are known once it has its LED. The name is what follows the last colon there.
    pub(crate) name: List<u8>,
    pub(crate) max_brightness: u32,
}

/// All that a display can show. With neither lines nor icons described, it is the example.
pub(crate) struct Glass {
    pub(crate) lines: List<Digits>,
    pub(crate) icons: List<Icon>,
    /// The only line is [`Digits::example`], which changes with the mode.
    pub(crate) is_example: bool,
}
