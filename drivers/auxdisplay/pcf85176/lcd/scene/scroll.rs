// SPDX-License-Identifier: GPL-2.0

//! The way of a message that needs more cells than there are.

use super::{
    settings::ScrollMode,
    ticker::{
        Millis,
        Ticker, //
    }, //
};
use crate::lcd::{
    glass::Digit,
    text::{
        self,
        Cursor, //
    }, //
};
use core::mem;

/// For how many steps a text that does not wrap rests at each end.
const REST: u8 = 3;

#[derive(Clone, Copy, Default)]
pub(super) struct Scroll {
    /// The byte at which the leftmost cell is.
    position: usize,
    /// For how many steps it has stood there.
    rested: u8,
    /// It has been moving, though it may be stopped now.
    pub(super) has_started: bool,
    /// It has reached its end, and stays there.
    pub(super) is_done: bool,
    ticker: Ticker,
    /// What was left of the step when it went out of sight.
    paused: Option<Millis>,
    /// That has been drawn out once in this step.
    has_lingered: bool,
}

impl Scroll {
    pub(super) fn new(has_started: bool) -> Self {
        Self {
            has_started,
            ..Self::default()
        }
    }

    pub(super) fn cursor<'a>(&self, text: &'a [u8], mode: ScrollMode) -> Cursor<'a> {
        match mode {
            ScrollMode::Wrap => Cursor::wrapping(text, self.position),
            ScrollMode::Rewind | ScrollMode::Once => Cursor::new(text, self.position),
        }
    }

    /// Moves on or rests, and returns whether it has moved.
    pub(super) fn step(&mut self, text: &[u8], digits: &[Digit], mode: ScrollMode) -> bool {
        let next = |position| {
            let shows_end = mode != ScrollMode::Wrap && Cursor::new(text, position).fits(digits);

            if shows_end {
                0
            } else {
                text::step(text, position, digits)
            }
        };
        let is_at_an_end = self.position == 0 || next(self.position) == 0;

        self.rested += 1;
        if self.is_done || (mode != ScrollMode::Wrap && is_at_an_end && self.rested < REST) {
            self.rested = self.rested.min(REST);
            return false;
        }
        (self.position, self.rested) = (next(self.position), 0);
        self.is_done = mode == ScrollMode::Once && next(self.position) == 0;
        true
    }

    /// Returns whether a step is due. Out of sight, its time stands still.
    pub(super) fn poll(&mut self, now: Millis, step_ms: u32, is_visible: bool) -> bool {
        if !is_visible {
            self.pause(now);
            return false;
        }
        if let Some(mut left) = self.paused.take() {
            // A page that came back only to move at once would seem to have jumped.
            let least = Millis::from(step_ms / 4);

            if left < least && !mem::replace(&mut self.has_lingered, true) {
                left = least;
            }
            self.ticker.postpone(now + left);
        }

        let is_due = self.ticker.poll(now, step_ms);
        self.has_lingered &= !is_due;
        is_due
    }

    /// Stops its time until it is next polled in sight.
    pub(super) fn pause(&mut self, now: Millis) {
        self.paused = self
            .paused
            .or(self.ticker.due().map(|due| due.saturating_sub(now)));
    }

    pub(super) fn due(&self) -> Option<Millis> {
        self.ticker
            .due()
            .filter(|_| self.paused.is_none() && !self.is_done)
    }
}
