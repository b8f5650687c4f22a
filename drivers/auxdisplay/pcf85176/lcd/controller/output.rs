// SPDX-License-Identifier: GPL-2.0

//! The transfers that a controller hands to the bus.
//!
//! After lost arbitration, the I2C core sends a transfer again without saying so, however much of
//! it has gone out. So every command sets a value, and all data has its place in front of it.

/// No transfer is longer. It is enough to start the largest cascade at one address in one go.
pub(crate) const MAX_TRANSFER: usize = 336;

/// One write on the bus, from START to STOP.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Transfer<'a> {
    /// The address byte 0x00 alone, which nothing need acknowledge.
    WakeUp,
    /// Bytes that must all be acknowledged.
    Write(&'a [u8]),
    /// Bytes of which the last runs past the end of the RAM, and so may not be acknowledged. They
    /// say nothing about the bus, so a [`Transfer::Write`] follows in the same flush.
    Overrun { bytes: &'a [u8], may_repeat: bool },
}

/// A transfer has failed. The [`Sender`] knows why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fault;

pub(crate) type Sent = Result<(), Fault>;

/// Puts a transfer on the bus.
pub(crate) type Sender<'a> = &'a mut dyn FnMut(Transfer<'_>) -> Sent;

/// Collects the bytes of a transfer.
pub(super) struct Output<'a> {
    buffer: &'a mut [u8],
    length: usize,
    send: Sender<'a>,
}

impl<'a> Output<'a> {
    pub(super) fn new(buffer: &'a mut [u8], send: Sender<'a>) -> Self {
        Self {
            buffer,
            length: 0,
            send,
        }
    }

    /// The longest transfer, without the address byte.
    pub(super) fn limit(&self) -> usize {
        self.buffer.len()
    }

    pub(super) fn push(&mut self, byte: u8) {
        self.buffer[self.length] = byte;
        self.length += 1;
    }

    /// Sends what has been pushed, and then some more bytes.
    pub(super) fn write(&mut self, bytes: impl IntoIterator<Item = u8>) -> Sent {
        bytes.into_iter().for_each(|byte| self.push(byte));
        (self.send)(Transfer::Write(
            &self.buffer[..core::mem::take(&mut self.length)],
        ))
    }

    /// Sends what has been pushed, and then a byte that runs past the end of the RAM.
    pub(super) fn overrun(&mut self, byte: u8, may_repeat: bool) -> Sent {
        self.push(byte);

        let bytes = &self.buffer[..core::mem::take(&mut self.length)];
        (self.send)(Transfer::Overrun { bytes, may_repeat })
    }

    pub(super) fn wake_up(&mut self) -> Sent {
        (self.send)(Transfer::WakeUp)
    }
}
