// SPDX-License-Identifier: GPL-2.0

//! What the RAM of the chips at one address should hold, beside what it is known to hold.
//!
//! A *location* is what the chips' data pointer counts: a column on some parts, and a byte on
//! others. A bit is *stale* unless the chips are known to hold it as it is wanted.

use crate::{
    heap::{
        self,
        List, //
    },
    lcd::{
        overlap,
        widen,
        Result, //
    }, //
};
use core::ops::Range;

/// From the first to the last of some locations that is `wanted`.
pub(super) fn span_of(
    locations: Range<usize>,
    wanted: impl Fn(&usize) -> bool,
) -> Option<Range<usize>> {
    let mut all = locations.filter(wanted);
    let first = all.next()?;

    Some(first..all.next_back().unwrap_or(first) + 1)
}

/// Each field is a mask of the location's bits.
#[derive(Clone, Copy, Default)]
pub(super) struct Location {
    /// As each was last wanted.
    value: u8,
    /// Those that the mode makes use of. The others may be anything.
    used: u8,
    /// Those that the chips are known to hold as in `value`.
    known: u8,
}

impl Location {
    /// Returns some bits as they are wanted, and notes them as sent.
    pub(super) fn take(&mut self, bits: u8) -> u8 {
        self.known |= bits;
        self.value & bits
    }
}

pub(super) struct Shadow {
    locations: List<Location>,
    /// Nothing outside this is stale.
    changed: Range<usize>,
}

impl Shadow {
    /// Creates a shadow that knows nothing, and wants nothing.
    pub(super) fn new(locations: usize) -> Result<Self> {
        Ok(Self {
            locations: heap::filled(Location::default(), locations)?,
            changed: 0..0,
        })
    }

    /// Makes it as new.
    pub(super) fn forget(&mut self) {
        self.locations.fill(Location::default());
        self.settle();
    }

    /// Notes that nothing is stale, so that the next flush need look only at what changes.
    pub(super) fn settle(&mut self) {
        self.changed = 0..0;
    }

    /// Says what the `used` bits of the locations from `first` on have to be.
    pub(super) fn want(
        &mut self,
        first: usize,
        used: u8,
        values: impl ExactSizeIterator<Item = u8>,
    ) {
        let range = first..first + values.len();

        for (location, value) in self.locations[range.clone()].iter_mut().zip(values) {
            let changed = (location.value ^ value) & used;

            location.value ^= changed;
            location.known &= !changed;
            location.used = used;
        }
        widen(&mut self.changed, range);
    }

    pub(super) fn wanted(&self, location: usize) -> u8 {
        self.locations[location].value & self.locations[location].used
    }

    pub(super) fn stale(&self, location: usize) -> u8 {
        self.locations[location].used & !self.locations[location].known
    }

    /// From the first to the last of some locations in which one of `bits` is stale.
    pub(super) fn stale_span(&self, within: &Range<usize>, bits: u8) -> Option<Range<usize>> {
        span_of(overlap(within, &self.changed), |&at| {
            self.stale(at) & bits != 0
        })
    }

    /// The first location at or after `from` in which one of `bits` is stale.
    pub(super) fn next_stale(&self, from: usize, bits: u8) -> Option<usize> {
        (from.max(self.changed.start)..self.changed.end).find(|&at| self.stale(at) & bits != 0)
    }

    /// [`Location::take`], for one location.
    pub(super) fn take(&mut self, location: usize, bits: u8) -> u8 {
        self.locations[location].take(bits)
    }

    /// The locations of a run, to take bits from.
    pub(super) fn run(&mut self, run: Range<usize>) -> &mut [Location] {
        &mut self.locations[run]
    }
}
