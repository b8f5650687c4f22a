// SPDX-License-Identifier: GPL-2.0

//! One line of digits: what it holds in each bank, its font, its scroll and its blinking cells.

use super::{
    blink_list::BlinkList,
    canvas::{
        Canvas,
        Drawn, //
    },
    page::{
        Content,
        Page, //
    },
    settings::Align,
    ticker::Millis, //
};
use crate::lcd::{
    controller::{
        Bank,
        Chips,
        Mode, //
    },
    glass::Digits,
    text::{
        self,
        font::{
            DefaultFonts,
            Font, //
        },
        number::{
            self,
            Layout,
            Number, //
        },
        Cursor, //
    },
    Result, //
};
use core::mem;

const DEFAULT_SCROLL_STEP_MS: u32 = 500;

pub(super) struct Line {
    digits: Digits,
    font: Font,
    /// By bank.
    pages: [Page; 2],
    drawn: Drawn,
    align: Align,
    scroll_step_ms: u32,
    blinking: BlinkList,
}

impl Line {
    pub(super) fn new(digits: Digits, fonts: DefaultFonts<'_>) -> Result<Self> {
        Ok(Self {
            font: Font::new(digits.kind, fonts)?,
            pages: [Page::new(), Page::new()],
            drawn: Drawn::new(digits.all().len())?,
            align: Align::Left,
            scroll_step_ms: DEFAULT_SCROLL_STEP_MS,
            blinking: BlinkList::new(digits.all().len())?,
            digits,
        })
    }

    pub(super) fn digits(&self) -> &Digits {
        &self.digits
    }

    /// Empty while a number has its place.
    pub(super) fn message(&self, bank: Bank) -> &[u8] {
        match &self.pages[bank.index()] {
            page if page.is_number() => &[],
            page => page.bytes(),
        }
    }

    /// Empty unless the line shows one.
    pub(super) fn number(&self, bank: Bank) -> &[u8] {
        let page = &self.pages[bank.index()];

        match page.content {
            Content::Number { fits: true } => page.bytes(),
            _ => &[],
        }
    }

    pub(super) fn font(&self) -> &[u8] {
        self.font.table()
    }

    pub(super) fn align(&self) -> Align {
        self.align
    }

    pub(super) fn scroll_step_ms(&self) -> u32 {
        self.scroll_step_ms
    }

    pub(super) fn blinking(&self) -> &BlinkList {
        &self.blinking
    }

    /// Whether it shows dashes for a number that does not fit.
    pub(super) fn overflows(&self, bank: Bank) -> bool {
        self.pages[bank.index()].content == Content::Number { fits: false }
    }

    /// Makes room for a message or a number.
    pub(super) fn reserve(&mut self, bank: Bank, length: usize) -> Result {
        self.pages[bank.index()].reserve(length)
    }

    /// The message that is already there keeps its place in a scroll.
    pub(super) fn set_message(&mut self, canvas: &mut Canvas, bank: Bank, message: &[u8]) {
        let page = &mut self.pages[bank.index()];

        if page.is_number() || page.bytes() != message {
            page.store(message);
            self.place_message(bank);
        }
        self.draw(canvas, bank);
    }

    pub(super) fn set_number(&mut self, canvas: &mut Canvas, bank: Bank, written: &[u8]) {
        self.pages[bank.index()].store(written);
        self.draw_number(canvas, bank);
    }

    pub(super) fn set_font(&mut self, canvas: &mut Canvas, table: &[u8]) {
        self.font.set_table(table);
        self.redraw(canvas);
    }

    /// Only a message that moves is drawn again, so a scroll goes on and raw elements stay.
    pub(super) fn set_align(&mut self, canvas: &mut Canvas, align: Align) {
        self.align = align;
        for bank in Bank::BOTH {
            let page = &self.pages[bank.index()];

            if let (old @ Content::Still { .. }, [_, ..]) = (page.content, page.bytes()) {
                self.place_message(bank);
                if self.pages[bank.index()].content != old {
                    self.draw(canvas, bank);
                }
            }
        }
    }

    /// As in the kernel's linedisp core, a new speed begins with a step.
    pub(super) fn set_scroll_step_ms(&mut self, canvas: &mut Canvas, ms: u32) {
        if mem::replace(&mut self.scroll_step_ms, ms) == ms || ms == 0 {
            return;
        }
        for bank in Bank::BOTH {
            if let Content::Scrolling { started, .. } = &mut self.pages[bank.index()].content {
                if mem::replace(started, true) {
                    self.step(canvas, bank);
                }
            }
        }
    }

