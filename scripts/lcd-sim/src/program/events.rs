// SPDX-License-Identifier: GPL-2.0

//! All that the program waits for, as one stream.

use std::{
    io::{self, Read},
    sync::mpsc::Sender,
    thread,
};

use anyhow::Result;
use signal_hook::{
    consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM},
    iterator::Signals,
};

/// The scripts in `root/` put their notices on the console, between these.
const NOTICE_START: &[u8] = b"\x1b]lcd-sim;";
const NOTICE_END: u8 = 0x07;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// The guest printed this.
    Output(Vec<u8>),
    /// The driver has bound every display.
    Ready,
    /// It has not.
    Refused,
    /// The guest wants the glass printed, and waits for a line.
    Glass,
    /// The guest waits for the size of its window.
    Size,
    /// The run is over, with this exit status.
    Exit(u8),
    /// QEMU has ended.
    Closed,
    /// The user typed this.
    Keys(Vec<u8>),
}

/// Takes the notices out of the console's bytes, wherever reads happen to cut them.
#[derive(Default)]
struct Splitter {
    /// What may yet become a notice.
    held: Vec<u8>,
}

impl Splitter {
    fn split(&mut self, bytes: &[u8]) -> Vec<Event> {
        let mut events = Vec::new();
        let mut output = Vec::new();

        for &byte in bytes {
            if let Some(text) = self.held.strip_prefix(NOTICE_START) {
                if byte == NOTICE_END {
                    events.push(Event::Output(std::mem::take(&mut output)));
                    events.extend(notice(&String::from_utf8_lossy(text)));
                    self.held.clear();
                } else {
                    self.held.push(byte);
                }
                continue;
            }
            self.held.push(byte);
            while !NOTICE_START.starts_with(&self.held) {
                output.push(self.held.remove(0));
            }
        }
        events.push(Event::Output(output));
        events.retain(|event| *event != Event::Output(Vec::new()));
        events
    }
}

fn notice(text: &str) -> Option<Event> {
    Some(match text {
        "ready" => Event::Ready,
        "refused" => Event::Refused,
        "glass" => Event::Glass,
        "size" => Event::Size,
        _ => Event::Exit(text.strip_prefix("exit ")?.parse().ok()?),
    })
}

/// The status by which a shell reports death by a signal.
fn killed_by(signal: i32) -> Event {
    Event::Exit(128 + signal as u8)
}

pub(crate) fn watch_console(console: impl Read + Send + 'static, events: Sender<Event>) {
    let mut splitter = Splitter::default();
    watch(console, events, move |b| splitter.split(b), Event::Closed);
}

pub(crate) fn watch_keyboard(events: Sender<Event>) {
    let keys = |bytes: &[u8]| vec![Event::Keys(bytes.into())];
    watch(io::stdin(), events, keys, killed_by(SIGHUP));
}

pub(crate) fn watch_signals(events: Sender<Event>) -> Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    thread::spawn(move || {
        signals
            .forever()
            .try_for_each(|s| events.send(killed_by(s)))
    });
    Ok(())
}

fn watch(
    mut source: impl Read + Send + 'static,
    events: Sender<Event>,
    mut parse: impl FnMut(&[u8]) -> Vec<Event> + Send + 'static,
    last: Event,
) {
    thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok(length @ 1..) = source.read(&mut buffer) {
            for event in parse(&buffer[..length]) {
                events.send(event)?;
            }
        }
        events.send(last)
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_notice_is_found_wherever_it_is_cut() {
        let stream = b"a\x1b[1m\x1b\x1b]lcd-sim;exit 3\x07b\x07";

        for cut in 0..stream.len() {
            let mut splitter = Splitter::default();
            let mut seen = Vec::new();
            for part in [&stream[..cut], &stream[cut..]] {
                for event in splitter.split(part) {
                    match event {
                        Event::Output(bytes) => seen.extend(bytes),
                        other => seen.extend(format!("<{other:?}>").bytes()),
                    }
                }
            }
            assert_eq!(seen, b"a\x1b[1m\x1b<Exit(3)>b\x07", "cut at {cut}");
        }
    }
}
