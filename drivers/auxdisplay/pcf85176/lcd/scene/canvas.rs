// SPDX-License-Identifier: GPL-2.0

//! The two pictures that text, icons and raw writes are drawn on. The last to draw an element wins.

use crate::{
    heap::{self, List},
    lcd::{
        command::Bank,
        glass::{Digit, Element, Segments},
        ram::widen,
        Result,
    },
};
use core::{mem, ops::Range};

/// One segment output. Each field is a mask of backplanes.
#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    /// By bank.
    pub(super) lit: [u8; 2],
    /// The elements of the cells in `blink_chars`.
    pub(super) blinking: u8,
    pub(super) icons: u8,
}

pub(super) struct Canvas {
    /// In the user's order.
    columns: List<Column>,
    /// No column outside this has been drawn on since [`Canvas::take_touched`].
    touched: Range<usize>,
}

impl Canvas {
    pub(super) fn new(columns: usize) -> Result<Self> {
        Ok(Self {
            columns: heap::filled(Column::default(), columns)?,
            touched: 0..0,
        })
    }

    pub(super) fn columns(&self) -> &[Column] {
        &self.columns
    }

    pub(super) fn columns_mut(&mut self, range: Range<usize>) -> &mut [Column] {
        widen(&mut self.touched, range.clone());
        &mut self.columns[range]
    }

    pub(super) fn take_touched(&mut self) -> Range<usize> {
        mem::take(&mut self.touched)
    }

    /// An icon is the same in both banks.
    pub(super) fn draw_icon(&mut self, element: Element, lit: bool) {
        for column in self.columns_mut(element.column()..element.column() + 1) {
            put(&mut column.icons, element, true);
            for bank in &mut column.lit {
                put(bank, element, lit);
            }
        }
    }

    pub(super) fn draw(&mut self, bank: Bank, digit: &Digit, lit: Segments) {
        let columns = &mut *self.columns;

        widen(&mut self.touched, digit.columns());
        for wire in digit.wires() {
            let column = &mut columns[wire.element.column()];

            put(
                &mut column.lit[bank.index()],
                wire.element,
                wire.segments & lit != 0,
            );
        }
    }

    pub(super) fn set_blinking(&mut self, digit: &Digit, blinking: bool) {
        widen(&mut self.touched, digit.columns());
        for wire in digit.wires() {
            put(
                &mut self.columns[wire.element.column()].blinking,
                wire.element,
                blinking,
            );
        }
    }
}

fn put(backplanes: &mut u8, element: Element, on: bool) {
    *backplanes = (*backplanes & !element.mask) | if on { element.mask } else { 0 };
}
