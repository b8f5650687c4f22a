// SPDX-License-Identifier: GPL-2.0

//! The state of the chips: as it is wanted, and as it is known to be.

use super::{
    command::{
        Bank,
        BankSelect,
        Bias,
        BlinkSelect,
        Mode,
        ModeSet, //
    },
    Result, //
};
use crate::heap::{
    self,
    List, //
};
use core::ops::Range;

/// In 1:3 mode, a data byte has no bit for this row of its third column.
const SKIPPED_ROW: u8 = 0b100;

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

    /// Specifies some rows, as they are lit in another column.
    fn copy(&mut self, from: Self, rows: u8) {
        self.0 = (self.0 & !rows) | (from.0 & rows) | (rows << 4);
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
    pub(crate) fn lit(&self, bank: Bank, column: usize) -> u8 {
        (self.ram[column].lit() >> bank.first_row()) & self.mode_set.mode.rows()
    }

    /// The data byte for some columns of a bank. It goes column by column, MSB and row 0 first.
    pub(crate) fn byte(&self, bank: Bank, columns: Range<usize>) -> u8 {
        let backplanes = self.mode_set.mode.backplanes();
        // In 1:3 mode, the ninth bit falls off the end.
        let add = |bits: u8, column| (bits << backplanes) | self.lit(bank, column);

        columns.rev().fold(0, add).reverse_bits()
    }
}

/// What is known of the registers of the chips at one address, which all hear every command.
#[derive(Clone, Copy, Default)]
pub(crate) struct Registers {
    pub(crate) mode_set: Option<ModeSet>,
    pub(crate) banks: Option<BankSelect>,
    pub(crate) blink: Option<BlinkSelect>,
    /// The slot that the subaddress counter points at.
    pub(crate) counter: Option<usize>,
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

    /// Notes that the data bytes for some columns of a bank have been sent, as the frame has them.
    pub(crate) fn note_bytes(&mut self, frame: &Frame, bank: Bank, columns: Range<usize>) {
        let mode = frame.mode_set.mode;
        let pairs = self.0[columns.clone()].iter_mut().zip(&frame.ram[columns]);

        for (offset, (known, &wanted)) in pairs.enumerate() {
            match mode {
                Mode::Mux3 if offset % 3 == 2 => known.copy(wanted, mode.rows() & !SKIPPED_ROW),
                _ => known.copy(wanted, mode.rows() << bank.first_row()),
            }
        }
    }

    /// Notes a column's [`SKIPPED_ROW`] as written, in 1:3 mode, and tells whether it was stale.
    pub(crate) fn note_skipped(&mut self, frame: &Frame, column: usize) -> bool {
        let stale = Stale::new(frame, self, Bank::Zero, 0..0).is_skipped(column);

        if stale {
            self.0[column].copy(frame.ram[column], SKIPPED_ROW);
        }
        stale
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
    fn at(&self, column: usize) -> u8 {
        let (wanted, known) = (self.wanted[column], self.known[column]);
        let rows = wanted.specified() & (!known.specified() | (wanted.lit() ^ known.lit()));

        (rows >> self.first_row) & self.rows
    }

    /// Whether a column's stale elements include the one that a byte skips in 1:3 mode.
    pub(crate) fn is_skipped(&self, column: usize) -> bool {
        self.at(column) & SKIPPED_ROW != 0
    }

    /// The first column at or after `from` that has a stale element.
    pub(crate) fn next(&self, from: usize) -> Option<usize> {
        (from.max(self.columns.start)..self.columns.end).find(|&column| self.at(column) != 0)
    }

    /// The last column that has a stale element.
    pub(crate) fn last(&self) -> Option<usize> {
        self.columns.clone().rfind(|&column| self.at(column) != 0)
    }
}
