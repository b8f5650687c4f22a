// SPDX-License-Identifier: GPL-2.0

//! Keeps the chips at the wanted frame, through bus faults, resets and loss of power.
//!
//! Start-up, recovery and resume are all the same: a controller forgets what its chips hold. Each
//! I2C address has its own, and its own retries, so chips that answer never wait for the others.

use crate::{
    bus::Bus,
    lcd::{
        controller::{
            Chips,
            Controller,
            Fault,
            Frame,
            Part,
            Sender,
            Sent, //
        },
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
#[derive(Clone, Copy)]
struct Outage {
    error: Error,
    pause: Millis,
    retry_at: Millis,
}

/// The chips at one address.
struct Port {
    address: u16,
    controller: Controller,
    outage: Option<Outage>,
    /// The chips have taken a frame at some time.
    has_worked: bool,
}

/// [`Controller::flush`] or [`Controller::refresh`].
type Method = fn(&mut Controller, &Frame, Sender<'_>) -> Sent;

/// The bus, the power and the controllers of one display.
pub(crate) struct Link {
    /// What the chips should hold.
    pub(crate) frame: Frame,
    dev: ARef<Device>,
    part: Part,
    bus: Bus,
    power: Power,
    ports: KVec<Port>,
    refresh: Ticker,
    /// The glass was left lit, and nothing is sent until the next [`Link::update`].
    is_resting: bool,
}

impl Link {
    pub(crate) fn new(
        dev: &Device,
        chips: &Chips,
        addresses: [u16; 2],
        bus: Bus,
        power: Power,
    ) -> Result<Self> {
        let groups = chips.by_address();
        let mut ports = KVec::with_capacity(groups.iter().flatten().count(), GFP_KERNEL)?;

        for (chips, address) in groups.into_iter().zip(addresses) {
            if let Some(chips) = chips {
                ports.push_within_capacity(Port {
                    address,
                    controller: Controller::new(chips, bus.limit())?,
                    outage: None,
                    has_worked: false,
                })?;
            }
        }
        Ok(Self {
            frame: Frame::new(chips.width())?,
            dev: dev.into(),
            part: *chips.part(),
            bus,
            power,
            ports,
            refresh: Ticker::default(),
            is_resting: false,
        })
    }

    /// Brings the chips to the frame. Those that have failed wait for their next retry, unless it
    /// is `urgent`.
    pub(crate) fn update(&mut self, now: Millis, urgent: bool, refresh_ms: u32) -> Result {
        // Chips that have rested may have lost power unseen. Recovery writes everything anyway.
        let has_rested = mem::take(&mut self.is_resting) && self.power.is_on();
        let is_due = self.refresh.poll(now, refresh_ms);
        let mut all = Ok(());

        for port in 0..self.ports.len() {
            let result = match self.ports[port].outage {
                Some(outage) if !urgent && now < outage.retry_at => Err(outage.error),
                None if has_rested => self.send(port, Controller::refresh),
                None if is_due => self
                    .send(port, Controller::flush)
                    .and_then(|()| self.send(port, Controller::refresh)),
                _ => self.send(port, Controller::flush),
            };

            match result {
                Ok(()) => self.note_success(port),
                Err(error) => self.note_failure(port, now, error),
            }
            all = all.and(result);
        }
        self.frame.settle();
        all
    }

    /// When [`Link::update`] should next be called, if the frame does not change.
    pub(crate) fn next_update(&self) -> Option<Millis> {
        self.ports
            .iter()
            .fold(None, |next, port| match port.outage {
                Some(outage) => earlier(next, port.has_worked.then_some(outage.retry_at)),
                None => earlier(next, self.refresh.due()),
            })
    }

    fn send(&mut self, port: usize, method: Method) -> Result {
        if !self.power.is_on() {
            self.ports
                .iter_mut()
                .for_each(|port| port.controller.forget());
            self.power.switch_on()?;
        }

        let (port, mut result) = (&mut self.ports[port], Ok(()));
        let sent = method(&mut port.controller, &self.frame, &mut |transfer| {
            result = self.bus.send(port.address, transfer);
            result.map_err(|_| Fault)
        });

        sent.or(result)
    }

    fn has_outage(&self) -> bool {
        self.ports.iter().any(|port| port.outage.is_some())
    }

    fn note_success(&mut self, port: usize) {
        self.ports[port].has_worked = true;
        if self.ports[port].outage.take().is_some() && !self.has_outage() {
            dev_info!(self.dev, "the display has recovered\n");
        }
    }

    fn note_failure(&mut self, port: usize, now: Millis, error: Error) {
        let pause = match self.ports[port].outage {
            // An extra try, for a writer, does not put the next one off.
            Some(outage) if now < outage.retry_at => return,
            Some(outage) => LAST_RETRY.min(2 * outage.pause),
            None => FIRST_RETRY,
        };

        if !self.has_outage() {
            self.report(&self.ports[port], error);
        }
        self.ports[port].outage = Some(Outage {
            error,
            pause,
            retry_at: now + pause,
        });
    }

    fn report(&self, port: &Port, error: Error) {
        let (dev, address) = (&self.dev, port.address);

        match (port.has_worked, self.power.is_on()) {
            (true, true) => dev_err!(dev, "bus error {error:?} at {address:#04x}; retrying\n"),
            (true, false) => dev_err!(dev, "cannot power the chip: {error:?}; retrying\n"),
            (false, true) if error == ENOMEM => {}
            (false, true) => self.bus.explain(dev, &self.part, address, error),
            (false, false) => dev_err!(dev, "cannot power the chip: {error:?}\n"),
        }
    }

    /// Blanks the glass and cuts the power, until the next [`Link::update`].
    pub(crate) fn switch_off(&mut self) {
        if self.power.is_on() {
            self.frame.drive.enabled = false;

            let is_dark = self.last_flush();
            self.power.switch_off(is_dark);
        }
    }

    /// Leaves the frame on the glass and the power on, until the next [`Link::update`].
    pub(crate) fn rest(&mut self) {
        if self.power.is_on() && !mem::replace(&mut self.is_resting, true) {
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

    /// A flush that there will be no retry for, so it gets a second chance now. Returns whether it
    /// has reached all chips that have ever worked.
    fn last_flush(&mut self) -> bool {
        let mut result = Ok(());

        self.refresh.reset();
        for port in 0..self.ports.len() {
            if self.ports[port].has_worked && self.send(port, Controller::flush).is_err() {
                result = result.and(self.send(port, Controller::flush));
            }
        }
        if let (Err(error), false) = (result, self.has_outage()) {
            dev_err!(
                self.dev,
                "bus error {error:?}; the glass is left as it is\n"
            );
        }
        result.is_ok()
    }
}
