// SPDX-License-Identifier: GPL-2.0

//! A periodic timer that is polled with the current time.

/// A time in milliseconds, from any fixed moment.
pub(crate) type Millis = u64;

/// The earlier of two times, where `None` is never.
pub(crate) fn earlier(a: Option<Millis>, b: Option<Millis>) -> Option<Millis> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.min(b)),
        _ => a.or(b),
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Ticker {
    period: u32,
    due: Option<Millis>,
}

impl Ticker {
    /// Makes the next [`Ticker::poll`] the start of a whole period.
    pub(crate) fn reset(&mut self) {
        self.due = None;
    }

    /// Returns whether a period has ended. A new period starts afresh, and one of 0 never ends.
    ///
    /// Ticks that were missed are not made up for.
    pub(crate) fn poll(&mut self, now: Millis, period: u32) -> bool {
        if core::mem::replace(&mut self.period, period) != period || period == 0 {
            self.reset();
        }
        if period == 0 {
            return false;
        }

        let period = Millis::from(period);
        let due = self.due.get_or_insert(now + period);
        let has_ended = *due <= now;

        if has_ended {
            *due = period + if *due + period > now { *due } else { now };
        }
        has_ended
    }

    /// Moves the end of the period that is under way.
    pub(super) fn postpone(&mut self, due: Millis) {
        self.due = Some(due);
    }

    pub(crate) fn due(&self) -> Option<Millis> {
        self.due
    }
}
