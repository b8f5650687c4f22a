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

    /// The specified rows that are not known to be so.
    fn stale(self, known: Self) -> u8 {
        (self.0 >> 4) & (!(known.0 >> 4) | (self.0 ^ known.0))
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

    /// Makes the data bytes for a bank from the column `start` on, and notes them as sent.
    pub(crate) fn take_data(&mut self, frame: &Frame, bank: Bank, start: usize, data: &mut [u8]) {
        let (known, wanted) = (&mut self.0[start..], &frame.ram[start..]);

        match frame.mode_set.mode {
            Mode::Static => pack::<1, 8>(known, wanted, bank.first_row(), data),
            Mode::Mux2 => pack::<2, 4>(known, wanted, bank.first_row(), data),
            Mode::Mux3 => pack::<3, 3>(known, wanted, 0, data),
            Mode::Mux4 => pack::<4, 2>(known, wanted, 0, data),
        }
    }

    /// Notes a column's [`SKIPPED_ROW`] as written, in 1:3 mode, and tells whether it was stale.
    pub(crate) fn note_skipped(&mut self, frame: &Frame, column: usize) -> bool {
        let stale = frame.ram[column].stale(self.0[column]) & SKIPPED_ROW != 0;

        if stale {
            self.0[column].copy(frame.ram[column], SKIPPED_ROW);
        }
        stale
    }
}

/// Fills `data` from `wanted`, column by column, MSB and row 0 first, and updates `known`.
fn pack<const ROWS: usize, const STRIDE: usize>(
    known: &mut [Column],
    wanted: &[Column],
    first_row: usize,
    data: &mut [u8],
) {
    // `zip` would divide by the stride, and objtool warns of the check for a divisor of zero.
    let mut known = known.chunks_exact_mut(STRIDE);
    let mut wanted = wanted.chunks_exact(STRIDE);

    for byte in data {
        let (Some(known), Some(wanted)) = (known.next(), wanted.next()) else {
            break;
        };
        let mut bits = 0;

        for i in 0..STRIDE {
            // In 1:3 mode, the ninth bit falls off the end.
            let rows = ((1 << ROWS) - 1) & (u8::MAX >> (i * ROWS));

            known[i].copy(wanted[i], rows << first_row);
            bits |= ((wanted[i].0 >> first_row) & rows) << (i * ROWS);
        }
        *byte = bits.reverse_bits();
    }
}

/// The elements of one bank that have to be written, within some columns.
pub(crate) struct Stale<'a> {
    wanted: &'a [Column],
    known: &'a [Column],
    /// Nothing outside these is stale.
    pub(crate) columns: Range<usize>,
    /// The bank's rows of the RAM, as a mask.
    rows: u8,
}

impl<'a> Stale<'a> {
    pub(crate) fn new(
        frame: &'a Frame,
        shadow: &'a Shadow,
        bank: Bank,
        columns: Range<usize>,
    ) -> Self {
        Self {
            wanted: &frame.ram,
            known: &shadow.0,
            columns,
            rows: frame.mode_set.mode.rows() << bank.first_row(),
        }
    }

    fn has(&self, column: usize, rows: u8) -> bool {
        self.wanted[column].stale(self.known[column]) & rows != 0
    }

    /// Whether a column's stale elements include the one that a byte skips in 1:3 mode.
    pub(crate) fn is_skipped(&self, column: usize) -> bool {
        self.has(column, SKIPPED_ROW)
    }

    /// The first column at or after `from` that has a stale element.
    #[inline]
    pub(crate) fn next(&self, from: usize) -> Option<usize> {
        (from.max(self.columns.start)..self.columns.end).find(|&column| self.has(column, self.rows))
    }

    /// The last column that has a stale element.
    pub(crate) fn last(&self) -> Option<usize> {
        (self.columns.clone()).rfind(|&column| self.has(column, self.rows))
    }
}
