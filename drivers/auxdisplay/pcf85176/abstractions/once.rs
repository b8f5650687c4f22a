// SPDX-License-Identifier: GPL-2.0

//! A guard for initialising a global lock, which must happen once and before its first use.
//!
//! [`kernel::sync::SetOnce`] cannot do that, because it moves a finished value into place.

use kernel::{
    prelude::*,
    sync::atomic::{
        Acquire,
        Atomic,
        Relaxed,
        Release, //
    }, //
};

const FRESH: u32 = 0;
const STARTED: u32 = 1;
const DONE: u32 = 2;

/// Runs one function, and tells whether it has.
pub(super) struct Once(Atomic<u32>);

impl Once {
    pub(super) const fn new() -> Self {
        Self(Atomic::new(FRESH))
    }

    /// Only the first call runs `init`. The others fail with [`EBUSY`].
    pub(super) fn run(&self, init: impl FnOnce()) -> Result {
        self.0.cmpxchg(FRESH, STARTED, Relaxed).map_err(|_| EBUSY)?;
        init();
        self.0.store(DONE, Release);
        Ok(())
    }

    /// If it is, the caller sees all that `init` has done.
    pub(super) fn is_done(&self) -> bool {
        self.0.load(Acquire) == DONE
    }
}
