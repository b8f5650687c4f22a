// SPDX-License-Identifier: GPL-2.0

//! Finds the cheapest runs that write the stale elements of one bank at one I2C address.
//!
//! A plan is a rising list of the columns at which data bytes start. The search goes through the
//! columns once, and keeps the best few of the plans whose last byte starts in each. For why that
//! finds the cheapest, see `Documentation/auxdisplay/pcf85176/design.rst`.

use super::job::{
    Job,
    Run, //
};
use crate::{
    heap,
    lcd::{
        command::Mode,
        Result, //
    }, //
};
use core::mem;

/// How many plans are kept for a column. Three are enough, unless the adapter limits the length.
const KEPT: usize = 6;

/// How a plan came about: it is an earlier plan and one more byte.
#[derive(Clone, Copy, Default)]
struct Step {
    /// One more than the index of that plan's step, or 0 if it is the empty plan.
    previous: u16,
    starts_run: bool,
}

/// A plan for the columns so far, reduced to what matters for the columns to come.
#[derive(Clone, Copy, Default)]
struct Plan {
    cost: u32,
    step: Step,
    /// The run with the last byte and, in 1:3 mode, the one before, which it may overlap.
    runs: [Run; 2],
}

/// The best plans whose last byte starts in one column.
#[derive(Clone, Copy, Default)]
struct Shortlist {
    plans: [Plan; KEPT],
    len: usize,
    /// The first column that they leave stale, or `usize::MAX`. Their next byte can start no later.
    due: usize,
}

impl Shortlist {
    /// Adds a plan unless another beats it, and drops those that it beats. If that leaves too
    /// many, the dearest goes.
    fn offer(&mut self, new: Plan, beats: impl Fn(&Plan, &Plan) -> bool) {
        if self.plans[..self.len].iter().any(|old| beats(old, &new)) {
            return;
        }
        for i in (0..self.len).rev() {
            if beats(&new, &self.plans[i]) {
                self.len -= 1;
                self.plans[i] = self.plans[self.len];
            }
        }
        if self.len < KEPT {
            self.plans[self.len] = new;
            self.len += 1;
        } else if let Some(dearest) = self.plans.iter_mut().max_by_key(|old| old.cost) {
            if new.cost < dearest.cost {
                *dearest = new;
            }
        }
    }
}

/// The memory of the search, which is the same for every adapter.
pub(super) struct Search {
    /// [`KEPT`] for each column.
    steps: heap::List<Step>,
    runs: heap::List<Run>,
}

impl Search {
    /// `columns` is the most that one address has.
    pub(super) fn new(columns: usize) -> Result<Self> {
        Ok(Self {
            steps: heap::filled(Step::default(), columns * KEPT)?,
            runs: heap::filled(Run::default(), columns)?,
        })
    }

    /// Returns the cheapest runs, in the order in which to send them.
    pub(super) fn cheapest(&mut self, job: &Job<'_>) -> &[Run] {
        let Some(first) = job.stale.next(0) else {
            return &[];
        };
        let count = match job.single_run(first) {
            Some(run) => {
                self.runs[0] = run;
                1
            }
            None => self.search(job, first),
        };

        &self.runs[..count]
    }

