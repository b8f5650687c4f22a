// SPDX-License-Identifier: GPL-2.0

//! A bus that a guest drives while other threads watch it, slow it down or stop it.

use std::{
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    thread,
    time::Duration,
};

use crate::Bus;

#[derive(Debug, Default)]
struct Pace {
    delay: Duration,
    stalled: bool,
    holding: bool,
}

#[derive(Debug, Default)]
struct Inner {
    bus: Mutex<Bus>,
    pace: Mutex<Pace>,
    released: Condvar,
}

/// A handle to a [`Bus`]; its clones reach the same one.
#[derive(Clone, Debug, Default)]
pub struct SharedBus(Arc<Inner>);

impl SharedBus {
    /// Shares a bus.
    pub fn new(bus: Bus) -> Self {
        Self(Arc::new(Inner {
            bus: Mutex::new(bus),
            ..Inner::default()
        }))
    }

    /// The bus. The guest's transfers wait for as long as the guard lives.
    pub fn lock(&self) -> MutexGuard<'_, Bus> {
        // An assertion that fails with the guard held leaves the bus whole.
        self.0.bus.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes every message take this much longer.
    pub fn set_delay(&self, delay: Duration) {
        self.pace().delay = delay;
    }

    /// Lets the next message reach the chips, but holds its reply until [`Self::release`].
    pub fn stall(&self) {
        self.pace().stalled = true;
    }

    /// Whether a stall has caught a message.
    pub fn is_holding(&self) -> bool {
        self.pace().holding
    }

    /// Ends a stall.
    pub fn release(&self) {
        let mut pace = self.pace();
        (pace.stalled, pace.holding) = (false, false);
        self.0.released.notify_all();
    }

    /// Runs one message, and returns when its reply is due.
    pub(crate) fn transfer(&self, message: impl FnOnce(&mut Bus) -> bool) -> bool {
        let succeeded = message(&mut self.lock());

        let mut pace = self.pace();
        pace.holding = pace.stalled;
        let delay = pace.delay;
        drop(self.0.released.wait_while(pace, |pace| pace.holding));
        thread::sleep(delay);
        succeeded
    }

    fn pace(&self) -> MutexGuard<'_, Pace> {
        self.0.pace.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
