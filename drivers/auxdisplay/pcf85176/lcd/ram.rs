// SPDX-License-Identifier: GPL-2.0

//! The state of the chips: as it is wanted, and as it is known to be.

use super::{
    command::{Bank, Bias, BlinkSelect, Mode, ModeSet},
    Result,
};
use crate::heap::{self, List};
use core::ops::Range;

/// Widens a range of columns, which may be empty, to take in some more.
pub(crate) fn widen<T: Copy + Ord>(range: &mut Range<T>, more: Range<T>) {
    *range = match range.start < range.end {
        true => range.start.min(more.start)..range.end.max(more.end),
        false => more,
    };
}

/// The columns that are in both ranges.
pub(crate) fn overlap(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    let start = a.start.max(b.start);

    start..a.end.min(b.end).max(start)
}

/// One column of display RAM, in which each of the four rows is on, off or unspecified.
///
/// In a [`Frame`], an unspecified element is free to be anything. In the [`Shadow`], it is unknown.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Column(u8);

impl Column {
    /// Takes two masks of rows.
    pub(crate) fn new(lit: u8, specified: u8) -> Self {
        Self((specified << 4) | (lit & specified))
    }

    /// Unspecified rows count as off.
    fn lit(self) -> u8 {
        self.0 & 0b1111
    }

    fn specified(self) -> u8 {
        self.0 >> 4
    }
}

/// What the chips should hold.
pub(crate) struct Frame {
    pub(crate) mode_set: ModeSet,
    /// Always bank 0 in the modes that have no banks.
    pub(crate) shown: Bank,
    pub(crate) blink: BlinkSelect,
    /// In bus order.
    ram: List<Column>,
    /// No column outside this has changed since the last flush, so none of them needs a look.
    pub(super) changed: Range<usize>,
}

impl Frame {
    /// Creates the frame of a display that is switched off.
    pub(crate) fn new(columns: usize) -> Result<Self> {
        Ok(Self {
            mode_set: ModeSet {
                mode: Mode::Mux4,
                bias: Bias::Third,
                enabled: false,
            },
            shown: Bank::Zero,
            blink: BlinkSelect::OFF,
            ram: heap::filled(Column::default(), columns)?,
            changed: 0..0,
        })
    }

    /// Replaces the columns from `first` on.
    pub(crate) fn fill(&mut self, first: usize, columns: impl Iterator<Item = Column>) {
        let (mut start, mut end) = (usize::MAX, 0);

        for ((old, new), index) in self.ram[first..].iter_mut().zip(columns).zip(first..) {
            if core::mem::replace(old, new) != new {
                (start, end) = (start.min(index), index + 1);
            }
        }
        if start < end {
            widen(&mut self.changed, start..end);
        }
    }

    /// The lit backplanes of one column in one bank.
    #[inline(always)]
    pub(crate) fn lit(&self, bank: Bank, column: usize) -> u8 {
        (self.ram[column].lit() >> bank.first_row()) & self.mode_set.mode.rows()
    }
}

/// What the chips' RAM is known to hold, in bus order.
pub(crate) struct Shadow(List<Column>);

impl Shadow {
    /// Creates a shadow that knows nothing.
    pub(crate) fn new(columns: usize) -> Result<Self> {
        heap::filled(Column::default(), columns).map(Self)
    }

    pub(crate) fn forget(&mut self) {
        self.0.fill(Column::default());
    }

    /// Notes that some backplanes of a column, in one bank, have been set as `lit` says.
    pub(crate) fn note(&mut self, bank: Bank, column: usize, backplanes: u8, lit: u8) {
        let (rows, lit) = (backplanes << bank.first_row(), lit << bank.first_row());
        let old = &mut self.0[column];

        *old = Column::new((old.lit() & !rows) | (lit & rows), old.specified() | rows);
    }
}

/// The elements of one bank that have to be written, within some columns.
pub(crate) struct Stale<'a> {
    wanted: &'a [Column],
    known: &'a [Column],
    /// Nothing outside these is stale.
    pub(crate) columns: Range<usize>,
    rows: u8,
    first_row: usize,
}

impl<'a> Stale<'a> {
    pub(crate) fn new(
        frame: &'a Frame,
        shadow: &'a Shadow,
        bank: Bank,
        within: Range<usize>,
    ) -> Self {
        Self {
            wanted: &frame.ram,
            known: &shadow.0,
            columns: overlap(&frame.changed, &within),
            rows: frame.mode_set.mode.rows(),
            first_row: bank.first_row(),
        }
    }

    /// The stale backplanes of a column, as a mask.
    #[inline(always)]
    pub(crate) fn at(&self, column: usize) -> u8 {
        let (wanted, known) = (self.wanted[column], self.known[column]);
        let rows = wanted.specified() & (!known.specified() | (wanted.lit() ^ known.lit()));

        (rows >> self.first_row) & self.rows
    }

    /// The first column at or after `from` that has a stale element.
    pub(crate) fn next(&self, from: usize) -> Option<usize> {
        (from.max(self.columns.start)..self.columns.end).find(|&column| self.at(column) != 0)
    }
}
