// SPDX-License-Identifier: GPL-2.0

//! A plan for the columns so far, reduced to what matters for the columns to come.
//!
//! # Lanes
//!
//! A *run* is the data of one message. Its bytes start a stride apart, so all of them are in the
//! same *lane*: the column modulo the stride. A lane is *open* while its latest byte still covers
//! the current column; when the sweep comes round to it, the run either goes on or ends.
//!
//! # Device-selects
//!
//! A run needs none if the subaddress counter already points at its chip, and runs can be sent in
//! any order, so it is enough to count. The counter *visits* a chip if it is there to begin with,
//! and with each run that comes from an earlier chip and ends in this one. One visit serves all the
//! *inner* runs, which start and end in the chip, and then one that *leaves* by filling the last
//! column. Each visit that a chip is short of is a device-select.

use super::prices::{Cost, Prices, UNLIMITED};

/// The widest stride.
pub(super) const MAX_LANES: usize = 8;

/// More visits are no use, because no more runs can usefully leave one chip.
const ENOUGH: u8 = 3;

/// What a draft does at one column.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Choice {
    /// No byte starts here.
    #[default]
    Skip,
    /// The run in this lane gets another byte.
    Extend,
    /// A run starts.
    Start,
}

/// How a draft came about.
#[derive(Clone, Copy, Default)]
pub(super) struct Origin {
    /// The index of the draft that it grew from, among those of the column before.
    pub(super) parent: u8,
    pub(super) choice: Choice,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Draft {
    /// Without the device-selects of the current chip.
    pub(super) cost: Cost,
    pub(super) origin: Origin,
    /// The open lanes, as a mask.
    pub(super) open: u8,
    /// The open lanes whose runs started in the current chip, and need a visit.
    local: u8,
    visits: u8,
    /// There is an inner run, and no visit for it yet.
    waiting: bool,
    /// How many inner runs have room for a device-select.
    roomy: u8,
    /// By lane: how many more bytes the message can take.
    room: [u8; MAX_LANES],
}

impl Draft {
    /// Whether there is a run in `lane` that can take another byte.
    pub(super) fn can_extend(&self, lane: usize) -> bool {
        self.room[lane] > 0
    }

    pub(super) fn extend(mut self, lane: usize) -> Self {
        self.origin.choice = Choice::Extend;
        self.take_byte(lane);
        self
    }

    fn take_byte(&mut self, lane: usize) {
        self.cost.bytes += 1;
        if self.room[lane] != UNLIMITED {
            self.room[lane] -= 1;
        }
    }

    /// Ends the run in `lane`, if there is one. `at_edge` means that it filled a last column.
    pub(super) fn close(mut self, lane: usize, at_edge: bool) -> Self {
        let bit = 1 << lane;

        if self.open & bit != 0 {
            if at_edge {
                self.cost.counters_lost += 1;
            } else if self.local & bit != 0 {
                self.waiting = self.visits == 0;
                self.roomy += u8::from(self.can_extend(lane));
            } else {
                self.waiting = false;
                self.visits = ENOUGH.min(self.visits + 1);
            }
            self.roomy = self.roomy.min(ENOUGH - self.visits);
        }
        self.origin.choice = Choice::Skip;
        self.open &= !bit;
        self.local &= !bit;
        self.room[lane] = 0;
        self
    }

    /// Starts a run in a closed lane.
    pub(super) fn start(mut self, lane: usize, prices: &Prices) -> Self {
        self.origin.choice = Choice::Start;
        self.cost += Cost::new(prices.header, 1);
        self.open |= 1 << lane;
        self.local |= u8::from(!prices.always_selects) << lane;
        self.room[lane] = prices.room;
        self.take_byte(lane);
        self
    }

    /// Pays for the device-selects of the current chip, in each of the ways that may be best.
    ///
    /// A run that leaves can carry its own, which costs it room. The others go into inner runs that
    /// have room, or else into messages of their own.
    pub(super) fn settle(&self, mut offer: impl FnMut(Self)) {
        let short = |leaving: u8| {
            (leaving.count_ones() as u8)
                .max(self.waiting.into())
                .saturating_sub(self.visits)
        };
        let able = (0..MAX_LANES)
            .filter(|&lane| short(self.local) > self.roomy && self.can_extend(lane))
            .fold(0, |mask, lane| mask | (self.local & (1 << lane)));

        for carriers in (0..=able).filter(|carriers| carriers & !able == 0) {
            let mut draft = *self;
            let rest = short(self.local & !carriers);
            let apart = u16::from(rest.saturating_sub(self.roomy));

            for lane in (0..MAX_LANES).filter(|lane| carriers & (1 << lane) != 0) {
                draft.take_byte(lane);
            }
            draft.cost += Cost::new(u16::from(rest) + apart, apart);
            offer(draft);
        }
    }

    /// Moves a settled draft on to another chip. Its open runs go on only with `runs_on`.
    ///
    /// `selected` says that the counter points at the new chip to begin with.
    pub(super) fn enter_chip(mut self, runs_on: bool, selected: bool, prices: &Prices) -> Self {
        if !runs_on {
            self.cost.counters_lost += self.open.count_ones() as u16;
            self.open = 0;
            self.room = [0; MAX_LANES];
        }
        self.local = 0;
        self.waiting = false;
        // Where these make no difference, they start at the top, so that all drafts agree.
        self.visits = if prices.always_selects {
            ENOUGH
        } else {
            selected.into()
        };
        self.roomy = if prices.limited() {
            0
        } else {
            ENOUGH - self.visits
        };
        self
    }

    /// Whether a cheapest plan can be found without `other`.
    ///
    /// Whatever follows `other` can follow this draft too, after some repairs. If none is needed, a
    /// tie is enough; if not, this has to be cheaper even with the dearest repairs.
    pub(super) fn beats(&self, other: &Self, prices: &Prices) -> bool {
        if self.cost > other.cost {
            return false;
        }

        let count = |lanes: u8| lanes.count_ones() as u16;
        let missing = other.open & !self.open;
        let tighter = (0..MAX_LANES)
            .filter(|&lane| self.room[lane] < other.room[lane] && missing & (1 << lane) == 0)
            .count() as u16;
        let selects = u16::from(other.visits.saturating_sub(self.visits))
            + count(self.local & !other.local)
            + u16::from(self.waiting && !other.waiting);
        let repairs = (count(missing) + tighter) * prices.split()
            + count(missing)
            + selects * prices.select
            + u16::from((other.visits + other.roomy).saturating_sub(self.visits + self.roomy));

        (repairs == 0 && self.open == other.open) || self.cost.bytes + repairs < other.cost.bytes
    }
}
