// SPDX-License-Identifier: GPL-2.0

//! One line of text: its two messages, its font, its scroll and its blinking cells.

use super::{
    canvas::Canvas,
    ticker::{Millis, Ticker},
};
use crate::{
    heap::{self, List},
    lcd::{
        command::Bank,
        font::{DefaultFonts, Font},
        glass::{Digits, Element, Kind},
        text::Text,
        value, Result,
    },
};

const DEFAULT_SCROLL_STEP_MS: u32 = 500;

/// The message in one bank.
#[derive(Default)]
struct Page {
    text: Text,
    /// The text needs more cells than there are.
    overflows: bool,
    /// It has been scrolling, though it may be stopped now.
    started: bool,
    /// Where in the text the leftmost cell is.
    position: usize,
    ticker: Ticker,
}

pub(crate) struct Line {
    digits: Digits,
    font: Font,
    pages: [Page; 2],
    scroll_step_ms: u32,
    /// By cell.
    blinking: List<bool>,
}

impl Line {
    pub(super) fn new(digits: Digits, fonts: DefaultFonts<'_>) -> Result<Self> {
        Ok(Self {
            font: Font::new(digits.kind, fonts)?,
            pages: Default::default(),
            scroll_step_ms: DEFAULT_SCROLL_STEP_MS,
            blinking: heap::filled(false, digits.cells.len())?,
            digits,
        })
    }

    pub(crate) fn kind(&self) -> Kind {
        self.digits.kind
    }

    pub(crate) fn cells(&self) -> usize {
        self.digits.cells.len()
    }

    pub(crate) fn message(&self, bank: Bank) -> &[u8] {
        self.pages[bank.index()].text.bytes()
    }

    pub(crate) fn font(&self) -> &[u8] {
        self.font.table()
    }

    pub(crate) fn scroll_step_ms(&self) -> u32 {
        self.scroll_step_ms
    }

    /// One flag for each cell.
    pub(crate) fn blinking(&self) -> &[bool] {
        &self.blinking
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = Element> + '_ {
        self.digits.elements()
    }

    /// The message that is already there keeps its place in a scroll.
    pub(super) fn set_message(&mut self, canvas: &mut Canvas, bank: Bank, input: &[u8]) -> Result {
        if self.pages[bank.index()].text.set(input)? {
            self.rewind(bank);
        }
        self.draw(canvas, bank);
        Ok(())
    }

    pub(super) fn set_font(&mut self, canvas: &mut Canvas, table: &[u8]) -> Result {
        self.font.set_table(table)?;
        self.redraw(canvas);
        Ok(())
    }

    /// As in the kernel's linedisp core, a new speed begins with a step.
    pub(super) fn set_scroll_step_ms(&mut self, canvas: &mut Canvas, ms: u32) {
        if core::mem::replace(&mut self.scroll_step_ms, ms) == ms || ms == 0 {
            return;
        }
        for bank in Bank::BOTH {
            let page = &mut self.pages[bank.index()];

            if core::mem::replace(&mut page.started, page.overflows) {
                self.step(canvas, bank);
            }
        }
    }

    pub(super) fn set_blinking(&mut self, canvas: &mut Canvas, list: &[u8]) -> Result {
        value::cell_list(list, &mut self.blinking)?;
        self.mark_blinking(canvas);
        Ok(())
    }

    /// Moves the line to other digits. Listed cells that no longer exist are dropped.
    pub(super) fn rewire(&mut self, canvas: &mut Canvas, digits: Digits) -> Result {
        let mut blinking = heap::filled(false, digits.cells.len())?;

        for (new, old) in blinking.iter_mut().zip(self.blinking.iter()) {
            *new = *old;
        }
        for digit in self.digits.cells.iter() {
            canvas.set_blinking(digit, false);
            for bank in Bank::BOTH {
                canvas.draw(bank, digit, 0);
            }
        }
        self.digits = digits;
        self.blinking = blinking;
        self.mark_blinking(canvas);
        for bank in Bank::BOTH {
            self.rewind(bank);
        }
        Ok(())
    }

    pub(super) fn redraw(&self, canvas: &mut Canvas) {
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
        let period = match visible && page.overflows {
            true => self.scroll_step_ms,
            false => 0,
        };

        if page.ticker.poll(now, period) {
            self.step(canvas, bank);
        }
        self.pages[bank.index()].ticker.due()
    }

    fn rewind(&mut self, bank: Bank) {
        let page = &mut self.pages[bank.index()];

        page.overflows = page.text.overflows(&self.digits.cells, &self.font);
        page.started = page.overflows && self.scroll_step_ms != 0;
        page.position = 0;
        page.ticker.reset();
    }

    fn step(&mut self, canvas: &mut Canvas, bank: Bank) {
        let page = &mut self.pages[bank.index()];

        page.position = (page.text).step(&self.digits.cells, &self.font, page.position);
        self.draw(canvas, bank);
    }

    fn draw(&self, canvas: &mut Canvas, bank: Bank) {
        let (page, digits) = (&self.pages[bank.index()], &self.digits.cells);
        let layout = (page.text).layout(digits, &self.font, page.position, page.overflows);

        for (digit, lit) in digits.iter().zip(layout) {
            canvas.draw(bank, digit, lit);
        }
    }

    fn mark_blinking(&self, canvas: &mut Canvas) {
        for (digit, &blinking) in self.digits.cells.iter().zip(self.blinking.iter()) {
            canvas.set_blinking(digit, blinking);
        }
    }
}
