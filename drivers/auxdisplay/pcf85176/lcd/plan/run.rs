// SPDX-License-Identifier: GPL-2.0

//! Runs of data, and the order in which they are sent.

use crate::lcd::command::Mode;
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
    /// The column after the last.
    pub(super) fn end(&self, mode: Mode) -> usize {
        usize::from(self.start) + usize::from(self.bytes) * mode.stride()
    }
}

/// The runs of a plan that are still to be sent, from left to right.
pub(super) struct Unsent<'a> {
    runs: &'a mut [Run],
    mode: Mode,
    /// The columns of one chip.
    width: usize,
}

impl<'a> Unsent<'a> {
    pub(super) fn new(runs: &'a mut [Run], mode: Mode, width: usize) -> Self {
        Self { runs, mode, width }
    }

    /// Takes the run to send next, given the slot that the subaddress counter points at.
    ///
    /// The runs that borrow that chip's token go first, and of those the ones that give it back.
    /// After them comes the leftmost run that selects.
    pub(super) fn take_next(&mut self, counter: Option<usize>) -> Option<Run> {
        let runs = mem::take(&mut self.runs);
        let borrower = counter.and_then(|slot| {
            let chip = slot * self.width..(slot + 1) * self.width;
            let from = runs.partition_point(|run| usize::from(run.start) < chip.start);

            (from..runs.len())
                .take_while(|&i| chip.contains(&runs[i].start.into()))
                .filter(|&i| !runs[i].selects)
                .min_by_key(|&i| runs[i].end(self.mode) >= chip.end)
        });
        let index = borrower.or_else(|| runs.iter().position(|run| run.selects))?;
        let run = runs[index];

        runs.copy_within(..index, 1);
        self.runs = &mut runs[1..];
        Some(run)
    }
}