    /// Returns the number of runs. `first` is the first stale column.
    // Not inlined, so that a single run does not pay for the stack frame.
    #[inline(never)]
    fn search(&mut self, job: &Job<'_>, first: usize) -> usize {
        let stride = job.mode.stride();
        // One for each of the last `stride` columns. The extra one holds the cheapest of the plans
        // whose runs have all ended, which is the empty plan at first.
        let lists = &mut [Shortlist::default(); 9][..=stride];
        let mut column = job.first_column;

        (lists[stride].len, lists[stride].due) = (1, first);
        loop {
            // With no run under way, go to the first byte that could write anything stale.
            if lists[..stride].iter().all(|list| list.len == 0) {
                match lists[stride].due {
                    usize::MAX => break,
                    due => column = column.max(due.saturating_sub(stride - 1)),
                }
            }

            let mut new = add_byte(job, lists, column);
            let first_step = (column - job.first_column) * KEPT;
            for (plan, index) in new.plans[..new.len].iter_mut().zip(first_step..) {
                self.steps[index] = plan.step;
                plan.step.previous = index as u16 + 1;
            }

            // The runs that got no byte in this column have ended.
            let ended = mem::replace(&mut lists[column % stride], new);
            let best = &mut lists[stride];
            for plan in &ended.plans[..ended.len] {
                if ended.due > column && (best.due <= column || plan.cost <= best.plans[0].cost) {
                    (best.plans[0], best.due) = (*plan, ended.due);
                }
            }
            column += 1;
        }

        // Follow the steps back. A run's bytes start in columns that are equal modulo `stride`.
        let (mut step, mut lengths, mut count) = (lists[stride].plans[0].step, [0; 8], 0);
        while let Some(index) = usize::from(step.previous).checked_sub(1) {
            let column = job.first_column + index / KEPT;
            let length = &mut lengths[column % stride];

            step = self.steps[index];
            *length += 1;
            if step.starts_run {
                self.runs[count] = Run::new(column, mem::take(length), stride);
                count += 1;
            }
        }
        self.runs[..count].sort_unstable_by_key(|run| job.turn(run));
        count
    }
}

/// The best plans that come of adding a byte at `column` to those in `lists`.
fn add_byte(job: &Job<'_>, lists: &[Shortlist], column: usize) -> Shortlist {
    let (stride, width) = (job.mode.stride(), job.cascade.part().columns);
    let (slot, end) = (column / width, column + stride);
    let (chip_start, chip_end) = (slot * width, (slot + 1) * width);
    // No run can go on across this column.
    let barrier = chip_start * usize::from(slot == 0 || !job.cascade.runs_on(slot - 1));
    let is_limited = job.room < job.stale.columns.len() / stride + 4;
    let mut new = Shortlist::default();

    if end > chip_end && !job.cascade.runs_on(slot) {
        return new;
    }

    // `a` can copy whatever follows `b`, if it starts a run for each that it cannot continue.
    let beats = |a: &Plan, b: &Plan| {
        let lacks = |a: Run, b: Run| {
            b.end() > column && (a.end() != b.end() || (is_limited && a.length() > b.length()))
        };
        let lacking =
            u32::from(lacks(a.runs[0], b.runs[0])) + u32::from(lacks(a.runs[1], b.runs[1]));

        a.cost + lacking * job.header_cost() <= b.cost
    };
    // Gives the byte to the run `old` of a plan, which also has the run `other`.
    let mut offer = |plan: &Plan, old: Run, other: Run| {
        if let Some((run, cost)) = job.lengthen(old, end, chip_end) {
            let mut plan = *plan;

            plan.cost += cost;
            plan.step.starts_run = old.bytes == 0;
            plan.runs = [run, Run::default()];
            if job.mode == Mode::Mux3 {
                plan.runs[1] = other;
            }
            new.offer(plan, beats);
        }
    };

    // To bridge a longer gap than this costs more than to start a new run.
    let near = column..end + (job.header + 2) * stride;
    // Two runs less than a byte apart cost more than one, if nothing keeps them from being one.
    // A chip's last byte may always start a run, so that every plan can be finished.
    let merges = job.mode != Mode::Mux3 && width % stride == 0 && !is_limited && end != chip_end;

    for list in lists.iter().filter(|list| near.contains(&list.due)) {
        let plans = &list.plans[..list.len];
        let cheapest = plans.iter().map(|plan| plan.cost).min();

        for plan in plans {
            let [last, before] = plan.runs;

            if column > barrier && last.end() == column {
                offer(plan, last, before);
            } else if column > barrier && before.end() == column {
                offer(plan, before, last);
            }

            // After a new run, the plans of a list differ only in cost and in the length of `last`.
            let is_needless = (!is_limited && Some(plan.cost) > cheapest)
                || (merges && last.end() > barrier && last.end() + stride > column);
            if list.due < end && !is_needless {
                offer(plan, job.empty_run(slot, last.end() > chip_start), last);
            }
        }
    }
    if new.len > 0 {
        new.due = job.due_after(column);
    }
    new
}
