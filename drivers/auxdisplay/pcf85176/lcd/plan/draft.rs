// SPDX-License-Identifier: GPL-2.0

//! A plan for the columns so far, reduced to what matters for the columns to come.
//!
//! # Lanes
//!
//! A *run* is the data of one message. Its bytes start a stride apart, so all of them are in the
//! same *lane*: the column modulo the stride. A lane is *open* while its latest byte still covers
//! the current column; when the sweep comes round to it, the run either goes on or ends.
//!
//! # Tokens
//!
//! A run needs no device-select if the subaddress counter already points at its chip. Runs can be
//! sent in any order, so it is enough to count. A chip gets a *token* if the counter points at it
//! to begin with, and one for each run that ends inside it after selecting it or running on into
//! it. A run with no device-select *borrows* a token, and gives it back unless it fills the chip's
//! last column. There is an order that works exactly if every chip has enough tokens.

use core::ops::Add;

/// The widest stride.
pub(super) const MAX_LANES: usize = 8;

/// The room of a run that the adapter's limit cannot end.
pub(super) const UNLIMITED: u8 = u8::MAX;

/// At most three runs can usefully leave one chip.
const MAX_TOKENS: u8 = 3;

/// What a plan costs, with the fields in order of importance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    pub(super) bytes: u16,
    pub(super) messages: u16,
    /// Runs that end on a chip's last column. Each may cost a later flush a device-select.
    pub(super) counters_lost: u16,
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            bytes: self.bytes + other.bytes,
            messages: self.messages + other.messages,
            counters_lost: self.counters_lost + other.counters_lost,
        }
    }
}

/// One way to begin a run.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    /// Including the first data byte.
    pub(super) cost: Cost,
    /// How many data bytes may follow the first.
    pub(super) room: u8,
    pub(super) borrows: bool,
}

/// What a draft does at one column.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Choice {
    /// No byte starts here.
    #[default]
    Skip,
    /// The run in this lane gets another byte.
    Extend,
    /// A run starts, after a device-select.
    Select,
    /// A run starts, on a borrowed token.
    Borrow,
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
    pub(super) cost: Cost,
    pub(super) origin: Origin,
    /// The open lanes, as a mask.
    pub(super) open: u8,
    /// The open lanes whose runs borrow a token of the current chip.
    borrowing: u8,
    tokens: u8,
    /// A run that has ended borrowed a token of the current chip.
    owes: bool,
    /// By lane: how many more bytes the message can take.
    room: [u8; MAX_LANES],
}

impl Draft {
    /// Whether the run in `lane` can take another byte.
    pub(super) fn can_extend(&self, lane: usize) -> bool {
        self.room[lane] > 0
    }

    /// Whether a token is certainly there for one more run.
    pub(super) fn has_spare_token(&self) -> bool {
        u32::from(self.tokens) > self.borrowing.count_ones()
    }

    /// Whether there is a token, or an open run that may bring one.
    pub(super) fn may_have_token(&self) -> bool {
        self.tokens > 0 || self.open != 0
    }

    pub(super) fn extend(mut self, lane: usize) -> Self {
        self.origin.choice = Choice::Extend;
        self.cost.bytes += 1;
        if self.room[lane] != UNLIMITED {
            self.room[lane] -= 1;
        }
        self
    }

    /// Ends the run in `lane`, if there is one. `at_edge` means that it filled a last column.
    pub(super) fn close(mut self, lane: usize, at_edge: bool) -> Self {
        let bit = 1 << lane;

        if self.open & bit != 0 {
            if at_edge {
                self.cost.counters_lost += 1;
            } else if self.borrowing & bit != 0 {
                self.owes = true;
            } else {
                self.tokens = MAX_TOKENS.min(self.tokens + 1);
            }
        }
        self.origin.choice = Choice::Skip;
        self.open &= !bit;
        self.borrowing &= !bit;
        self.room[lane] = 0;
        self
    }

    /// Starts a run in a closed lane. With `alone`, the other runs take no more bytes.
    pub(super) fn start(mut self, lane: usize, opening: &Opening, alone: bool) -> Self {
        if alone {
            self.room = [0; MAX_LANES];
        }
        self.origin.choice = match opening.borrows {
            true => Choice::Borrow,
            false => Choice::Select,
        };
        self.cost = self.cost + opening.cost;
        self.open |= 1 << lane;
        self.borrowing |= u8::from(opening.borrows) << lane;
        self.room[lane] = opening.room;
        self
    }

    /// Moves on to another chip, or returns `None` if this one has too few tokens.
    ///
    /// The runs that are still open go on only with `runs_on`. `selected` says that the counter
    /// points at the new chip to begin with.
    pub(super) fn change_chip(mut self, runs_on: bool, selected: bool) -> Option<Self> {
        if u32::from(self.tokens) < self.borrowing.count_ones().max(self.owes.into()) {
            return None;
        }
        if !runs_on {
            self.cost.counters_lost += self.open.count_ones() as u16;
            self.open = 0;
            self.room = [0; MAX_LANES];
        }
        self.borrowing = 0;
        self.owes = false;
        self.tokens = selected.into();
        Some(self)
    }

    /// Whether a cheapest plan can be found without `other`.
    ///
    /// Whatever follows `other` can follow this draft too, after some repairs: a run that has less
    /// room here is split, for `split` bytes, and a missing token is bought, for `token` bytes.
    pub(super) fn beats(&self, other: &Self, split: u16, token: u16) -> bool {
        if self.open != other.open || self.cost > other.cost {
            return false;
        }

        let tighter = self.room.iter().zip(&other.room).filter(|(a, b)| a < b);
        let missing = u16::from(other.tokens.saturating_sub(self.tokens))
            + (self.borrowing & !other.borrowing).count_ones() as u16
            + u16::from(self.owes && !other.owes && self.tokens == 0);
        let repairs = tighter.count() as u16 * split + missing * token;

        repairs == 0 || self.cost.bytes + repairs < other.cost.bytes
    }
}
