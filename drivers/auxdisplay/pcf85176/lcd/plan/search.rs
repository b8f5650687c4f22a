// SPDX-License-Identifier: GPL-2.0

//! Finds the cheapest runs of data that cover the stale elements of one bank at one address.
//!
//! Every byte carries the wanted value of all that it touches, so runs may overlap and come in any
//! order, and a plan is just a choice at each column: no byte starts here, or the next byte of a
//! run does, or the first. The search sweeps the columns once and keeps each [`Draft`] that no
//! other beats. There are only so many of those, so the time is linear, and clean stretches are
//! jumped over.

use super::{
    draft::{Choice, Draft, Origin, MAX_LANES},
    front::Front,
    prices::Prices,
    run::{Run, Runs},
    Job,
};
use crate::{
    heap::{self, List},
    lcd::{
        cascade::{Cascade, Port},
        command::Mode,
        Result,
    },
};
use core::mem;

/// The chip that the sweep is in.
struct Chip {
    first: usize,
    end: usize,
    runs_on: bool,
    /// Something is stale within a byte of the chip's end, or beyond it.
    end_matters: bool,
}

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
        let columns = Self::columns(cascade);

        if Prices::new(cascade.part(), columns, limit).limited() {
            usize::from(u8::MAX)
        } else if columns > cascade.part().columns {
            64
        } else {
            24
        }
    }

    fn columns(cascade: &Cascade) -> usize {
        let [first, second] = Port::BOTH.map(|port| cascade.port_columns(port).len());

        first.max(second)
    }

    /// `limit` is the longest message that the adapter can send, without the address byte.
    pub(super) fn new(cascade: &Cascade, limit: usize, width: usize) -> Result<Self> {
        let columns = Self::columns(cascade);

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
        let stops = self.sweep(job);
        let count = match self.front.drafts().iter().min_by_key(|draft| draft.cost) {
            Some(&best) => self.retrace(job, best, stops),
            None => self.byte_by_byte(job),
        };

        Runs::new(&mut self.runs[..count], job, &self.prices)
    }

    /// Leaves the complete plans in the front, and returns the number of stops.
    fn sweep(&mut self, job: &Job<'_>) -> usize {
        let (stride, width) = (job.mode.stride(), job.cascade.part().columns);
        let mut column = job.cascade.port_columns(job.port).start;
        let mut ahead = job.stale.first();
        let mut stops = 0;
        let mut chip = Chip {
            first: column,
            end: column,
            runs_on: false,
            end_matters: false,
        };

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
                chip = Chip {
                    first: slot * width,
                    end: (slot + 1) * width,
                    runs_on: job.cascade.runs_on(job.port, slot),
                    end_matters: job.stale.next((slot + 1) * width - stride).is_some(),
                };
            }
            self.decide(job, &chip, column, ahead);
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

                self.overflows += usize::from(!self.next.offer(draft, &self.prices));
            });
        }
        self.take_next();
    }

    fn take_next(&mut self) {
        mem::swap(&mut self.front, &mut self.next);
        self.next.len = 0;
    }

    /// Grows each draft by every choice at `column` that is legal and could be part of a cheapest
    /// plan. `ahead` is the next stale column.
    fn decide(&mut self, job: &Job<'_>, chip: &Chip, column: usize, ahead: Option<usize>) {
        let prices = &self.prices;
        let stride = job.mode.stride();
        let lane = column % stride;
        let stale = job.stale.at(column);
        let within = |bytes: u16| ahead.is_some_and(|at| at < column + usize::from(bytes) * stride);
        let fits = chip.runs_on || column + stride <= chip.end;

        // In 1:3 mode a byte leaves out row 2 of its third column, so runs have to overlap.
        let has_holes = job.mode == Mode::Mux3;
        let hole_is_stale = has_holes && stale & 0b100 != 0;
        // That element of the very last column takes a byte that overruns. Its acknowledge means
        // nothing, so it cannot be trusted with any other element.
        let overrun = hole_is_stale && !chip.runs_on && column + 1 == chip.end;
        let covers = |draft: &Draft| {
            if overrun {
                draft.open & (1 << lane) != 0 && (stale == 0b100 || draft.open != 1 << lane)
            } else if hole_is_stale {
                draft.open & !(1 << ((lane + 1) % stride)) != 0
            } else {
                stale == 0 || draft.open != 0
            }
        };

        // Without holes, a run is best started as late as possible, unless it is moved back to end
        // on the last column or just short of it.
        let aligned = chip.end_matters && (chip.end - column) % stride <= 1;
        let may_start = overrun || (fits && within(1));
        let may_extend = fits && within(prices.split() + 1);

        let (next, overflows) = (&mut self.next, &mut self.overflows);
        let mut offer = |draft: Draft| {
            if covers(&draft) && !next.offer(draft, prices) {
                *overflows += 1;
            }
        };

        for draft in self.front.drafts() {
            let closed = draft.close(lane, column == chip.first);
            let others = closed.open.count_ones();
            let extends = may_extend && draft.can_extend(lane) && others <= has_holes.into();

            offer(closed);
            if extends {
                offer(draft.extend(lane));
            }
            if may_start
                && (prices.limited() || (!extends && others <= 1))
                && (has_holes || aligned || (stale != 0 && others == 0))
            {
                offer(closed.start(lane, prices));
            }
        }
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
                    self.runs[count] = Run {
                        start: column,
                        bytes: 1 + mem::take(length),
                        selects: false,
                    };
                    count += 1;
                }
            }
            index = origin.parent;
        }
        self.runs[..count].reverse();
        count
    }

    /// A plan that is legal but dear, should an overflow ever lose every draft that can finish.
    fn byte_by_byte(&mut self, job: &Job<'_>) -> usize {
        let width = job.cascade.part().columns;
        let last_start = width - job.mode.stride();
        let mut count = 0;

        for column in job.cascade.port_columns(job.port) {
            let (offset, stale) = (column % width, job.stale.at(column));
            let needed = if offset < last_start {
                stale != 0
            } else if offset == last_start {
                (column..column + job.mode.stride()).any(|later| job.stale.at(later) != 0)
            } else {
                job.mode == Mode::Mux3 && offset + 1 == width && stale & 0b100 != 0
            };

            if needed {
                self.runs[count] = Run {
                    start: column as u16,
                    bytes: 1,
                    selects: false,
                };
                count += 1;
            }
        }
        count
    }
}
