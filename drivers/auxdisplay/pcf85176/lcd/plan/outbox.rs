// SPDX-License-Identifier: GPL-2.0

//! Packs the commands and the data for one address into messages.

use super::{Message, Sender, MAX_COMMANDS, MAX_MESSAGE};
use crate::lcd::{
    cascade::Port,
    command::Command,
    part::{Framing, Part},
};

/// Holds commands back so that they can ride in front of the next data.
pub(super) struct Outbox<'a, E> {
    send: Sender<'a, E>,
    port: Port,
    framing: Framing,
    limit: usize,
    commands: [Command; MAX_COMMANDS],
    waiting: usize,
}

impl<'a, E> Outbox<'a, E> {
    pub(super) fn new(part: &Part, port: Port, limit: usize, send: Sender<'a, E>) -> Self {
        Self {
            send,
            port,
            framing: part.framing,
            limit,
            commands: [Command::LoadDataPointer(0); MAX_COMMANDS],
            waiting: 0,
        }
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

    /// Sends data, and the waiting commands in front of it as far as they fit.
    ///
    /// The last `bound` commands have to be in the same message as the data.
    pub(super) fn send_data(
        &mut self,
        bound: usize,
        data: impl ExactSizeIterator<Item = u8>,
        overruns: bool,
    ) -> Result<(), E> {
        while self.waiting > bound && self.framing.length(self.waiting, data.len()) > self.limit {
            self.send_commands(self.waiting - bound)?;
        }
        self.send(self.waiting, data, overruns)
    }

    /// Sends one message of at most `count` commands.
    fn send_commands(&mut self, count: usize) -> Result<(), E> {
        let fitting = self.limit / self.framing.length(1, 0);

        self.send(count.min(fitting), [].into_iter(), false)
    }

    fn send(
        &mut self,
        commands: usize,
        data: impl ExactSizeIterator<Item = u8>,
        overruns: bool,
    ) -> Result<(), E> {
        let mut buffer = [0; MAX_MESSAGE];
        let mut length = 0;
        let mut put = |byte| {
            buffer[length] = byte;
            length += 1;
        };

        self.framing
            .encode(&self.commands[..commands], data.len() > 0, &mut put);
        data.for_each(put);
        self.waiting -= commands;
        if self.waiting > 0 {
            self.commands.copy_within(commands.., 0);
        }

        let (port, bytes) = (self.port, &buffer[..length]);
        (self.send)(match overruns {
            true => Message::Overrun(port, bytes),
            false => Message::Write(port, bytes),
        })
    }
}
