// SPDX-License-Identifier: GPL-2.0

//! The two pictures that text, icons and raw writes are drawn on. The last to draw an element wins.

use crate::{
    heap::{self, List},
    lcd::{
        command::Bank,
        glass::{Digit, Element, Segments},
        Result,
    },
};

/// One segment output. Each field is a mask of backplanes.
#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    /// By bank.
    pub(super) lit: [u8; 2],
    /// The elements of the cells in `blink_chars`.
    pub(super) blinking: u8,
    pub(super) icons: u8,
}

/// The columns, in the user's order.
pub(super) struct Canvas(pub(super) List<Column>);

impl Canvas {
    pub(super) fn new(columns: usize) -> Result<Self> {
        heap::filled(Column::default(), columns).map(Self)
    }

    pub(super) fn column(&mut self, element: Element) -> &mut Column {
        &mut self.0[element.column()]
    }

    pub(super) fn set(&mut self, bank: Bank, element: Element, lit: bool) {
        put(&mut self.column(element).lit[bank.index()], element, lit);
    }

    /// An element with several segments is lit if any of them is.
    pub(super) fn draw(&mut self, bank: Bank, digit: &Digit, lit: Segments) {
        for wire in digit.wires() {
            self.set(bank, wire.element, false);
        }
        for wire in digit.wires().iter().filter(|wire| wire.segment & lit != 0) {
            self.set(bank, wire.element, true);
        }
    }

    pub(super) fn set_blinking(&mut self, digit: &Digit, blinking: bool) {
        for wire in digit.wires() {
            put(
                &mut self.column(wire.element).blinking,
                wire.element,
                blinking,
            );
        }
    }
}

fn put(backplanes: &mut u8, element: Element, on: bool) {
    *backplanes = (*backplanes & !element.mask()) | if on { element.mask() } else { 0 };
}
