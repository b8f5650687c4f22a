// SPDX-License-Identifier: GPL-2.0

//! The record of what went over the bus.

use std::{fmt, time::Instant};

use crate::{
    protocol::{Parser, Token},
    Part,
};

/// How a message ended, as the master sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Every byte was acknowledged, or the master did not care.
    Done,
    /// A byte was not acknowledged, and the master stopped.
    NotAcknowledged,
    /// Only the last byte was not acknowledged, because some of it fell off the end of the RAM.
    Overrun,
    /// An injected fault ended it.
    Cut,
    /// An injected fault ended it, and it was sent again before its sender could notice.
    Replayed,
}

/// One message, from START to STOP.
#[derive(Clone, Debug)]
pub struct Message {
    pub time: Instant,
    pub address: u8,
    pub read: bool,
    /// All that the master meant to send after the address, or what it read.
    pub bytes: Vec<u8>,
    /// How many bytes reached the chips, with the address byte.
    pub delivered: usize,
    pub outcome: Outcome,
    /// The part at the address, which decides what the bytes mean.
    pub part: Option<Part>,
}

impl Message {
    /// The length on the wire, with the address byte, had nothing stopped it.
    pub fn wire_bytes(&self) -> usize {
        1 + self.bytes.len()
    }

    /// The commands and data in words, such as `pointer 4, 2 data bytes`.
    pub fn decoded(&self) -> String {
        let part = match self.part {
            _ if self.read => return "read".into(),
            _ if self.address == 0 => return "wake-up".into(),
            Some(part) => part,
            None => return String::new(),
        };

        let mut parser = Parser::new(part);
        let mut words = Vec::new();
        let mut data = 0;
        for &byte in &self.bytes {
            match parser.next(byte) {
                Token::Control => {}
                Token::Commands(all) => words.extend(all.iter().map(ToString::to_string)),
                Token::Data | Token::Row { .. } => data += 1,
            }
        }
        match data {
            0 => {}
            1 => words.push("1 data byte".into()),
            _ => words.push(format!("{data} data bytes")),
        }
        words.join(", ")
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#04x}:", self.address)?;
        for byte in &self.bytes {
            write!(f, " {byte:02x}")?;
        }
        let decoded = self.decoded();
        if !decoded.is_empty() {
            write!(f, " ({decoded})")?;
        }
        match self.outcome {
            Outcome::Done => Ok(()),
            Outcome::NotAcknowledged => write!(f, " [byte {} not acknowledged]", self.delivered),
            Outcome::Overrun => write!(f, " [overrun, not acknowledged]"),
            Outcome::Cut => write!(f, " [cut after {} bytes]", self.delivered),
            Outcome::Replayed => write!(f, " [sent again after {} bytes]", self.delivered),
        }
    }
}

/// Totals of the traffic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counters {
    /// Messages, whatever became of them.
    pub messages: usize,
    /// Their full lengths, with the address bytes.
    pub bytes: usize,
    /// Messages that the master saw fail.
    pub failed: usize,
    /// Those of the failed that were neither sent to address 0 nor an [`Outcome::Overrun`].
    pub errors: usize,
}

impl Counters {
    pub(crate) fn count(&mut self, message: &Message) {
        let failed = message.outcome != Outcome::Done;
        let expected = message.address == 0 || message.outcome == Outcome::Overrun;

        self.messages += 1;
        self.bytes += message.wire_bytes();
        self.failed += usize::from(failed);
        self.errors += usize::from(failed && !expected);
    }
}
