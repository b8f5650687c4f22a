// SPDX-License-Identifier: GPL-2.0

//! Keeps the chips at the wanted frame, through bus faults, resets and loss of power.
//!
//! Start-up, recovery and resume are all the same: the planner forgets what the chips hold.

use crate::{
    bus::Bus,
    lcd::{
        cascade::Cascade,
        plan::{
            Message,
            Planner, //
        },
        ram::Frame,
        scene::{
            earlier,
            Millis,
            Ticker, //
        },
    },
    power::Power, //
};
use core::mem;
use kernel::{
    device::Device,
    prelude::*,
    sync::aref::ARef, //
};

const FIRST_RETRY: Millis = 50;

/// A timer may fire an eighth late, and retries are to be no more than 5 s apart.
const LAST_RETRY: Millis = 4400;

/// A fault that has not healed yet.
struct Outage {
    error: Error,
    pause: Millis,
    retry_at: Millis,
}

/// The bus, the power and the planner of one display.
pub(crate) struct Link {
    /// What the chips should hold.
    pub(crate) frame: Frame,
    dev: ARef<Device>,
    bus: Bus,
    power: Power,
    planner: Planner,
    refresh: Ticker,
    outage: Option<Outage>,
    /// The glass was left lit, and nothing is sent until the next [`Link::update`].
    is_resting: bool,
    /// The chips have taken a frame at some time.
    has_worked: bool,
}

impl Link {
    pub(crate) fn new(dev: &Device, cascade: &Cascade, bus: Bus, power: Power) -> Result<Self> {
        Ok(Self {
            frame: Frame::new(cascade.columns())?,
            dev: dev.into(),
            planner: Planner::new(cascade, bus.limit())?,
            bus,
            power,
            refresh: Ticker::default(),
            outage: None,
            is_resting: false,
            has_worked: false,
        })
    }

    /// Brings the chips to the frame. During an outage, that waits for the next retry unless it is
    /// `urgent`.
    pub(crate) fn update(&mut self, now: Millis, urgent: bool, refresh_ms: u32) -> Result {
        if let Some(outage) = &self.outage {
            if !urgent && now < outage.retry_at {
                return Err(outage.error);
            }
        }

        // Chips that have rested may have lost power unseen. Recovery writes everything anyway.
        let has_rested = mem::take(&mut self.is_resting) && self.power.is_on();
        let is_due = self.refresh.poll(now, refresh_ms);
        let result = match self.outage {
            None if has_rested => self.refresh(),
            None if is_due => self.flush().and_then(|()| self.refresh()),
            _ => self.flush(),
        };

        match result {
            Ok(()) => self.note_success(),
            Err(error) => self.note_failure(now, error),
        }
        result
    }

    /// When [`Link::update`] should next be called, given when the frame next changes.
    pub(crate) fn next_update(&self, next_frame: Option<Millis>) -> Option<Millis> {
        match &self.outage {
            Some(outage) => self.has_worked.then_some(outage.retry_at),
            None => earlier(next_frame, self.refresh.due()),
        }
    }

    fn flush(&mut self) -> Result {
        if !self.power.is_on() {
            self.planner.forget();
            self.power.switch_on()?;
        }

        let send = &mut |message: Message<'_>| self.bus.send(message);
        self.planner.flush(&mut self.frame, send)
    }

    /// Writes everything again, without blanking the glass meanwhile.
    fn refresh(&mut self) -> Result {
        let send = &mut |message: Message<'_>| self.bus.send(message);

        self.planner.refresh(&mut self.frame, send)
    }

    fn note_success(&mut self) {
        if self.outage.take().is_some() {
            dev_info!(self.dev, "the display has recovered\n");
        }
        self.has_worked = true;
    }

    fn note_failure(&mut self, now: Millis, error: Error) {
        let pause = match &self.outage {
            // An extra try, for a writer, does not put the next one off.
            Some(outage) if now < outage.retry_at => return,
            Some(outage) => LAST_RETRY.min(2 * outage.pause),
            None => {
                self.report(error);
                FIRST_RETRY
            }
        };

        self.outage = Some(Outage {
            error,
            pause,
            retry_at: now + pause,
        });
    }

    fn report(&self, error: Error) {
        match (self.has_worked, self.power.is_on()) {
            (true, true) => dev_err!(self.dev, "bus error {error:?}; retrying\n"),
            (true, false) => dev_err!(self.dev, "cannot power the chip: {error:?}; retrying\n"),
            (false, true) => self.bus.explain(&self.dev, error),
            (false, false) => dev_err!(self.dev, "cannot power the chip: {error:?}\n"),
        }
    }

    /// Blanks the glass and cuts the power, until the next [`Link::update`].
    pub(crate) fn switch_off(&mut self) {
        if self.power.is_on() {
            self.frame.mode_set.enabled = false;
            self.refresh.reset();

            let is_dark = !self.has_worked || self.last_flush();
            self.power.switch_off(is_dark);
        }
    }

    /// Leaves the frame on the glass and the power on, until the next [`Link::update`].
    pub(crate) fn rest(&mut self) {
        if self.power.is_on() && !mem::replace(&mut self.is_resting, true) {
            self.refresh.reset();
            self.last_flush();
        }
    }

    /// Makes the next [`Link::update`] switch the power on again, even if it seems to be on.
    pub(crate) fn assume_power_loss(&mut self) {
        self.power.reset();
    }

    /// Ends the link. A supply or a clock that is still on stays on.
    pub(crate) fn close(self) {
        self.power.keep();
    }

    /// A flush that there will be no retry for, so it gets a second chance now.
    fn last_flush(&mut self) -> bool {
        let result = self.flush().or_else(|_| self.flush());

        if let (Err(error), None) = (result, &self.outage) {
            dev_err!(
                self.dev,
                "bus error {error:?}; the glass is left as it is\n"
            );
        }
        result.is_ok()
    }
}
