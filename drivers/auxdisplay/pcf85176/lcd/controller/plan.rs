// SPDX-License-Identifier: GPL-2.0

//! Finds the cheapest way to write what is stale, as a shortest path.
//!
//! Every data byte carries the wanted value of all that it touches, so bytes may overlap, and a
//! plan is just a rising list of the locations at which its bytes end. A *run* is the data of one
//! transfer. A byte costs one, and a header too unless it starts where an earlier one has ended.
//!
//! How a plan can go on depends only on where its last byte ends, so that is a node of the graph,
//! and each byte that can come next is an edge. Where bytes skip a bit, two runs may overlap to
//! fill in for each other, and a node also has a *lag*: how much earlier the other run ends.

use super::shadow::{
    span_of,
    Shadow, //
};
use crate::{
    heap::{
        self,
        List, //
    },
    lcd::Result, //
};
use core::ops::Range;

/// Bytes count first, and then transfers. What is below both breaks ties.
pub(super) type Cost = u32;
pub(super) const BYTE: Cost = 1 << 16;
const TRANSFER: Cost = 1 << 5;

/// A lag is less than the stride, which is 3 where bytes skip a bit.
const LAGS: usize = 3;

/// Some RAM to write, and a command set's prices for it.
pub(super) struct Job<'a> {
    /// The locations that runs may touch. There are enough for one byte.
    pub(super) locations: Range<usize>,
    /// They start at 0, and a run may go on from the last to the first.
    pub(super) wraps: bool,
    /// The bits of each location that the bytes write.
    pub(super) bits: u8,
    /// Those that a byte skips in the last of its locations. None may be stale in the very last.
    pub(super) skipped: u8,
    /// How many locations a byte takes.
    pub(super) stride: usize,
    /// The most bytes in a run.
    pub(super) room: usize,
    /// The bytes in front of a run, with the address. It is given where the byte before has ended,
    /// if there is one, and where the run starts.
    pub(super) header: &'a dyn Fn(Option<usize>, usize) -> usize,
    /// What it costs to write the very last location, besides the byte.
    pub(super) last: Cost,
}

impl Job<'_> {
    fn opening(&self, last_end: Option<usize>, start: usize) -> Cost {
        (self.header)(last_end, start) as Cost * BYTE + TRANSFER
    }

    /// Most changes need no search: two runs take four bytes besides the first header, at least.
    fn short_run(&self, span: &Range<usize>) -> Option<Step> {
        let bytes = span.len().div_ceil(self.stride);
        let (end, opening) = (
            span.start + bytes * self.stride,
            self.opening(None, span.start),
        );
        let is_plain =
            self.skipped == 0 && end < self.locations.end && opening <= self.opening(None, 0);

        (is_plain && bytes <= self.room.min(4))
            .then(|| Step::new(opening + bytes as Cost * BYTE, span.start..end))
    }
}

/// The run that a byte belongs to.
#[derive(Clone, Copy, Default)]
enum Run {
    #[default]
    New,
    /// That of the byte before.
    Same,
    /// The one that lags behind that.
    Lagging,
}

/// The first edge of the cheapest path from a node.
#[derive(Clone, Copy, Default)]
struct Step {
    /// Of the whole path. It is 0 if nothing is left to write.
    cost: Cost,
    /// The next byte, and the lag after it.
    start: u16,
    end: u16,
    lag: u8,
    run: Run,
    /// How many more bytes the path gives to the node's own run, and to the one that lags.
    more: [u16; 2],
}

impl Step {
    fn new(cost: Cost, data: Range<usize>) -> Self {
        Self {
            cost,
            start: data.start as u16,
            end: data.end as u16,
            ..Self::default()
        }
    }
}

/// The memory of the search, and the plan that it has found.
pub(super) struct Planner {
    /// By end and lag.
    steps: List<[Step; LAGS]>,
    /// What is left of the plan.
    path: Step,
    /// Where the run of the latest byte starts, and the one that lags.
    starts: [usize; 2],
    /// The location that the plan counts from.
    origin: usize,
}

impl Planner {
    pub(super) fn new(locations: usize) -> Result<Self> {
        Ok(Self {
            steps: heap::filled([Step::default(); LAGS], locations + 1)?,
            path: Step::default(),
            starts: [0; 2],
            origin: 0,
        })
    }

