// SPDX-License-Identifier: GPL-2.0

//! The worker that shows a display's scene, from its start to its end.

use super::{
    Display,
    Levels,
    Progress,
    State, //
};
use crate::{
    abstractions::work,
    lcd::scene::{
        earlier,
        Millis,
        Scene, //
    },
    link::Link, //
};
use core::{
    mem,
    ops::Deref, //
};
use kernel::{
    impl_has_delayed_work,
    prelude::*,
    sync::{
        new_mutex,
        Arc, //
    },
    time::{
        msecs_to_jiffies,
        Instant, //
    },
    workqueue::{
        new_delayed_work,
        WorkItem, //
    }, //
};

/// The worker sleeps no longer than this at a time, which is well within the range of a timer.
const LONGEST_SLEEP: Millis = 24 * 60 * 60 * 1000;

/// What the worker is to do with the chips.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Show the scene.
    Run,
    /// Stop until the next [`Goal::Run`]. Unless the glass is to stay `lit`, cut the power.
    Suspend { lit: bool },
    /// The same, for good.
    Stop { lit: bool },
}

impl Goal {
    pub(super) fn is_final(self) -> bool {
        matches!(self, Self::Stop { .. })
    }
}

impl_has_delayed_work! {
    impl HasDelayedWork<Self> for Display { self.work }
}

impl WorkItem for Display {
    type Pointer = Arc<Self>;

    fn run(this: Arc<Self>) {
        if let Some(due) = this.serve() {
            // Never less than a tick, so that no period can keep a CPU or the bus to itself.
            let sleep = due.saturating_sub(this.now()).clamp(1, LONGEST_SLEEP);

            // If this fails, the worker has been woken again already.
            let _ = work::unbound_queue().enqueue_delayed(this, msecs_to_jiffies(sleep as u32));
        }
    }
}

impl Display {
    /// Does whatever is due, and returns when something next is.
    fn serve(&self) -> Option<Millis> {
        let mut link = self.link.lock();
        let link = Option::as_mut(&mut link)?;
        let mut state = self.lock();
        let (now, goal, ticket) = (self.now(), state.goal, state.ticket);
        let urgent = mem::take(&mut state.urgent);
        let refresh_ms = state.scene.settings().refresh_ms;
        let mut next_frame = None;

        match goal {
            Goal::Run => next_frame = state.scene.advance(now),
            _ => {
                // After a stop, nobody could renew a reading or take it away.
                state
                    .scene
                    .expire(if goal.is_final() { Millis::MAX } else { now });
                state.scene.restart_blink();
            }
        }
        state.scene.compose(&mut link.frame);
        drop(state);

        let mut result = Ok(());
        match goal {
            Goal::Run => result = link.update(now, urgent, refresh_ms),
            Goal::Suspend { lit: true } | Goal::Stop { lit: true } => link.rest(),
            Goal::Suspend { lit: false } | Goal::Stop { lit: false } => link.switch_off(),
        }

        if urgent {
            self.progress.report(ticket, result);
        }
        earlier(next_frame, link.next_update()).filter(|_| goal == Goal::Run)
    }
}

/// A display whose worker may be running. Dropping it stops the worker.
///
/// Everything else that can wake the worker has to be dropped before this.
pub(crate) struct Running(Arc<Display>);

impl Running {
    /// Powers the chips and shows the scene. If that fails, the link has said why.
    pub(crate) fn start(scene: Scene, link: Link) -> Result<Self> {
        let levels = Levels::new(&scene)?;
        let state = State {
            scene,
            goal: Goal::Run,
            ticket: 0,
            urgent: false,
        };
        let display = pin_init!(Display {
            state <- new_mutex!(state, "pcf85176::state"),
            progress <- Progress::new(),
            link <- new_mutex!(Some(link), "pcf85176::link"),
            work <- new_delayed_work!("pcf85176::work"),
            levels,
            created: Instant::now(),
        });
        let running = Self(Arc::pin_init(display, GFP_KERNEL)?);

        running.set_goal(Goal::Run).map(|()| running)
    }

    /// Sets the goal unless the old one is final, and waits for the worker to try it.
    pub(crate) fn set_goal(&self, goal: Goal) -> Result {
        let mut state = self.lock();

        if !state.goal.is_final() {
            state.goal = goal;
        }

        // Flushing the work would not do: an LED that wakes it puts it behind the flush.
        let ticket = state.next_ticket();
        drop(state);
        self.wake();
        self.progress.wait(ticket)
    }

    /// Tells a suspended display that its power may have gone, whatever the kernel believes.
    pub(crate) fn assume_power_loss(&self) {
        if let Some(link) = &mut *self.link.lock() {
            link.assume_power_loss();
        }
    }
}

impl Deref for Running {
    type Target = Arc<Display>;

    fn deref(&self) -> &Arc<Display> {
        &self.0
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.set_goal(Goal::Stop { lit: false });
        // The worker's code and its reference must not outlast the driver.
        work::flush(&self.work);

        let link = self.link.lock().take();
        if let Some(link) = link {
            link.close();
        }
    }
}
