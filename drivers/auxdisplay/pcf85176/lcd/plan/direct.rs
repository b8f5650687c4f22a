// SPDX-License-Identifier: GPL-2.0

//! Plans that need no search.

use super::{moves::HOLE, prices::Prices, run::Run, Job};
use crate::lcd::command::Mode;

/// One run over all that is stale, if that is plainly cheapest. It is, for most changes.
///
/// Any plan needs `fewest` data bytes, and one of several runs needs another header too.
pub(super) fn single_run(job: &Job<'_>, prices: &Prices) -> Option<Run> {
    let (stride, width) = (job.mode.stride(), job.cascade.part().columns);
    let first = job.stale.next(0)?;
    let slot = first / width;
    let end = (slot + 1) * width;
    let (mut last, mut fewest, mut covered) = (first, 0, first);

    // It might pay to start in the chip before, or to start earlier and stay off the last column.
    if job.counter.is_some_and(|counter| counter + 1 == slot) || job.stale.columns.end >= end {
        return None;
    }
    for column in first..job.stale.columns.end {
        let stale = job.stale.at(column);

        if job.mode == Mode::Mux3 && stale & HOLE != 0 && (column - first) % 3 == 2 {
            return None;
        }
        if stale != 0 {
            last = column;
            if column >= covered {
                (fewest, covered) = (fewest + 1, column + stride);
            }
        }
    }

    let bytes = (last - first) / stride + 1;
    let is_cheapest = first + bytes * stride < end
        && bytes < prices.room.into()
        && bytes <= fewest + usize::from(prices.header);

    is_cheapest.then_some(Run {
        selects: prices.always_selects || job.counter != Some(slot),
        ..Run::new(first, bytes as u8)
    })
}

/// A plan that is legal but dear: a message for each stale column. Returns the number of its runs.
pub(super) fn byte_by_byte(job: &Job<'_>, runs: &mut [Run]) -> usize {
    let width = job.cascade.part().columns;
    let mut count = 0;
    let mut add = |start: usize| {
        if count == 0 || usize::from(runs[count - 1].start) != start {
            runs[count] = Run::new(start, 1);
            count += 1;
        }
    };

    for column in job.stale.columns.clone() {
        let (stale, end) = (job.stale.at(column), (column / width + 1) * width);

        if stale != 0 {
            add(column.min(end - job.mode.stride()));
        }
        if job.mode == Mode::Mux3 && column + 1 == end && stale & HOLE != 0 {
            add(column);
        }
    }
    count
}