    pub(super) fn set_blinking(&mut self, canvas: &mut Canvas, list: &[u8]) {
        self.blinking.set(list, self.digits.cells());
        self.mark_blinking(canvas);
    }

    /// Moves the example glass to another mode. It has to be redrawn afterwards.
    pub(super) fn rewire(&mut self, canvas: &mut Canvas, chips: &Chips, mode: Mode) {
        for digit in self.digits.cells() {
            canvas.set_blinking(digit, 0);
            for bank in Bank::BOTH {
                canvas.draw_digit(bank, digit, 0);
            }
        }
        self.digits.wire_example(chips, mode);
        self.blinking.truncate(self.digits.cells().len());
        self.mark_blinking(canvas);
        for bank in Bank::BOTH {
            self.forget_drawn(bank);
            if !self.pages[bank.index()].is_number() {
                self.place_message(bank);
            }
        }
    }

    /// Notes that raw elements may have been written over the line.
    pub(super) fn forget_drawn(&mut self, bank: Bank) {
        self.drawn.forget(bank);
    }

    pub(super) fn redraw(&mut self, canvas: &mut Canvas) {
        for bank in Bank::BOTH {
            self.draw(canvas, bank);
        }
    }

    /// Scrolls if it is time to, and returns when it next is. Only a `visible` bank moves.
    pub(super) fn advance(
        &mut self,
        canvas: &mut Canvas,
        bank: Bank,
        visible: bool,
        now: Millis,
    ) -> Option<Millis> {
        let page = &mut self.pages[bank.index()];
        let Content::Scrolling { .. } = page.content else {
            return None;
        };
        let period = if visible { self.scroll_step_ms } else { 0 };

        if page.ticker.poll(now, period) {
            self.step(canvas, bank);
        }
        self.pages[bank.index()].ticker.due()
    }

    /// Works out where a message stands, and takes a scroll back to its start.
    fn place_message(&mut self, bank: Bank) {
        let (page, digits) = (&mut self.pages[bank.index()], self.digits.cells());

        page.ticker.reset();
        page.content = match self.align {
            _ if !text::fits(page.bytes(), 0, digits) => Content::Scrolling {
                position: 0,
                started: self.scroll_step_ms != 0,
            },
            Align::Left => Content::Still { blanks: 0 },
            Align::Right => Content::Still {
                blanks: text::most_blanks(page.bytes(), digits),
            },
        };
    }

    fn step(&mut self, canvas: &mut Canvas, bank: Bank) {
        let page = &mut self.pages[bank.index()];

        if let Content::Scrolling { position, started } = page.content {
            let position = text::step(page.bytes(), position, self.digits.cells());

            page.content = Content::Scrolling { position, started };
            self.draw(canvas, bank);
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, bank: Bank) {
        let page = &self.pages[bank.index()];
        let mut cursor = match page.content {
            Content::Still { blanks } => Cursor::padded(page.bytes(), blanks),
            Content::Scrolling { position, .. } => Cursor::scrolled(page.bytes(), position),
            Content::Number { .. } => {
                self.draw_number(canvas, bank);
                return;
            }
        };

        canvas.draw_line(bank, self.digits.cells(), &mut self.drawn, |_, digit| {
            cursor.cell(digit, &self.font)
        });
    }

    /// Draws a page's bytes as a number, or dashes.
    ///
    /// It is laid out afresh each time, because another font or other digits change what fits.
    fn draw_number(&mut self, canvas: &mut Canvas, bank: Bank) {
        let (page, digits, font) = (
            &mut self.pages[bank.index()],
            self.digits.cells(),
            &self.font,
        );
        let number = Number::parse(page.bytes()).ok().flatten();
        let layout = number
            .as_ref()
            .and_then(|number| Layout::best(number, digits, font));
        let fits = layout.is_some();

        canvas.draw_line(bank, digits, &mut self.drawn, |cell, digit| match &layout {
            Some(layout) => layout.cell(cell),
            None => number::dash(digit, font).unwrap_or(0),
        });
        page.content = Content::Number { fits };
    }

    fn mark_blinking(&self, canvas: &mut Canvas) {
        for (digit, &segments) in self.digits.cells().iter().zip(self.blinking.by_cell()) {
            canvas.set_blinking(digit, segments);
        }
    }
}
