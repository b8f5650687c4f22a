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

/// Says that bytes have no holes, fill each chip exactly, and can make a run of any length.
///
/// Then one lane at a time is enough, and which it is matters only at the end of a chip.
#[derive(Clone, Copy)]
pub(super) struct Tiling {
    /// The lanes up to that of the current column, as a mask.
    pub(super) begun: u8,
    /// The lanes that end on a last column or just short of it, if that matters.
    pub(super) aligned: u8,
}

impl Tiling {
    /// A number that grows with how far the byte in a lane reaches.
    fn reach(self, lane: u8) -> u16 {
        u16::from(lane) << if lane & self.begun != 0 { 8 } else { 0 }
    }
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
        self.cost.add_bytes(1);
        if self.room[lane] != UNLIMITED {
            self.room[lane] -= 1;
        }
    }

    /// Ends the run in `lane`, if there is one. `at_edge` means that it filled a last column.
    pub(super) fn close(mut self, lane: usize, at_edge: bool) -> Self {
        let bit = 1 << lane;

        if self.open & bit != 0 {
            if at_edge {
                self.cost.add_lost_counters(1);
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
        self.cost.add_bytes(prices.header);
        self.cost.add_messages(1);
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
            (count(leaving) as u8)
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
            draft.cost.add_bytes(u16::from(rest) + apart);
            draft.cost.add_messages(apart);
            offer(draft);
        }
    }

    /// Moves a settled draft on to another chip. Its open runs go on only with `runs_on`.
    ///
    /// `selected` says that the counter points at the new chip to begin with.
    pub(super) fn enter_chip(mut self, runs_on: bool, selected: bool, prices: &Prices) -> Self {
        if !runs_on {
            self.cost.add_lost_counters(count(self.open));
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
    /// Whatever follows `other` can follow this draft too, after some repairs. This has to be no
    /// dearer with the dearest repairs; and cheaper, if they would change choices already made.
    pub(super) fn beats(&self, other: &Self, prices: &Prices, tiling: Option<Tiling>) -> bool {
        if self.cost > other.cost {
            return false;
        }

        let (mut open, mut local) = (other.open, other.local);
        let mut cost = self.cost;

        // One run can stand in for another, with at most a byte more.
        if let Some(tiling) = tiling.filter(|t| self.open != 0 && open & !t.aligned != 0) {
            cost.add_bytes((tiling.reach(self.open) < tiling.reach(open)).into());
            (open, local) = (self.open, if local == 0 { 0 } else { self.open });
        }

        // A run that started in this chip takes a visit away if it leaves, and fails to bring one
        // if it stays. With no visit at all, the inner runs may need a device-select too.
        let only_local_here = count(self.local & !local);
        let short = (u16::from(other.visits) + count(self.local))
            .saturating_sub(u16::from(self.visits) + count(local & self.open));
        let inner_short = self.visits == 0
            && (other.visits > 0 || only_local_here > 0 || (self.waiting && !other.waiting));
        let selects = short.max(inner_short.into());
        cost.add_bytes(selects);

        let missing = open & !self.open;
        let mut splits = count(missing);
        let mut repairs = splits;

        if prices.limited() {
            let is_tighter =
                |&lane: &usize| self.open & (1 << lane) != 0 && self.room[lane] < other.room[lane];

            splits += (0..MAX_LANES).filter(is_tighter).count() as u16;
            // Each device-select may have to go in a message of its own.
            repairs += selects.max(only_local_here)
                + u16::from((other.visits + other.roomy).saturating_sub(self.visits + self.roomy));
        }
        repairs += splits * prices.split();

        match repairs == 0 && self.open == open {
            true => cost <= other.cost,
            false => cost.bytes() + repairs < other.cost.bytes(),
        }
    }
}

/// How many lanes a mask has. There are few, and the kernel has no instruction for `count_ones`.
fn count(mut lanes: u8) -> u16 {
    let mut count = 0;

    while lanes != 0 {
        lanes &= lanes - 1;
        count += 1;
    }
    count
}
