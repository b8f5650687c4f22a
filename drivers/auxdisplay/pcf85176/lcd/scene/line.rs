// SPDX-License-Identifier: GPL-2.0

//! One line of digits: what it holds in each bank, and how it shows that.

use super::{
    blink_list::BlinkList,
    canvas::{
        Canvas,
        Drawn, //
    },
    page::{
        Content,
        Page,
        Written, //
    },
    scroll::Scroll,
    settings::{
        Align,
        ScrollMode, //
    },
    ticker::{
        earlier,
        Millis, //
    }, //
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
        format::Format,
        number::{
            self,
            Reading, //
        },
        Cursor, //
    },
    Result, //
};
use core::mem;

const DEFAULT_SCROLL_STEP_MS: u32 = 500;

/// The fields that are open to the scene are for reading, and for reserving memory.
pub(super) struct Line {
    pub(super) digits: Digits,
    pub(super) font: Font,
    /// By bank.
    pub(super) pages: [Page; 2],
    pub(super) format: Written,
    pub(super) align: Align,
    pub(super) scroll_mode: ScrollMode,
    pub(super) scroll_step_ms: u32,
    pub(super) timeout_ms: u32,
    pub(super) blinking: BlinkList,
    drawn: Drawn,
}

impl Line {
    pub(super) fn new(digits: Digits, fonts: DefaultFonts<'_>) -> Result<Self> {
        Ok(Self {
            font: Font::new(digits.kind, fonts)?,
            pages: [Page::new(), Page::new()],
            format: Written::default(),
            align: Align::Left,
            scroll_mode: ScrollMode::Wrap,
            scroll_step_ms: DEFAULT_SCROLL_STEP_MS,
            timeout_ms: 0,
            blinking: BlinkList::new(digits.all().len())?,
            drawn: Drawn::new(digits.all().len())?,
            digits,
        })
    }

    /// Empty while a number has its place.
    pub(super) fn message(&self, bank: Bank) -> &[u8] {
        match &self.pages[bank.index()] {
            page if page.is_number() => &[],
            page => &page.text,
        }
    }

    /// Empty unless the line shows one.
    pub(super) fn number(&self, bank: Bank) -> &[u8] {
        let page = &self.pages[bank.index()];

        match page.content {
            Content::Number { fits: true } if !page.is_expired => &page.text,
            _ => &[],
        }
    }

    /// Whether it shows dashes for a number that does not fit.
    pub(super) fn overflows(&self, bank: Bank) -> bool {
        matches!(
            self.pages[bank.index()].content,
            Content::Number { fits: false }
        )
    }

    /// Whether a bank has a message that moves while it is seen.
    pub(super) fn scrolls(&self) -> bool {
        let moves = |page: &Page| matches!(page.content, Content::Scrolling(scroll) if !scroll.is_done && !page.is_expired);

        self.scroll_step_ms != 0 && self.pages.iter().any(moves)
    }

    /// The message that is already there keeps its place in a scroll.
    pub(super) fn set_message(
        &mut self,
        canvas: &mut Canvas,
        bank: Bank,
        message: &[u8],
        now: Millis,
    ) {
        let page = &mut self.pages[bank.index()];

        page.renew(now);
        if page.is_number() || *page.text != *message {
            page.text.store(message);
            self.place_message(bank);
        }
        self.draw(canvas, bank);
    }

    pub(super) fn set_number(
        &mut self,
        canvas: &mut Canvas,
        bank: Bank,
        written: &[u8],
        now: Millis,
    ) {
        let page = &mut self.pages[bank.index()];

        page.renew(now);
        page.text.store(written);
        self.draw_number(canvas, bank);
    }

