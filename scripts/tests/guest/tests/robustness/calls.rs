// SPDX-License-Identifier: GPL-2.0

//! Exact reads and writes in the guest, with no shell in between. See `testbed/calls.c`.

use std::{
    thread,
    time::{Duration, Instant},
};

use guest_tests::{Guest, PATIENCE};

const MAILBOX: u8 = 0x77;
const LETTER_SIZE: usize = 8192;

pub(crate) const EIO: i32 = 5;
pub(crate) const ENXIO: i32 = 6;
pub(crate) const E2BIG: i32 = 7;
pub(crate) const ENOMEM: i32 = 12;
pub(crate) const EACCES: i32 = 13;
pub(crate) const EINVAL: i32 = 22;
pub(crate) const EFBIG: i32 = 27;
pub(crate) const ERANGE: i32 = 34;

/// One `pread()` or `pwrite()`.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    path: String,
    offset: u64,
    length: usize,
    written: Option<Vec<u8>>,
    nth: usize,
}

/// What a call gave.
#[derive(Clone, Debug)]
pub(crate) struct Reply {
    /// The count, or the error number.
    pub(crate) result: Result<usize, i32>,
    pub(crate) bytes: Vec<u8>,
    /// The call made as many allocations as [`Call::failing`] asked for.
    pub(crate) injected: bool,
}

impl Call {
    /// Reads up to a page.
    pub(crate) fn read(path: &str) -> Self {
        Self {
            path: path.into(),
            offset: 0,
            length: 4096,
            written: None,
            nth: 0,
        }
    }

    pub(crate) fn write(path: &str, bytes: impl AsRef<[u8]>) -> Self {
        let bytes = bytes.as_ref();
        Self {
            length: bytes.len(),
            written: Some(bytes.into()),
            ..Self::read(path)
        }
    }

    pub(crate) fn at(self, offset: u64) -> Self {
        Self { offset, ..self }
    }

    /// Shortens a read.
    pub(crate) fn length(self, length: usize) -> Self {
        Self { length, ..self }
    }

    /// Fails the call's nth allocation, counted from 1, and as `failslab` says after that.
    pub(crate) fn failing(self, nth: usize) -> Self {
        Self { nth, ..self }
    }

    fn request(&self) -> Vec<u8> {
        let kind = if self.written.is_some() { b'w' } else { b'r' };
        [
            &[kind, u8::try_from(self.path.len() + 1).unwrap()][..],
            &(self.length as u16).to_le_bytes(),
            &(self.nth as u32).to_le_bytes(),
            &self.offset.to_le_bytes(),
            self.path.as_bytes(),
            &[0],
            self.written.as_deref().unwrap_or_default(),
        ]
        .concat()
    }
}

/// A process in the guest that makes calls. It polls the bus and cannot be frozen, so it must be
/// gone before a stall or a suspend. Relative paths start at the directory that the shell was in.
pub(crate) struct Caller<'a>(&'a Guest);

impl<'a> Caller<'a> {
    pub(crate) fn new(guest: &'a Guest) -> Self {
        guest.bus().mailbox(MAILBOX);
        guest.sh("echo >/sys/kernel/debug/testbed/calls & _caller=$!");
        Self(guest)
    }

    /// Makes the calls in order.
    pub(crate) fn calls(&self, calls: &[Call]) -> Vec<Reply> {
        let mut letter = Vec::new();
        for request in calls.iter().map(Call::request) {
            assert!(request.len() < LETTER_SIZE);
            if letter.len() + request.len() >= LETTER_SIZE {
                self.post(letter.split_off(0));
            }
            letter.extend(request);
        }
        self.post(letter);
        calls.iter().map(|call| self.reply(call)).collect()
    }

    pub(crate) fn call(&self, call: Call) -> Reply {
        self.calls(&[call]).remove(0)
    }

    pub(crate) fn write(&self, path: &str, bytes: impl AsRef<[u8]>) -> Result<(), i32> {
        self.call(Call::write(path, bytes)).result.map(drop)
    }

    fn post(&self, letter: Vec<u8>) {
        self.0.bus().mailbox(MAILBOX).to_guest.push_back(letter);
    }

    fn reply(&self, call: &Call) -> Reply {
        let number = || i32::from_le_bytes(self.receive(4).try_into().unwrap());
        let (result, nth) = (number(), number());
        let result = usize::try_from(result).map_err(|_| -result);
        let length = result.ok().filter(|_| call.written.is_none());
        Reply {
            result,
            bytes: self.receive(length.unwrap_or(0)),
            injected: call.nth != 0 && nth == 0,
        }
    }

    fn receive(&self, count: usize) -> Vec<u8> {
        let start = Instant::now();
        loop {
            let mut bus = self.0.bus();
            let received = &mut bus.mailbox(MAILBOX).from_guest;
            if received.len() >= count {
                return received.drain(..count).collect();
            }
            drop(bus);
            assert!(start.elapsed() < PATIENCE, "a call has not returned");
            thread::sleep(Duration::from_millis(1));
        }
    }
}

impl Drop for Caller<'_> {
    fn drop(&mut self) {
        if !thread::panicking() {
            self.post(b"q".into());
            self.0.sh("wait $_caller");
        }
    }
}
