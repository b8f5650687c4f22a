// SPDX-License-Identifier: GPL-2.0

//! The picture of each bank, which text, icons and raw writes are drawn on.
//!
//! The last to draw an element wins. But a plain LED may share its element with a minus or a bar
//! graph, and when one of those two is drawn, the element is lit if either asks for it.

use crate::{
    heap::{
        self,
        List, //
    },
    lcd::{
        controller::Bank,
        glass::{
            Digit,
            Element,
            Segments,
            MINUS, //
        },
        widen,
        Result, //
    }, //
};
use core::{
    mem,
    ops::Range, //
};

/// One segment output. Each field is a mask of backplanes.
#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    /// By bank.
    pub(super) lit: [u8; 2],
    /// The elements that `blink_chars` lists.
    blinking: u8,
    /// The elements of icons and bar graphs.
    pub(super) icons: u8,
    /// What plain LEDs ask to have lit.
    plain: u8,
    /// By bank: what minus signs and bar graphs ask to have lit.
    shared: [u8; 2],
}

impl Column {
    /// The elements that go dark while cells blink. A minus stays if its LED is on.
    pub(super) fn blinking(&self) -> u8 {
        self.blinking & !self.plain
    }

    /// Lights an element if either of those that may share it asks, and puts it out if not.
    fn settle(&mut self, bank: Bank, element: Element) {
        let asked = self.plain | self.shared[bank.index()];

        put(
            &mut self.lit[bank.index()],
            element,
            asked & element.mask != 0,
        );
    }

    /// Draws an element of a minus or of a bar graph.
    fn draw_shared(&mut self, bank: Bank, element: Element, lit: bool) {
        put(&mut self.shared[bank.index()], element, lit);
        self.settle(bank, element);
    }
}

/// For each cell of a line and each bank, the segments that it was last drawn with.
///
/// Most writes change few segments, and the others need no work.
pub(super) struct Drawn(List<[Option<Segments>; 2]>);

impl Drawn {
    pub(super) fn new(cells: usize) -> Result<Self> {
        heap::filled([None; 2], cells).map(Self)
    }

    /// Has every cell drawn the next time, because something else may have drawn over it.
    pub(super) fn forget(&mut self, bank: Bank) {
        for cell in self.0.iter_mut() {
            cell[bank.index()] = None;
        }
    }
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

    /// Lights the first `brightness` elements of an icon or a bar graph, in both banks.
    pub(super) fn draw_icon(&mut self, elements: &[Element], brightness: u32) {
        for (&element, step) in elements.iter().zip(0..) {
            let column = &mut self.columns_mut(element.column()..element.column() + 1)[0];

            put(&mut column.icons, element, true);
            for bank in Bank::BOTH {
                if elements.len() == 1 {
                    put(&mut column.plain, element, brightness != 0);
                    column.settle(bank, element);
                } else {
                    column.draw_shared(bank, element, step < brightness);
                }
            }
        }
    }

    /// Draws a line. `cell` gives the segments of each digit, from the left.
    pub(super) fn draw_line(
        &mut self,
        bank: Bank,
        digits: &[Digit],
        drawn: &mut Drawn,
        mut cell: impl FnMut(usize, &Digit) -> Segments,
    ) {
        let drawn = &mut drawn.0[..digits.len()];

        for (index, digit) in digits.iter().enumerate() {
            let lit = cell(index, digit);
            let changed = drawn[index][bank.index()]
                .replace(lit)
                .map_or(Segments::MAX, |old| old ^ lit);

            if changed != 0 {
                self.draw_digit(bank, digit, lit, changed);
            }
        }
    }

    /// Draws only the segments that have `changed`.
    #[inline]
    pub(super) fn draw_digit(
        &mut self,
        bank: Bank,
        digit: &Digit,
        lit: Segments,
        changed: Segments,
    ) {
        let columns = &mut *self.columns;

        widen(&mut self.touched, digit.columns());
        for wire in digit
            .wires()
            .iter()
            .filter(|wire| wire.segments & changed != 0)
        {
            let (column, is_lit) = (
                &mut columns[wire.element.column()],
                wire.segments & lit != 0,
            );

            match wire.segments {
                MINUS => column.draw_shared(bank, wire.element, is_lit),
                _ => put(&mut column.lit[bank.index()], wire.element, is_lit),
            }
        }
    }

    /// Makes these segments of a digit blink, and no others.
    pub(super) fn set_blinking(&mut self, digit: &Digit, segments: Segments) {
        widen(&mut self.touched, digit.columns());
        for wire in digit.wires() {
            put(
                &mut self.columns[wire.element.column()].blinking,
                wire.element,
                wire.segments & segments != 0,
            );
        }
    }
}

fn put(backplanes: &mut u8, element: Element, on: bool) {
    *backplanes = (*backplanes & !element.mask) | if on { element.mask } else { 0 };
}
