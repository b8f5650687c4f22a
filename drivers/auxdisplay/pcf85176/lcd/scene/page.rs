// SPDX-License-Identifier: GPL-2.0

//! What one line holds in one bank: a message or a number.

use super::ticker::Ticker;
use crate::{
    heap::{
        self,
        List, //
    },
    lcd::Result, //
};

/// What the bytes of a page are, and where they stand on the line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// A message that fits, after so many blanks.
    Still { blanks: usize },
    /// A message that needs more cells than there are.
    Scrolling {
        /// The byte at which the leftmost cell is.
        position: usize,
        /// It has been moving, though it may be stopped now.
        started: bool,
    },
    /// A number. Dashes are shown for one that does not fit.
    Number { fits: bool },
}

pub(super) struct Page {
    /// It only ever grows, so that most writes allocate nothing.
    buffer: List<u8>,
    length: usize,
    pub(super) content: Content,
    /// Times the steps of a scroll.
    pub(super) ticker: Ticker,
}

impl Page {
    /// Creates a page with an empty message.
    pub(super) fn new() -> Self {
        Self {
            buffer: List::new(),
            length: 0,
            content: Content::Still { blanks: 0 },
            ticker: Ticker::default(),
        }
    }

    /// The message or the number, as it was written.
    pub(super) fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }

    /// Makes room for so many bytes.
    pub(super) fn reserve(&mut self, length: usize) -> Result {
        if self.buffer.len() < length {
            let mut larger = heap::filled(0, length)?;

            larger[..self.length].copy_from_slice(self.bytes());
            self.buffer = larger;
        }
        Ok(())
    }

    /// Replaces the bytes with some that there is room for. The caller sets `content` to match.
    pub(super) fn store(&mut self, bytes: &[u8]) {
        self.buffer[..bytes.len()].copy_from_slice(bytes);
        self.length = bytes.len();
    }

    pub(super) fn is_number(&self) -> bool {
        matches!(self.content, Content::Number { .. })
    }
}
