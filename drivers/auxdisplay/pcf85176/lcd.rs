// SPDX-License-Identifier: GPL-2.0

//! Everything about the chips and the glass that needs no kernel.
//!
//! [`glass`] says what is wired where, and [`text`] turns characters into segments. The [`scene`]
//! holds what the user has asked for, and composes it into a frame. The [`controller`] sends what
//! it takes to bring the chips to that frame.
//!
//! The only thing that this module needs from its surroundings is `crate::heap`, so the host
//! tests, the fuzzers and the benchmark build the same files outside the kernel.

pub(crate) mod controller;
pub(crate) mod glass;
pub(crate) mod scene;
pub(crate) mod text;

use core::ops::Range;

/// Why a request was refused. A refused request has changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Error {
    /// The value is not one of those allowed.
    Invalid,
    /// The text is longer than its limit.
    TooLong,
    /// The data does not end within the display RAM.
    PastTheEnd,
    /// An allocation failed.
    NoMemory,
}

/// The result of a request.
pub(crate) type Result<T = ()> = core::result::Result<T, Error>;

/// Refuses a value unless it `is_allowed`.
fn require(is_allowed: bool) -> Result {
    is_allowed.then_some(()).ok_or(Error::Invalid)
}

/// Widens a range, which may be empty, to take in some more.
fn widen(range: &mut Range<usize>, more: Range<usize>) {
    if range.start < range.end {
        *range = range.start.min(more.start)..range.end.max(more.end);
    } else {
        *range = more;
    }
}

/// What is in both ranges.
fn overlap(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    let start = a.start.max(b.start);

    start..a.end.min(b.end).max(start)
}
