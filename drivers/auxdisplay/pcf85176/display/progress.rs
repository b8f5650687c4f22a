// SPDX-License-Identifier: GPL-2.0

//! How a writer waits for the worker.

use crate::abstractions::pm;
use kernel::{
    prelude::*,
    sync::{
        new_condvar,
        new_spinlock,
        CondVar,
        SpinLock, //
    }, //
};

/// The number of a request. By it, a writer tells when its own has been dealt with.
pub(crate) type Ticket = u64;

struct Marks {
    /// The latest request that the worker has tried.
    served: Ticket,
    /// The latest that has reached the chips.
    delivered: Ticket,
    /// Why those in between have not.
    error: Error,
}

impl Marks {
    fn result(&self, ticket: Ticket) -> Result {
        (self.delivered >= ticket).then_some(()).ok_or(self.error)
    }
}

/// How far the worker has got.
///
/// It has a lock of its own. Under the scene's, the worker that a writer has just woken would
/// preempt it, only to wait for that.
#[pin_data]
pub(super) struct Progress {
    #[pin]
    marks: SpinLock<Marks>,
    #[pin]
    moved: CondVar,
}

impl Progress {
    pub(super) fn new() -> impl PinInit<Self> {
        let marks = Marks {
            served: 0,
            delivered: 0,
            error: EIO,
        };

        pin_init!(Self {
            marks <- new_spinlock!(marks, "pcf85176::progress"),
            moved <- new_condvar!("pcf85176::progressed"),
        })
    }

    /// Wakes those who wait for any request up to this one.
    pub(super) fn report(&self, ticket: Ticket, result: Result) {
        let mut marks = self.marks.lock();

        marks.served = ticket;
        match result {
            Ok(()) => marks.delivered = ticket,
            Err(error) => marks.error = error,
        }
        drop(marks);
        self.moved.notify_all();
    }

    /// Waits for a request to be tried, and returns how that went.
    pub(super) fn wait(&self, ticket: Ticket) -> Result {
        let mut marks = self.marks.lock();

        while marks.served < ticket {
            self.moved.wait(&mut marks);
        }
        marks.result(ticket)
    }

    /// The same, but the wait itself fails if the task is being killed or frozen.
    pub(super) fn wait_killable(&self, ticket: Ticket) -> Result<Result> {
        let mut marks = self.marks.lock();

        while marks.served < ticket {
            if self.moved.wait_interruptible(&mut marks) && marks.served < ticket {
                // A signal has to wait. Programs do not expect `EINTR` here, and a restart would be
                // a new request, so that frequent signals would never let the write end.
                drop(marks);
                pm::sleep_a_tick()?;
                marks = self.marks.lock();
            }
        }
        Ok(marks.result(ticket))
    }
}
