// SPDX-License-Identifier: GPL-2.0

//! Finds the cheapest runs of data that cover the stale elements of one bank at one address.
//!
//! Every byte carries the wanted value of all that it touches, so runs may overlap and come in any
//! order, and a plan is just a choice at each column: no byte starts here, or the next byte of a
//! run does, or the first. The search sweeps the columns once and keeps each [`Draft`] that no
//! other beats. There are only so many of those, so the time is linear, and clean stretches are
//! jumped over.

use super::{
    direct,
    draft::{Choice, Draft, Origin, MAX_LANES},
    front::Front,
    moves::{Chip, Moves},
    prices::Prices,
    run::{assign_selects, Run, Runs},
    Job,
};
use crate::{
    heap::{self, List},
    lcd::{cascade::Cascade, Result},
};
use core::mem;

/// The search, with all the memory that it will ever need.
pub(super) struct Search {
    prices: Prices,
    front: Front,
    next: Front,
    /// The columns that the sweep has stopped at.
    stops: List<u16>,
    /// For each stop, the origin of each draft.
    trail: List<Origin>,
    runs: List<Run>,
    /// How often a draft was lost for want of room.
    pub(super) overflows: usize,
}

impl Search {
    /// The number of drafts to make room for. The proofs check that it is enough.
    pub(super) fn width(cascade: &Cascade, limit: usize) -> usize {
        let columns = cascade.widest_port();

        if Prices::new(cascade.part(), columns, limit).limited() {
            usize::from(u8::MAX)
        } else if cascade.part().columns % MAX_LANES != 0 || columns > cascade.part().columns {
            40
        } else {
            12
        }
    }

    /// `limit` is the longest message that the adapter can send, without the address byte.
    pub(super) fn new(cascade: &Cascade, limit: usize, width: usize) -> Result<Self> {
        let columns = cascade.widest_port();

        Ok(Self {
            prices: Prices::new(cascade.part(), columns, limit),
            front: Front::new(width)?,
            next: Front::new(width)?,
            stops: heap::filled(0, columns)?,
            trail: heap::filled(Origin::default(), columns * width)?,
            runs: heap::filled(Run::default(), columns)?,
            overflows: 0,
        })
    }

    /// Returns the cheapest runs.
    pub(super) fn cheapest(&mut self, job: &Job<'_>) -> Runs<'_> {
        let count = match direct::single_run(job, &self.prices) {
            Some(run) => {
                self.runs[0] = run;
                1
            }
            None => self.search(job),
        };

        Runs::new(&mut self.runs[..count], job)
    }

    /// Returns the number of runs.
    fn search(&mut self, job: &Job<'_>) -> usize {
        let stops = self.sweep(job);

        let count = match self.front.drafts().iter().min_by_key(|draft| draft.cost) {
            Some(&best) => self.retrace(job, best, stops),
            // An overflow has lost every draft that could finish.
            None => direct::byte_by_byte(job, &mut self.runs),
        };

        assign_selects(&mut self.runs[..count], job, &self.prices);
        count
    }

    /// Leaves the complete plans in the front, and returns the number of stops.
    fn sweep(&mut self, job: &Job<'_>) -> usize {
        let (stride, width) = (job.mode.stride(), job.cascade.part().columns);
        let mut column = job.cascade.port_columns(job.port).start;
        let mut ahead = job.stale.next(column);
        let mut stops = 0;
        let mut chip = Chip::default();

        self.front.drafts[0] = Draft::default();
        self.front.len = 1;
        loop {
            if ahead.is_some_and(|stale| stale < column) {
                ahead = job.stale.next(column);
            }

            let at_dead_end = column == chip.end && !chip.runs_on;
            if at_dead_end || self.front.drafts().iter().all(|draft| draft.open == 0) {
                let Some(stale) = ahead else { break };
                column = column.max(stale.saturating_sub(stride - 1));
            }
            if column >= chip.end {
                let slot = column / width;

                self.change_chip(chip.runs_on, job.counter == Some(slot));
                chip = Chip::new(job, slot);
            }

            let moves = Moves::new(job, &self.prices, &chip, column, ahead);
            for draft in self.front.drafts() {
                moves.grow(draft, &mut |draft| {
                    self.overflows +=
                        usize::from(!self.next.offer(draft, &self.prices, moves.tiling));
                });
            }
            self.record(stops, column);
            stops += 1;
            column += 1;
        }
        self.change_chip(false, false);
        stops
    }

    fn change_chip(&mut self, runs_on: bool, selected: bool) {
        for draft in self.front.drafts() {
            draft.settle(|draft| {
                let draft = draft.enter_chip(runs_on, selected, &self.prices);

                self.overflows += usize::from(!self.next.offer(draft, &self.prices, None));
            });
        }
        self.take_next();
    }

    fn take_next(&mut self) {
        mem::swap(&mut self.front, &mut self.next);
        self.next.len = 0;
    }

    /// Makes the new drafts the current ones, and notes where they came from.
    fn record(&mut self, stop: usize, column: usize) {
        let trail = &mut self.trail[stop * self.next.drafts.len()..];

        self.stops[stop] = column as u16;
        for (i, draft) in self.next.drafts[..self.next.len].iter_mut().enumerate() {
            trail[i] = draft.origin;
            draft.origin.parent = i as u8;
        }
        self.take_next();
    }

    /// Follows the trail back from a complete plan, and returns the number of its runs.
    fn retrace(&mut self, job: &Job<'_>, best: Draft, stops: usize) -> usize {
        let mut index = best.origin.parent;
        let mut lengths = [0; MAX_LANES];
        let mut count = 0;

        for (stop, &column) in self.stops[..stops].iter().enumerate().rev() {
            let origin = self.trail[stop * self.front.drafts.len() + usize::from(index)];
            let length = &mut lengths[usize::from(column) % job.mode.stride()];

            match origin.choice {
                Choice::Skip => {}
                Choice::Extend => *length += 1,
                Choice::Start => {
                    self.runs[count] = Run::new(column.into(), 1 + mem::take(length));
                    count += 1;
                }
            }
            index = origin.parent;
        }
        self.runs[..count].reverse();
        count
    }
}
