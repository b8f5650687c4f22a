// SPDX-License-Identifier: GPL-2.0

//! Answers the guest's `glass` and `fault`, and makes the bus as bad as `fault` has asked.
//!
//! The requests come over I2C, to an address of their own, and never reach the simulated bus. The
//! console would not do: an answer there could go to any program that reads the keyboard.
//!
//! A write holds the number of the asking process and its request, such as `87 glass --json`. A
//! read in the same transfer gets the first piece of the answer. A write of the number alone asks
//! for the next piece, and zeros follow the end. `root/ask-simulator` is the other side.

use std::{
    collections::{HashMap, VecDeque},
    str,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use lcd_sim::{guest::Wire, Chip, SharedBus};

use super::{board::Board, pane::Pane, raster::Size, report};

/// On a flaky bus, one message in so many fails.
const FLAKY_ODDS: u8 = 4;
/// The width of a glass that is drawn into a file or a pipe.
const COLUMNS: usize = 80;

struct State {
    is_flaky: bool,
    random: fastrand::Rng,
    /// The process that wrote last, and so reads next.
    asker: u32,
    /// What each process has still to read.
    answers: HashMap<u32, VecDeque<u8>>,
}

/// Stands between the guest's adapter and the bus.
#[derive(Clone)]
pub(crate) struct Control {
    board: Arc<Board>,
    state: Arc<Mutex<State>>,
}

impl Control {
    pub(crate) fn new(board: Arc<Board>) -> Self {
        let state = Arc::new(Mutex::new(State {
            is_flaky: false,
            random: fastrand::Rng::with_seed(board.seed),
            asker: 0,
            answers: HashMap::new(),
        }));
        Self { board, state }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Carries out what a write asks for, if it can be understood.
    fn take_request(&self, bytes: &[u8]) -> Option<()> {
        let text = str::from_utf8(bytes).ok()?;
        let (asker, request) = text.split_once(' ').unwrap_or((text, ""));
        let asker = asker.parse().ok()?;

        if !request.is_empty() {
            let answer = self.answer(request)?.into_bytes();
            self.state().answers.insert(asker, answer.into());
        }
        self.state().asker = asker;
        Some(())
    }

    fn answer(&self, request: &str) -> Option<String> {
        match request {
            "glass" => return Some(self.drawing()),
            "glass --json" => return Some(report::json(&self.board)),
            "glass --text" => return Some(report::text(&self.board)),
            "fault reset" => (self.bus().lock().chips_mut().iter_mut()).for_each(Chip::reset),
            "fault dead" | "fault flaky" | "fault none" => {
                self.bus().lock().set_dead(request == "fault dead");
                self.state().is_flaky = request == "fault flaky";
            }
            _ => return None,
        }
        Some(String::new())
    }

    fn drawing(&self) -> String {
        let pane = Pane::new(&self.board, Size::ALL[1], COLUMNS);
        let rows = pane.draw(&self.board, Duration::ZERO);
        rows.iter().map(|row| row.plain() + "\n").collect()
    }

    /// On a flaky bus, sometimes has the next message break off at any of its bytes.
    fn tempt_fate(&self, length: usize) {
        let mut state = self.state();
        if state.is_flaky && state.random.u8(..FLAKY_ODDS) == 0 {
            self.bus().lock().cut(0, state.random.usize(..=length));
        }
    }
}

impl Wire for Control {
    fn bus(&self) -> &SharedBus {
        &self.board.bus
    }

    fn write(&self, address: u8, bytes: &[u8]) -> bool {
        if address == self.board.control_address {
            return self.take_request(bytes).is_some();
        }
        self.tempt_fate(bytes.len());
        self.bus().write(address, bytes)
    }

    fn read(&self, address: u8, buffer: &mut [u8]) -> bool {
        if address != self.board.control_address {
            self.tempt_fate(buffer.len());
            return self.bus().read(address, buffer);
        }

        let mut state = self.state();
        let asker = state.asker;
        let mut answer = state.answers.remove(&asker).unwrap_or_default();
        buffer.fill_with(|| answer.pop_front().unwrap_or(0));
        if !answer.is_empty() {
            state.answers.insert(asker, answer);
        }
        true
    }
}
