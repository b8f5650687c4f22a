// SPDX-License-Identifier: GPL-2.0

//! A way to talk to a guest that is many times faster than its serial port.

use std::collections::VecDeque;

/// A device that carries bytes both ways. Its messages are neither logged nor counted, and
/// never fail.
#[derive(Clone, Debug, Default)]
pub struct Mailbox {
    /// Each read takes one of these, padded with zeros, or else gives only zeros.
    pub to_guest: VecDeque<Vec<u8>>,
    /// Each write is appended to this.
    pub from_guest: Vec<u8>,
}

impl Mailbox {
    pub(crate) fn read(&mut self, buffer: &mut [u8]) {
        let mut letter = self.to_guest.pop_front().unwrap_or_default();
        letter.resize(buffer.len(), 0);
        buffer.copy_from_slice(&letter);
    }
}