    pub(super) fn set_format(&mut self, canvas: &mut Canvas, format: &[u8]) {
        self.format.store(format);
        for bank in Bank::BOTH {
            if self.pages[bank.index()].is_number() {
                self.draw_number(canvas, bank);
            }
        }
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

            if let (Content::Still { blanks }, [_, ..]) = (page.content, &*page.text) {
                if self.blanks(&page.text) != blanks {
                    self.place_message(bank);
                    self.draw(canvas, bank);
                }
            }
        }
    }

    /// In a new mode, a scroll starts again.
    pub(super) fn set_scroll_mode(&mut self, canvas: &mut Canvas, mode: ScrollMode) {
        let is_new = mem::replace(&mut self.scroll_mode, mode) != mode;

        for bank in Bank::BOTH {
            if is_new && matches!(self.pages[bank.index()].content, Content::Scrolling(_)) {
                self.place_message(bank);
                self.draw(canvas, bank);
            }
        }
    }

    /// As in the kernel's linedisp core, a new speed begins with a step, though only where `shown`.
    pub(super) fn set_scroll_step_ms(&mut self, canvas: &mut Canvas, ms: u32, shown: Bank) {
        if mem::replace(&mut self.scroll_step_ms, ms) == ms || ms == 0 {
            return;
        }
        for bank in Bank::BOTH {
            if let Some((scroll, _)) = self.pages[bank.index()].scroll() {
                if mem::replace(&mut scroll.has_started, true) && bank == shown {
                    self.step(canvas, bank);
                }
            }
        }
    }

    /// What is too old by the old value stays so, even if no timer has seen to it yet.
    pub(super) fn set_timeout_ms(&mut self, canvas: &mut Canvas, ms: u32, now: Millis) {
        self.expire(canvas, now);
        self.timeout_ms = ms;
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
                canvas.draw_digit(bank, digit, 0, digit.segments());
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

    /// Puts dashes in place of what is too old, and returns when something next will be.
    pub(super) fn expire(&mut self, canvas: &mut Canvas, now: Millis) -> Option<Millis> {
        let mut next = None;

        for bank in Bank::BOTH {
            match self.pages[bank.index()].expiry(self.timeout_ms) {
                Some(expiry) if expiry <= now => {
                    self.pages[bank.index()].expire(now);
                    self.draw(canvas, bank);
                }
                expiry => next = earlier(next, expiry),
            }
        }
        next
    }

    /// Scrolls if it is time to, and returns when it next is. Only the bank that is `seen` moves.
    pub(super) fn scroll(
        &mut self,
        canvas: &mut Canvas,
        seen: Option<Bank>,
        now: Millis,
    ) -> Option<Millis> {
        for bank in Bank::BOTH {
            if let Some((scroll, _)) = self.pages[bank.index()].scroll() {
                if scroll.poll(now, self.scroll_step_ms, seen == Some(bank)) {
                    self.step(canvas, bank);
                }
            }
        }
        self.pages[seen?.index()].scroll()?.0.due()
    }

    fn step(&mut self, canvas: &mut Canvas, bank: Bank) {
        if let Some((scroll, text)) = self.pages[bank.index()].scroll() {
            if scroll.step(text, self.digits.cells(), self.scroll_mode) {
                self.draw(canvas, bank);
            }
        }
    }

    /// How many blanks go before a message that fits.
    fn blanks(&self, message: &[u8]) -> usize {
        match self.align {
            Align::Left => 0,
            Align::Right => text::most_blanks(message, self.digits.cells()),
        }
    }

    /// Works out where a message stands, and takes a scroll back to its start.
    fn place_message(&mut self, bank: Bank) {
        let message = &self.pages[bank.index()].text;

        self.pages[bank.index()].content = if Cursor::new(message, 0).fits(self.digits.cells()) {
            Content::Still {
                blanks: self.blanks(message),
            }
        } else {
            Content::Scrolling(Scroll::new(self.scroll_step_ms != 0))
        };
    }

    fn draw(&mut self, canvas: &mut Canvas, bank: Bank) {
        let (page, font) = (&self.pages[bank.index()], &self.font);
        let cells = self.digits.cells();
        let mut cursor = match &page.content {
            Content::Number { .. } => return self.draw_number(canvas, bank),
            _ if page.is_expired => {
                let dash = |_, digit: &_| number::dash(digit, font).unwrap_or(0);

                return canvas.draw_line(bank, cells, &mut self.drawn, dash);
            }
            Content::Still { blanks } => Cursor::padded(&page.text, *blanks),
            Content::Scrolling(scroll) => scroll.cursor(&page.text, self.scroll_mode),
        };

        canvas.draw_line(bank, cells, &mut self.drawn, |_, digit| {
            cursor.cell(digit, font)
        });
    }

    /// A number is laid out afresh each time: the format, the font and the mode change what fits.
    fn draw_number(&mut self, canvas: &mut Canvas, bank: Bank) {
        let (page, cells) = (&mut self.pages[bank.index()], self.digits.cells());
        // Both were checked when they were written.
        let format = Format::parse(&self.format).unwrap_or_default();
        let reading = Reading::parse(&page.text)
            .ok()
            .filter(|_| !page.is_expired)
            .unwrap_or(Reading::None);
        let (fits, cell) = format.typeset(&reading, cells, &self.font);

        canvas.draw_line(bank, cells, &mut self.drawn, cell);
        page.content = Content::Number { fits };
    }

    fn mark_blinking(&self, canvas: &mut Canvas) {
        for (digit, &segments) in self.digits.cells().iter().zip(self.blinking.by_cell()) {
            canvas.set_blinking(digit, segments);
        }
    }
}
