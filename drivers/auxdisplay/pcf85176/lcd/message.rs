// SPDX-License-Identifier: GPL-2.0

//! Packs the commands and the display data for one I2C address into messages.
//!
//! After lost arbitration, the I2C core sends a message again without saying so, however much of
//! it has gone out. That does no harm to commands, which all set a value, nor to data, which has
//! its load-data-pointer in front. For the subaddress counter, see [`Encoder::guards_last_column`].

use super::{
    cascade::{
        Cascade,
        Port, //
    },
    command::Command,
    part, //
};
use core::ops::Range;

/// Mode-set, bank-select, blink-select, device-select and load-data-pointer.
const MAX_COMMANDS: usize = 5;

/// The longest message of any part: those commands, and the RAM of all chips at an address.
pub(crate) const MAX_MESSAGE: usize = {
    let (mut longest, mut row) = (0, 0);

    while row < part::ALL.len() {
        let part = part::ALL[row].1;
        let length = (part.framing).length(MAX_COMMANDS, part.subaddresses * part.columns / 2);

        if length > longest {
            longest = length;
        }
        row += 1;
    }
    longest
};

/// One write on the bus, from START to STOP.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Message<'a> {
    /// The address byte 0x00 alone, which nothing need acknowledge.
    WakeUp,
    /// Bytes that must all be acknowledged.
    Write(Port, &'a [u8]),
    /// Bytes of which the last runs past the end of the RAM, and so may not be acknowledged.
    Overrun(Port, &'a [u8]),
}

/// Puts a message on the bus.
pub(crate) type Sender<'a, E> = &'a mut dyn FnMut(Message<'_>) -> Result<(), E>;

/// Holds commands back so that they can share a message with the next data.
pub(super) struct Encoder<'a, E> {
    send: Sender<'a, E>,
    cascade: &'a Cascade,
    port: Port,
    limit: usize,
    commands: [Command; MAX_COMMANDS],
    waiting: usize,
}

impl<'a, E> Encoder<'a, E> {
    /// `limit` is the longest message that the adapter can send, without the address byte.
    pub(super) fn new(cascade: &'a Cascade, port: Port, limit: usize, send: Sender<'a, E>) -> Self {
        Self {
            send,
            cascade,
            port,
            limit,
            commands: [Command::LoadDataPointer(0); MAX_COMMANDS],
            waiting: 0,
        }
    }

    /// Whether data that reaches a last column has to have a device-select in its own message.
    ///
    /// Such data moves the subaddress counter on, so that a second copy could land in another chip
    /// at this address. An adapter that stops at two bytes has no room for the command.
    pub(super) fn guards_last_column(&self) -> bool {
        self.cascade.slots(self.port).len() > 1 && self.limit > 2
    }

    pub(super) fn queue(&mut self, command: Command) {
        self.commands[self.waiting] = command;
        self.waiting += 1;
    }

    /// Sends the waiting commands.
    pub(super) fn drain(&mut self) -> Result<(), E> {
        while self.waiting > 0 {
            self.send_commands(self.waiting)?;
        }
        Ok(())
    }

    /// Sends the data for some columns, and the waiting commands in front of it as far as they fit.
    /// `fill` makes the data bytes.
    ///
    /// `counter` is the slot that the subaddress counter is known to point at, before and after.
    pub(super) fn send_data(
        &mut self,
        counter: &mut Option<usize>,
        columns: Range<usize>,
        bytes: usize,
        fill: impl FnOnce(&mut [u8]),
    ) -> Result<(), E> {
        let part = self.cascade.part();
        let (slot, pointer) = (columns.start / part.columns, columns.start % part.columns);
        let reach = pointer + columns.len();
        let selects = part.always_selects || (reach >= part.columns && self.guards_last_column());
        let overruns = reach > part.columns && !self.cascade.runs_on(slot);

        if overruns {
            // A missing acknowledge will be ignored, so no setting may depend on this message.
            self.drain()?;
        }
        if selects || *counter != Some(slot) {
            self.queue(Command::DeviceSelect(self.cascade.pins(slot)));
        }
        self.queue(Command::LoadDataPointer(pointer as u8));
        *counter = (!overruns && reach % part.columns != 0).then_some(slot + reach / part.columns);

        // So many commands have to be in the same message as the data.
        let bound = 1 + usize::from(selects);
        while self.waiting > bound && part.framing.length(self.waiting, bytes) > self.limit {
            self.send_commands(self.waiting - bound)?;
        }
        self.send(self.waiting, bytes, fill, overruns)
    }

    /// Sends one message of at most `count` commands.
    fn send_commands(&mut self, count: usize) -> Result<(), E> {
        let fitting = self.limit / self.cascade.part().framing.length(1, 0);

        self.send(count.min(fitting), 0, |_| {}, false)
    }

    fn send(
        &mut self,
        commands: usize,
        bytes: usize,
        fill: impl FnOnce(&mut [u8]),
        overruns: bool,
    ) -> Result<(), E> {
        let framing = self.cascade.part().framing;
        let mut buffer = [0; MAX_MESSAGE];
        let mut length = 0;

        framing.encode(&self.commands[..commands], bytes > 0, |byte| {
            buffer[length] = byte;
            length += 1;
        });
        fill(&mut buffer[length..length + bytes]);
        self.waiting -= commands;
        if self.waiting > 0 {
            self.commands.copy_within(commands.., 0);
        }

        let message = &buffer[..length + bytes];
        (self.send)(match overruns {
            true => Message::Overrun(self.port, message),
            false => Message::Write(self.port, message),
        })
    }
}
