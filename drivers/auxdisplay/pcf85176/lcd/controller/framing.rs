// SPDX-License-Identifier: GPL-2.0

//! Packs one-byte commands and display data into transfers.

use super::output::{
    Output,
    Sent, //
};

/// C in a command, and CO in a control byte: another command follows.
const MORE: u8 = 0x80;
/// RS in a control byte: data follows.
const DATA: u8 = 0x40;

/// No more commands than this ever wait.
const MAX_COMMANDS: usize = 6;

/// How a transfer tells commands from display data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Framing {
    /// Bit 7 of each command says whether another command follows.
    ContinuationBit,
    /// A control byte goes before each command, and one before the data.
    ControlByte,
}

impl Framing {
    /// The length of a transfer, without its address byte.
    pub(super) fn length(self, commands: usize, data: usize) -> usize {
        match self {
            Self::ContinuationBit => commands + data,
            Self::ControlByte => 2 * commands + data.min(1) + data,
        }
    }
}

/// Holds commands back, so that they can share a transfer with the next data.
pub(super) struct Queue<'a, 'b> {
    pub(super) out: &'a mut Output<'b>,
    pub(super) framing: Framing,
    commands: [u8; MAX_COMMANDS],
    waiting: usize,
}

impl<'a, 'b> Queue<'a, 'b> {
    pub(super) fn new(out: &'a mut Output<'b>, framing: Framing) -> Self {
        Self {
            out,
            framing,
            commands: [0; MAX_COMMANDS],
            waiting: 0,
        }
    }

    /// Adds a command, if there is one.
    pub(super) fn add(&mut self, command: impl Into<Option<u8>>) {
        if let Some(command) = command.into() {
            self.commands[self.waiting] = command;
            self.waiting += 1;
        }
    }

    /// Sends the waiting commands.
    pub(super) fn drain(&mut self) -> Sent {
        while self.waiting > 0 {
            self.send(self.waiting)?;
        }
        Ok(())
    }

    /// Begins a transfer that will have so many `bytes` of data, with the waiting commands as far
    /// as they fit. The last `bound` of them are in it in any case, and the others may go before.
    pub(super) fn begin_data(&mut self, bound: usize, bytes: usize) -> Sent {
        while self.waiting > bound && self.framing.length(self.waiting, bytes) > self.out.limit() {
            self.send(self.waiting - bound)?;
        }
        self.encode(self.waiting, true);
        Ok(())
    }

    /// Sends one transfer of at most `count` commands.
    fn send(&mut self, count: usize) -> Sent {
        let fitting = match self.framing {
            Framing::ContinuationBit => self.out.limit(),
            Framing::ControlByte => self.out.limit() / 2,
        };

        self.encode(count.min(fitting), false);
        self.out.write([])
    }

    /// Moves the first `count` commands to the output.
    fn encode(&mut self, count: usize, has_data: bool) {
        for (index, &command) in self.commands[..count].iter().enumerate() {
            let more = if index + 1 < count { MORE } else { 0 };

            match self.framing {
                Framing::ContinuationBit => self.out.push((command & !MORE) | more),
                Framing::ControlByte => {
                    self.out.push(if has_data { MORE } else { more });
                    self.out.push(command);
                }
            }
        }
        if has_data && self.framing == Framing::ControlByte {
            self.out.push(DATA);
        }
        self.waiting -= count;
        if self.waiting > 0 {
            self.commands.copy_within(count.., 0);
        }
    }
}
