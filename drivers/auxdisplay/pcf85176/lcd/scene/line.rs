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
    command::Bank,
    font::{
        DefaultFonts,
        Font, //
    },
    glass::Digits,
    number::{
        self,
        Layout,
        Number, //
    },
    text::{
        self,
        Cursor, //
    },
    Result, //
};
use core::mem;

const DEFAULT_SCROLL_STEP_MS: u32 = 500;

pub(crate) struct Line {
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
            drawn: Drawn::new(digits.cells.len())?,
            align: Align::Left,
            scroll_step_ms: DEFAULT_SCROLL_STEP_MS,
            blinking: BlinkList::new(digits.cells.len())?,
            digits,
        })
    }

    pub(crate) fn digits(&self) -> &Digits {
        &self.digits
    }

    /// Empty while a number has its place.
    pub(crate) fn message(&self, bank: Bank) -> &[u8] {
        match &self.pages[bank.index()] {
            page if page.is_number() => &[],
            page => page.bytes(),
        }
    }

    /// Empty unless the line shows one.
    pub(crate) fn number(&self, bank: Bank) -> &[u8] {
        let page = &self.pages[bank.index()];

        match page.content {
            Content::Number { fits: true } => page.bytes(),
            _ => &[],
        }
    }

    pub(crate) fn font(&self) -> &[u8] {
        self.font.table()
    }

    pub(crate) fn align(&self) -> Align {
        self.align
    }

    pub(crate) fn scroll_step_ms(&self) -> u32 {
        self.scroll_step_ms
    }

    pub(crate) fn blinking(&self) -> &BlinkList {
        &self.blinking
    }

    /// The message that is already there keeps its place in a scroll.
    pub(super) fn set_message(&mut self, canvas: &mut Canvas, bank: Bank, input: &[u8]) -> Result {
        let (page, message) = (&mut self.pages[bank.index()], text::check(input)?);

        if page.is_number() || page.bytes() != message {
            page.store(message)?;
            self.place_message(bank);
        }
        self.draw(canvas, bank);
        Ok(())
    }

    /// Returns whether the number fits. If it does not, the line shows dashes.
    pub(super) fn set_number(
        &mut self,
        canvas: &mut Canvas,
        bank: Bank,
        input: &[u8],
    ) -> Result<bool> {
        let written = text::without_line_ending(input);

        if Number::parse(written)?.is_none() {
            return self.set_message(canvas, bank, b"").map(|()| true);
        }
        self.pages[bank.index()].store(written)?;
        Ok(self.draw_number(canvas, bank))
    }

    pub(super) fn set_font(&mut self, canvas: &mut Canvas, table: &[u8]) -> Result {
        self.font.set_table(table)?;
        self.redraw(canvas);
        Ok(())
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

    pub(super) fn set_blinking(&mut self, canvas: &mut Canvas, list: &[u8]) -> Result {
        self.blinking.set(list, &self.digits.cells)?;
        self.mark_blinking(canvas);
        Ok(())
    }

    /// Moves the line to other digits. It has to be redrawn afterwards.
    pub(super) fn rewire(&mut self, canvas: &mut Canvas, digits: Digits) -> Result {
        let cells = digits.cells.len();

        (self.blinking, self.drawn) = (self.blinking.resized(cells)?, Drawn::new(cells)?);
        for digit in self.digits.cells.iter() {
            canvas.set_blinking(digit, 0);
            for bank in Bank::BOTH {
                canvas.draw_digit(bank, digit, 0);
            }
        }
        self.digits = digits;
        self.mark_blinking(canvas);
        for bank in Bank::BOTH {
            if !self.pages[bank.index()].is_number() {
                self.place_message(bank);
            }
        }
        Ok(())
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
        let (page, digits) = (&mut self.pages[bank.index()], &self.digits.cells);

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
            let position = text::step(page.bytes(), position, &self.digits.cells);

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

        canvas.draw_line(bank, &self.digits.cells, &mut self.drawn, |_, digit| {
            cursor.cell(digit, &self.font)
        });
    }

    /// Draws a page's bytes as a number, or dashes, and returns whether the number fits.
    ///
    /// It is laid out afresh each time, because another font or other digits change what fits.
    fn draw_number(&mut self, canvas: &mut Canvas, bank: Bank) -> bool {
        let (page, digits, font) = (
            &mut self.pages[bank.index()],
            &self.digits.cells,
            &self.font,
        );
        let number = Number::parse(page.bytes()).ok().flatten();
        let layout = (number.as_ref()).and_then(|number| Layout::best(number, digits, font));
        let fits = layout.is_some();

        canvas.draw_line(bank, digits, &mut self.drawn, |cell, digit| match &layout {
            Some(layout) => layout.cell(cell),
            None => number::dash(digit, font).unwrap_or(0),
        });
        page.content = Content::Number { fits };
        fits
    }

    fn mark_blinking(&self, canvas: &mut Canvas) {
        for (digit, &segments) in self.digits.cells.iter().zip(self.blinking.by_cell()) {
            canvas.set_blinking(digit, segments);
        }
    }
}
