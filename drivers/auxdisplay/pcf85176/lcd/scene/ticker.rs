// SPDX-License-Identifier: GPL-2.0

//! A periodic timer that is polled with the current time.

/// A time in milliseconds, from any fixed moment.
pub(crate) type Millis = u64;

/// The earlier of two times, where `None` is never.
pub(crate) fn earlier(a: Option<Millis>, b: Option<Millis>) -> Option<Millis> {
    a.into_iter().chain(b).min()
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
        if core::mem::replace(&mut self.period, period) != period {
            self.reset();
        }

        let period = Millis::from(period);
        let ended = self.due.filter(|&due| due <= now);

        self.due = match (self.due, ended) {
            _ if period == 0 => None,
            (_, Some(due)) if due + period > now => Some(due + period),
            (Some(due), None) => Some(due),
            _ => Some(now + period),
        };
        ended.is_some()
    }

    /// Moves the end of the period that is under way.
    pub(super) fn postpone(&mut self, due: Millis) {
        self.due = Some(due);
    }

    pub(crate) fn due(&self) -> Option<Millis> {
        self.due
    }
}
