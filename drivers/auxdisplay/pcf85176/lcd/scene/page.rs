// SPDX-License-Identifier: GPL-2.0

//! What one line holds in one bank: a message or a number.

use super::{
    scroll::Scroll,
    ticker::Millis, //
};
use crate::{
    heap::{
        self,
        List, //
    },
    lcd::Result, //
};
use core::ops::Deref;

/// Bytes as a user has written them. It only ever grows, so that most writes allocate nothing.
#[derive(Default)]
pub(super) struct Written {
    buffer: List<u8>,
    length: usize,
}

impl Written {
    /// Makes room for so many bytes.
    pub(super) fn reserve(&mut self, length: usize) -> Result {
        if self.buffer.len() < length {
            let mut larger = heap::filled(0, length)?;

            larger[..self.length].copy_from_slice(self);
            self.buffer = larger;
        }
        Ok(())
    }

    /// Replaces the bytes with some that there is room for.
    pub(super) fn store(&mut self, bytes: &[u8]) {
        self.buffer[..bytes.len()].copy_from_slice(bytes);
        self.length = bytes.len();
    }
}

impl Deref for Written {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.buffer[..self.length]
    }
}

/// What the text of a page is, and where it stands on the line.
#[derive(Clone, Copy)]
pub(super) enum Content {
    /// A message that fits, after so many blanks.
    Still {
        blanks: usize,
    },
    Scrolling(Scroll),
    /// Dashes are shown for one that does not fit.
    Number {
        fits: bool,
    },
}

pub(super) struct Page {
    pub(super) text: Written,
    pub(super) content: Content,
    written_at: Millis,
    /// The text is too old to be shown.
    pub(super) is_expired: bool,
}

impl Page {
    /// Creates a page with an empty message.
    pub(super) fn new() -> Self {
        Self {
            text: Written::default(),
            content: Content::Still { blanks: 0 },
            written_at: 0,
            is_expired: false,
        }
    }

    pub(super) fn is_number(&self) -> bool {
        matches!(self.content, Content::Number { .. })
    }

    pub(super) fn renew(&mut self, now: Millis) {
        (self.written_at, self.is_expired) = (now, false);
    }

    pub(super) fn expire(&mut self, now: Millis) {
        if let Some((scroll, _)) = self.scroll() {
            scroll.pause(now);
        }
        self.is_expired = true;
    }

    /// When the text will be too old, if it is not yet. A `timeout_ms` of 0 is never.
    pub(super) fn expiry(&self, timeout_ms: u32) -> Option<Millis> {
        let can_expire = timeout_ms != 0 && !self.is_expired && !self.text.is_empty();

        can_expire.then(|| self.written_at + Millis::from(timeout_ms))
    }

    /// The scroll, unless dashes have its place.
    pub(super) fn scroll(&mut self) -> Option<(&mut Scroll, &[u8])> {
        match &mut self.content {
            Content::Scrolling(scroll) if !self.is_expired => Some((scroll, &self.text)),
            _ => None,
        }
    }
}
