// SPDX-License-Identifier: GPL-2.0

//! What one bank needs at one I2C address, and what it costs to write that in runs.

use crate::lcd::{
    cascade::Cascade,
    command::Mode,
    ram::Stale, //
};

// The costs, in order of importance. No plan has enough of one to outweigh the one above.
const BYTE: u32 = 1 << 16;
const MESSAGE: u32 = 1 << 5;
/// Ending on a last column loses the subaddress counter, which may cost the next flush a byte.
const LOST_COUNTER: u32 = 1;

/// Whether a run needs a device-select, on a part that can do without.
#[derive(Clone, Copy, Default, PartialEq)]
enum Select {
    #[default]
    No,
    /// Yes, but it may go in an earlier message.
    Before,
    /// Yes, in the same message.
    Within,
}

/// The display data of one message.
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    end: u16,
    pub(super) bytes: u16,
    select: Select,
}

impl Run {
    pub(super) fn new(start: usize, bytes: usize, stride: usize) -> Self {
        Self {
            end: (start + bytes * stride) as u16,
            bytes: bytes as u16,
            select: Select::No,
        }
    }

    pub(super) fn start(self, stride: usize) -> usize {
        self.end() - usize::from(self.bytes) * stride
    }

    /// The room that it takes in its message.
    pub(super) fn length(self) -> u16 {
        self.bytes + u16::from(self.select != Select::No)
    }

    /// The column after the last.
    pub(super) fn end(self) -> usize {
        self.end.into()
    }
}

/// The stale elements of one bank at one address, and the prices there. Columns are in bus order.
pub(super) struct Job<'a> {
    pub(super) cascade: &'a Cascade,
    pub(super) mode: Mode,
    /// The first column at this address.
    pub(super) first_column: usize,
    pub(super) stale: Stale<'a>,
    /// The slot that the subaddress counter is known to point at.
    pub(super) counter: Option<usize>,
    /// More data follows in this flush, and has to select if the counter is lost.
    pub(super) keeps_counter: bool,
    /// A run that reaches a last column has to carry its own device-select.
    pub(super) guards_last_column: bool,
    /// The bytes before the data, with the address, and without an optional device-select.
    pub(super) header: usize,
    /// The most data that the adapter can send in one message.
    pub(super) room: usize,
}

impl Job<'_> {
    /// One run over all that is stale, if that is plainly cheapest. It is, for most changes.
    pub(super) fn single_run(&self, first: usize) -> Option<Run> {
        let (stride, width) = (self.mode.stride(), self.cascade.part().columns);
        let last = self.stale.last()?;
        let bytes = (last - first) / stride + 1;
        let skips = |column| self.stale.is_skipped(column);

        if first % width + bytes * stride >= width
            || bytes >= self.room
            || (self.mode == Mode::Mux3 && (first + 2..last + 1).step_by(3).any(skips))
        {
            return None;
        }
        // Several runs take another header, and a byte for each of these columns.
        (self.header + 1..bytes).try_fold(first, |column, _| self.stale.next(column + stride))?;
        Some(Run::new(first, bytes, stride))
    }

    /// The first column that is still stale after a byte at `column`, or `usize::MAX`.
    pub(super) fn due_after(&self, column: usize) -> usize {
        match self.mode {
            Mode::Mux3 if self.stale.is_skipped(column + 2) => column + 2,
            mode => (self.stale.next(column + mode.stride())).unwrap_or(usize::MAX),
        }
    }

    /// A run in `slot` with no bytes yet. `follows` says that another leaves the counter there.
    pub(super) fn empty_run(&self, slot: usize, follows: bool) -> Run {
        let mut run = Run::default();

        if !follows && self.counter != Some(slot) && !self.cascade.part().always_selects {
            run.select = Select::Before;
        }
        run
    }

    /// What a run costs before its data.
    pub(super) fn header_cost(&self) -> u32 {
        self.header as u32 * BYTE + MESSAGE
    }

    /// The cost of a run, or `None` if the adapter cannot send it.
    fn cost(&self, run: Run) -> Option<u32> {
        let select = match (run.select, self.room.checked_sub(run.bytes.into())?) {
            _ if run.bytes == 0 => return Some(0),
            (Select::No, _) => 0,
            (_, 1..) => BYTE,
            (Select::Before, 0) => 2 * BYTE + MESSAGE,
            (Select::Within, 0) => return None,
        };

        Some(self.header_cost() + u32::from(run.bytes) * BYTE + select)
    }

    /// Adds a byte that ends before the column `end`. Returns the new run and the added cost.
    pub(super) fn lengthen(&self, old: Run, end: usize, chip_end: usize) -> Option<(Run, u32)> {
        let mut run = old;
        let lost = LOST_COUNTER + u32::from(self.keeps_counter) * BYTE;

        (run.end, run.bytes) = (end as u16, old.bytes + 1);
        if end >= chip_end && self.guards_last_column {
            run.select = Select::Within;
        }

        let cost = self.cost(run)? - self.cost(old)?;
        Some((run, cost + u32::from(end == chip_end) * lost))
    }

    /// A key that sorts the runs so that they need the fewest device-selects.
    ///
    /// Those within the selected chip go first. Then, for each chip, come the runs that arrive in
    /// it, those within it, and the one that ends on its last column. Where the order is free, a
    /// run that leaves room for commands goes first.
    pub(super) fn turn(&self, run: &Run) -> impl Ord {
        let width = self.cascade.part().columns;
        let (start, end) = (run.start(self.mode.stride()), run.end());
        let is_within = start / width == end / width;
        let place = match is_within && self.counter == Some(end / width) {
            true => 0,
            false => 1 + (end - 1) / width + end / width,
        };

        // No more than four commands wait, besides the pointer.
        (
            place,
            is_within,
            (usize::from(run.bytes) + 4).max(self.room),
            start,
        )
    }
}
