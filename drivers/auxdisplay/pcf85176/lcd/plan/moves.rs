// SPDX-License-Identifier: GPL-2.0

//! The choices at one column that are legal, and could be part of a cheapest plan.

use super::{
    draft::{Draft, Tiling},
    prices::Prices,
    Job,
};
use crate::lcd::command::Mode;

/// The row that a byte leaves out of its third column in 1:3 mode.
pub(super) const HOLE: u8 = 0b100;

/// The chip that the sweep is in.
#[derive(Default)]
pub(super) struct Chip {
    first: usize,
    pub(super) end: usize,
    pub(super) runs_on: bool,
    /// Something is stale within a byte of the chip's end, or beyond it.
    end_matters: bool,
}

impl Chip {
    pub(super) fn new(job: &Job<'_>, slot: usize) -> Self {
        let width = job.cascade.part().columns;
        let end = (slot + 1) * width;

        Self {
            first: slot * width,
            end,
            runs_on: job.cascade.runs_on(job.port, slot),
            end_matters: job.stale.columns.end > end - job.mode.stride(),
        }
    }
}

pub(super) struct Moves<'a> {
    prices: &'a Prices,
    lane: usize,
    /// The stale backplanes.
    stale: u8,
    /// A run that ends here has filled a last column.
    at_edge: bool,
    /// In 1:3 mode: the lane whose byte leaves its [`HOLE`] in this column.
    hole_lane: Option<usize>,
    /// The hole of the very last column is stale. That takes a byte that overruns, whose acknowledge
    /// means nothing, so it cannot be trusted with any other element.
    overrun: bool,
    /// A run from here can end on the last column, or just short of it.
    aligned: bool,
    may_start: bool,
    may_extend: bool,
    pub(super) tiling: Option<Tiling>,
}

impl<'a> Moves<'a> {
    /// `ahead` is the first stale column from `column` on.
    pub(super) fn new(
        job: &Job<'_>,
        prices: &'a Prices,
        chip: &Chip,
        column: usize,
        ahead: Option<usize>,
    ) -> Self {
        let (stride, has_holes) = (job.mode.stride(), job.mode == Mode::Mux3);
        let (lane, stale) = (column % stride, job.stale.at(column));
        let within = |bytes: u16| ahead.is_some_and(|at| at < column + usize::from(bytes) * stride);
        let fits = chip.runs_on || column + stride <= chip.end;
        let overrun = has_holes && stale & HOLE != 0 && !chip.runs_on && column + 1 == chip.end;
        let tiles = !has_holes && !prices.limited() && (chip.end - chip.first) % stride == 0;

        Self {
            prices,
            lane,
            stale,
            at_edge: column == chip.first,
            hole_lane: has_holes.then_some((lane + 1) % stride),
            overrun,
            aligned: chip.end_matters && (chip.end - column) % stride <= 1,
            may_start: overrun || (fits && within(1)),
            // A longer bridge costs more than a new run.
            may_extend: fits && within(prices.split() + 1),
            tiling: tiles.then_some(Tiling {
                begun: u8::MAX >> (7 - lane),
                aligned: u8::from(chip.end_matters) * (1 | (1 << (stride - 1))),
            }),
        }
    }

    /// Offers each draft that `draft` can grow into.
    pub(super) fn grow(&self, draft: &Draft, offer: &mut dyn FnMut(Draft)) {
        let mut offer = |draft: Draft| {
            if self.is_covered_by(draft.open) {
                offer(draft);
            }
        };
        let closed = draft.close(self.lane, self.at_edge);
        let (has_holes, limited) = (self.hole_lane.is_some(), self.prices.limited());
        // Two runs together cover any holes, and with no holes one is enough.
        let is_needed = match has_holes {
            true => closed.open & closed.open.wrapping_sub(1) == 0,
            false => closed.open == 0,
        };
        let extends = self.may_extend && is_needed && draft.can_extend(self.lane);

        offer(closed);
        if extends {
            offer(draft.extend(self.lane));
        }

        // With no holes, a run starts as late as it can, unless it is moved back for the chip's end.
        let is_timely = has_holes || self.aligned || (is_needed && self.stale != 0);
        // To start where a run could go on pays only if that run cannot be as long as it likes.
        let must_split = limited || (!has_holes && self.tiling.is_none());
        if self.may_start && is_timely && (must_split || (is_needed && !extends)) {
            offer(closed.start(self.lane, self.prices));
        }
    }

    /// Whether bytes in the lanes `open` write all that is stale in this column.
    fn is_covered_by(&self, open: u8) -> bool {
        let here = 1 << self.lane;

        match self.hole_lane {
            _ if self.overrun => open & here != 0 && (self.stale == HOLE || open != here),
            Some(lane) if self.stale & HOLE != 0 => open & !(1 << lane) != 0,
            _ => self.stale == 0 || open != 0,
        }
    }
}
