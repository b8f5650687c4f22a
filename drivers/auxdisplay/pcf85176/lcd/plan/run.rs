// SPDX-License-Identifier: GPL-2.0

//! Runs of data, and the order in which they are sent.

use super::{prices::Prices, Job};
use crate::lcd::{cascade::MAX_CHIPS, command::Mode};
use core::mem;

/// The data of one message.
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    /// The first column, in bus order.
    pub(super) start: u16,
    pub(super) bytes: u8,
    /// It is preceded by a device-select.
    pub(super) selects: bool,
}

impl Run {
    pub(super) fn new(start: usize, bytes: u8) -> Self {
        Self {
            start: start as u16,
            bytes,
            selects: false,
        }
    }

    /// The column after the last.
    pub(super) fn end(&self, mode: Mode) -> usize {
        usize::from(self.start) + usize::from(self.bytes) * mode.stride()
    }
}

/// Gives device-selects to the runs that should carry them; see [`super::draft`] for the count.
pub(super) fn assign_selects(runs: &mut [Run], job: &Job<'_>, prices: &Prices) {
    let (mode, width) = (job.mode, job.cascade.part().columns);
    let slot_of = |run: &Run| usize::from(run.start) / width;
    let leaves = |run: &Run| run.end(mode) / width != slot_of(run);
    let mut visits = [0u8; MAX_CHIPS];

    if let Some(slot) = job.counter {
        visits[slot] = 1;
    }
    for chip in runs.chunk_by_mut(|a, b| slot_of(a) == slot_of(b)) {
        let slot = slot_of(&chip[0]);
        let runs_on = job.cascade.runs_on(job.port, slot);
        let mut leaving = 0;

        for run in chip.iter_mut() {
            run.selects = prices.always_selects;
            leaving += usize::from(leaves(run));
            if leaves(run) && run.end(mode) % width != 0 && runs_on {
                visits[run.end(mode) / width] += 1;
            }
        }

        // Inner runs cannot do with a device-select that leaves; and it is cheapest in a run
        // that has room for it.
        let has_inner = leaving < chip.len();
        for visit in usize::from(visits[slot])..leaving.max(has_inner.into()) {
            let first_for_inner = visit == 0 && has_inner;
            let carrier = (chip.iter_mut().filter(|run| !run.selects))
                .min_by_key(|run| (first_for_inner && leaves(run), run.bytes >= prices.room));

            if let Some(run) = carrier {
                run.selects = true;
            }
        }
    }
}

/// The runs of a plan that are still to be sent, from left to right.
pub(super) struct Runs<'a> {
    runs: &'a mut [Run],
    mode: Mode,
    /// The columns of one chip.
    width: usize,
}

impl<'a> Runs<'a> {
    pub(super) fn new(runs: &'a mut [Run], job: &Job<'_>) -> Self {
        let (mode, width) = (job.mode, job.cascade.part().columns);

        Self { runs, mode, width }
    }

    /// Takes the run to send next, given the slot that the subaddress counter points at.
    ///
    /// That chip's runs with no device-select go first, and of those the inner ones. After them
    /// comes the leftmost run that selects.
    pub(super) fn take_next(&mut self, counter: Option<usize>) -> Option<Run> {
        let runs = mem::take(&mut self.runs);
        // Most plans are one run, which needs neither the search nor the copy.
        let rider = counter.filter(|_| runs.len() > 1).and_then(|slot| {
            let chip = slot * self.width..(slot + 1) * self.width;
            let from = runs.partition_point(|run| usize::from(run.start) < chip.start);

            (from..runs.len())
                .take_while(|&i| chip.contains(&runs[i].start.into()))
                .filter(|&i| !runs[i].selects)
                .min_by_key(|&i| runs[i].end(self.mode) >= chip.end)
        });
        let index = (rider.or_else(|| runs.iter().position(|run| run.selects))).unwrap_or(0);
        let run = *runs.get(index)?;

        if index > 0 {
            runs.copy_within(..index, 1);
        }
        self.runs = &mut runs[1..];
        Some(run)
    }
}
