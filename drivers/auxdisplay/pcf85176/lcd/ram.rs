// SPDX-License-Identifier: GPL-2.0

//! The state of the chips: as it is wanted, and as it is known to be.

use super::{
    command::{Bank, Bias, BlinkSelect, Mode, ModeSet},
    Result,
};
use crate::heap::{self, List};
use core::ops::Range;

/// Display RAM in bus order, in which each element is on, off or unspecified.
///
/// In a [`Frame`], an unspecified element is free to be anything. In the planner's shadow, it is
/// unknown.
///
/// A column is one byte, so that eight can be compared at once. The low half has the four rows,
/// and the high half says which of them are specified.
pub(crate) struct Ram(List<u8>);

/// The rows that are specified in `wanted` and not known to match, for each byte of the words.
fn stale_rows(wanted: u64, shadow: u64) -> u64 {
    (wanted >> 4) & (!(shadow >> 4) | (wanted ^ shadow)) & 0x0f0f_0f0f_0f0f_0f0f
}

impl Ram {
    /// Creates a RAM with nothing specified.
    pub(crate) fn new(columns: usize) -> Result<Self> {
        heap::filled(0, columns).map(Self)
    }

    pub(crate) fn forget(&mut self) {
        self.0.fill(0);
    }

    /// Replaces the columns from `first` on with pairs of row masks: `(lit, specified)`.
    pub(crate) fn fill(&mut self, first: usize, columns: impl Iterator<Item = (u8, u8)>) {
        for (column, (lit, specified)) in self.0[first..].iter_mut().zip(columns) {
            *column = (specified << 4) | (lit & specified);
        }
    }

    /// Unspecified elements count as off.
    pub(crate) fn is_lit(&self, column: usize, row: usize) -> bool {
        self.0[column] & (1 << row) != 0
    }

    pub(crate) fn set(&mut self, column: usize, row: usize, lit: bool) {
        let byte = &mut self.0[column];

        *byte = (*byte & !(1 << row)) | (u8::from(lit) << row) | (0x10 << row);
    }
}

/// What the chips should hold.
pub(crate) struct Frame {
    pub(crate) mode_set: ModeSet,
    /// Always bank 0 in the modes that have no banks.
    pub(crate) shown: Bank,
    pub(crate) blink: BlinkSelect,
    pub(crate) ram: Ram,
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
            ram: Ram::new(columns)?,
        })
    }
}

/// The elements of one bank that have to be written, within some columns.
pub(crate) struct Stale<'a> {
    wanted: &'a [u8],
    shadow: &'a [u8],
    columns: Range<usize>,
    rows: u8,
    first_row: usize,
}

impl<'a> Stale<'a> {
    pub(crate) fn new(
        frame: &'a Frame,
        shadow: &'a Ram,
        bank: Bank,
        columns: Range<usize>,
    ) -> Self {
        Self {
            wanted: &frame.ram.0[..columns.end],
            shadow: &shadow.0[..columns.end],
            columns,
            rows: frame.mode_set.mode.rows(),
            first_row: bank.first_row(),
        }
    }

    /// The stale backplanes of a column, as a mask.
    pub(crate) fn at(&self, column: usize) -> u8 {
        let rows = stale_rows(self.wanted[column].into(), self.shadow[column].into());

        (rows as u8 >> self.first_row) & self.rows
    }

    pub(crate) fn first(&self) -> Option<usize> {
        self.next(self.columns.start)
    }

    /// The first column at or after `from` that has a stale element.
    pub(crate) fn next(&self, from: usize) -> Option<usize> {
        let mask = u64::from_ne_bytes([self.rows << self.first_row; 8]);
        let word = |bytes: &[u8]| bytes.try_into().map_or(0, u64::from_ne_bytes);
        let wanted = self.wanted.get(from..)?.chunks_exact(8).map(word);
        let shadow = self.shadow.get(from..)?.chunks_exact(8).map(word);
        let clean_words = wanted
            .zip(shadow)
            .take_while(|&(wanted, shadow)| stale_rows(wanted, shadow) & mask == 0)
            .count();

        (from + 8 * clean_words..self.columns.end).find(|&column| self.at(column) != 0)
    }
}
