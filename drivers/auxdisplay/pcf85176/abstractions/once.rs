// SPDX-License-Identifier: GPL-2.0

//! A guard for initialising a global lock, which must happen once and before its first use.
//!
//! [`kernel::sync::SetOnce`] cannot do that, because it moves a finished value into place.

use kernel::{
    prelude::*,
    sync::atomic::{
        Acquire,
        AtomicFlag,
        Relaxed,
        Release, //
    }, //
};

/// Runs one function, and tells whether it has.
pub(super) struct Once {
    started: AtomicFlag,
    done: AtomicFlag,
}

impl Once {
    pub(super) const fn new() -> Self {
        Self {
            started: AtomicFlag::new(false),
            done: AtomicFlag::new(false),
        }
    }

    /// Only the first call runs `init`. The others fail with [`EBUSY`].
    pub(super) fn run(&self, init: impl FnOnce()) -> Result {
        if self.started.xchg(true, Relaxed) {
            return Err(EBUSY);
        }
        init();
        self.done.store(true, Release);
        Ok(())
    }

    /// If it is, the caller sees all that `init` has done.
    pub(super) fn is_done(&self) -> bool {
        self.done.load(Acquire)
    }
}