    /// Finds the cheapest runs, in time that is linear in what has changed.
    ///
    /// Where [`Job::room`] cuts a run short, they are right but may not be the cheapest.
    pub(super) fn plan(&mut self, job: &Job<'_>, shadow: &Shadow) {
        let stale = |at| shadow.stale(at) & job.bits;

        if !job.wraps {
            let span = shadow.stale_span(&job.locations, job.bits);

            self.path = span.map_or(Step::default(), |span| self.search(job, span, stale));
            return;
        }

        // A ring is cut open where a run may start. None has more than two dozen locations.
        let count = job.locations.end;
        let mut from = |origin| {
            let stale = |at| stale((origin + at) % count);
            let span = span_of(0..count, |&at| stale(at) != 0);

            span.map_or(Step::default(), |span| self.search(job, span, stale))
        };
        let origins = (0..count).filter(|&at| at == 0 || (stale(at) != 0 && stale(at - 1) == 0));
        let origin = origins.min_by_key(|&origin| from(origin).cost).unwrap_or(0);

        (self.path, self.origin) = (from(origin), origin);
    }

    /// Gives the runs of the plan, in the order in which they end. They count on where they wrap.
    pub(super) fn next_run(&mut self) -> Option<Range<usize>> {
        while self.path.cost != 0 {
            let (step, [own, lagging]) = (self.path, self.starts);

            self.starts = match step.run {
                Run::New => [step.start.into(), own],
                Run::Same => [own, lagging],
                Run::Lagging => [lagging, own],
            };
            self.path = self.steps[usize::from(step.end)][usize::from(step.lag)];
            if self.path.more[0] == 0 {
                return Some(self.origin + self.starts[0]..self.origin + usize::from(step.end));
            }
        }
        None
    }

    /// Finds the cheapest path from every node, from right to left, and returns that from the
    /// start. `span` goes from the first stale location to the last.
    fn search(&mut self, job: &Job<'_>, span: Range<usize>, stale: impl Fn(usize) -> u8) -> Step {
        if let Some(step) = job.short_run(&span) {
            self.steps[usize::from(step.end)][0] = Step::default();
            return step;
        }

        let lags = if job.skipped == 0 { 1 } else { LAGS };
        let mut next_stale = None;

        for end in (span.start + 1..(span.end + job.stride).min(job.locations.end + 1)).rev() {
            if end < span.end && stale(end) != 0 {
                next_stale = Some(end);
            }

            // The first location that is still stale after a byte that ends here.
            let is_skipped = lags > 1 && stale(end - 1) & job.skipped != 0;
            let due = is_skipped.then_some(end - 1).or(next_stale);

            for lag in 0..lags {
                self.steps[end][lag] = due.map_or(Step::default(), |due| {
                    self.best_step(job, Some(end), lag, due)
                });
            }
        }
        self.best_step(job, None, 0, span.start)
    }

    /// Tries each byte that can follow one that ends at `last_end`. It has to start by `due`.
    fn best_step(&self, job: &Job<'_>, last_end: Option<usize>, lag: usize, due: usize) -> Step {
        let mut best = Step::new(Cost::MAX, 0..0);
        let mut consider = |start: usize| {
            let end = start + job.stride;
            let new_lag = match last_end {
                Some(last_end) if job.skipped != 0 && end - last_end < LAGS => end - last_end,
                _ => 0,
            };
            let rest = &self.steps[end][new_lag];
            let bytes = 1 + rest.more[0];
            let continues = |lag| usize::from(bytes) < job.room && last_end == Some(start + lag);
            let (run, more, header) = if continues(0) {
                (Run::Same, [bytes, 0], 0)
            } else if continues(lag) {
                (Run::Lagging, [rest.more[1], bytes], 0)
            } else {
                (Run::New, [rest.more[1], 0], job.opening(last_end, start))
            };
            let last = job.last * Cost::from(end == job.locations.end);
            let cost = header + BYTE + last + rest.cost;

            if cost <= best.cost {
                best = Step::new(cost, start..end);
                (best.lag, best.run, best.more) = (new_lag as u8, run, more);
            }
        };

        // The byte either writes `due`, or carries a run on over the gap before it.
        let passed = last_end.unwrap_or(0).max(due);
        let earliest = (passed + 1)
            .saturating_sub(job.stride)
            .max(job.locations.start);
        if let Some(end) = last_end {
            let bridges = |start: &usize| (job.locations.start..earliest).contains(start);

            [end, end.saturating_sub(lag)]
                .into_iter()
                .filter(bridges)
                .for_each(&mut consider);
        }
        (earliest..due.min(job.locations.end - job.stride) + 1).for_each(consider);
        best
    }
}
