// SPDX-License-Identifier: GPL-2.0

//! A running guest, and the record of its bus, for either way of showing them.

use std::{
    fs::File,
    io::Write,
    sync::{
        mpsc::{self, Receiver, Sender},
        Arc,
    },
    thread,
    time::{Duration, Instant},
};

use anyhow::{bail, ensure, Context, Result};
use lcd_sim::{
    guest::{Config, Guest},
    Violation,
};

use super::{
    board::Board,
    control::Control,
    events::{self, Event},
    options::Options,
};

/// How often the bus and the glass are looked at.
const TICK: Duration = Duration::from_millis(30);
/// How much of the console is kept, to explain a guest that fails.
const TAIL: usize = 8192;

pub(crate) struct Session {
    pub(crate) board: Arc<Board>,
    /// Whether [`Self::bus_report`] has the traffic in it.
    pub(crate) shows_traffic: bool,
    pub(crate) violations: usize,
    first_violation: Option<Violation>,
    traffic_file: Option<File>,
    started: Instant,
    tail: Vec<u8>,
    closed: bool,
    events: Receiver<Event>,
    sender: Sender<Event>,
    input: Sender<Vec<u8>>,
    _guest: Guest,
}

impl Session {
    pub(crate) fn start(options: &Options, board: Board, config: &Config) -> Result<Self> {
        let create = |path| File::create(&path).with_context(|| format!("cannot write {path:?}"));
        let traffic_file = options.traffic.clone().flatten().map(create).transpose()?;
        let (sender, events) = mpsc::channel();
        events::watch_signals(sender.clone())?;

        let board = Arc::new(board);
        let (guest, mut keyboard, console) = Guest::start(config, &Control::new(board.clone()))?;
        events::watch_console(console, sender.clone());
        // A guest that does not read must not hold up the display.
        let (input, typed) = mpsc::channel::<Vec<u8>>();
        thread::spawn(move || typed.iter().try_for_each(|keys| keyboard.write_all(&keys)));

        Ok(Self {
            board,
            shows_traffic: options.traffic == Some(None),
            violations: 0,
            first_violation: None,
            traffic_file,
            started: Instant::now(),
            tail: Vec::new(),
            closed: false,
            events,
            sender,
            input,
            _guest: guest,
        })
    }

    /// Waits until the displays are bound. Returns an exit status if the user does not.
    pub(crate) fn wait_for_boot(&mut self) -> Result<Option<u8>> {
        loop {
            match self.next_event() {
                Some(Event::Ready) => match &self.board.objection {
                    Some(objection) => bail!("{objection:#}"),
                    None => return Ok(None),
                },
                Some(Event::Exit(status)) => return Ok(Some(status)),
                Some(Event::Refused) => bail!("the driver refused a display:\n{}", self.tail()),
                Some(Event::Closed) => bail!("the guest did not boot:\n{}", self.tail()),
                _ => {}
            }
        }
    }

    /// Makes the user's keys part of the events.
    pub(crate) fn watch_keyboard(&self) {
        events::watch_keyboard(self.sender.clone());
    }

    /// The next event, if one comes before it is time to look at the bus again.
    pub(crate) fn next_event(&mut self) -> Option<Event> {
        let event = self.events.recv_timeout(TICK).ok()?;
        match &event {
            Event::Output(bytes) => {
                self.tail.extend(bytes);
                self.tail.drain(..self.tail.len().saturating_sub(TAIL));
            }
            Event::Closed => self.closed = true,
            _ => {}
        }
        Some(event)
    }

    /// The end of what the guest has printed.
    pub(crate) fn tail(&self) -> String {
        let text = String::from_utf8_lossy(&self.tail);
        text.trim_end().replace('\r', "")
    }

    /// Types on the guest's console.
    pub(crate) fn send(&self, keys: impl Into<Vec<u8>>) {
        // If QEMU is gone, an event says so.
        let _ = self.input.send(keys.into());
    }

    /// The lines to print about what has happened on the bus since the last call.
    pub(crate) fn bus_report(&mut self) -> Result<Vec<String>> {
        let (messages, violations) = {
            let mut bus = self.board.bus.lock();
            (bus.take_log(), bus.take_violations())
        };
        let mut lines = Vec::from_iter(messages.iter().map(|message| {
            let time = message.time.saturating_duration_since(self.started);
            format!("i2c {:8.3} {message}", time.as_secs_f32())
        }));

        lines.extend(violations.iter().map(|v| format!("forbidden: {v}")));
        if let Some(file) = &mut self.traffic_file {
            for line in &lines {
                writeln!(file, "{line}").context("cannot write the traffic")?;
            }
        }
        if !self.shows_traffic {
            lines.drain(..messages.len());
        }
        self.violations += violations.len();
        if self.first_violation.is_none() {
            self.first_violation = violations.into_iter().next();
        }
        Ok(lines)
    }

    /// The program's exit status, given the guest's.
    pub(crate) fn verdict(&self, status: u8) -> Result<u8> {
        ensure!(
            !self.closed || self.tail().contains("reboot: "),
            "the guest died:\n{}",
            self.tail()
        );
        if let Some(first) = &self.first_violation {
            bail!(
                "the bus carried forbidden traffic (--seed {}): {first}; {} in all",
                self.board.seed,
                self.violations
            );
        }
        Ok(status)
    }
}
