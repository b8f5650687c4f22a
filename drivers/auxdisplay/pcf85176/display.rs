// SPDX-License-Identifier: GPL-2.0

//! One display: a lock around the scene, and a worker that owns the bus.
//!
//! Writers change the scene, wake the worker and wait for it. The worker takes the scene as it is
//! then, so writers that outrun the bus are merged, and nothing queues up.
//!
//! Only the worker ever uses the bus, and it does so without the lock. A signal therefore cannot
//! cut a transfer, and a stuck bus holds up neither readers nor the killing of a writer.

mod levels;
mod progress;
mod worker;

pub(crate) use progress::Ticket;
pub(crate) use worker::{
    Goal,
    Running, //
};

use crate::{
    abstractions::work,
    lcd::{
        self,
        scene::{
            Millis,
            Outcome,
            Scene, //
        },
    },
    link::Link, //
};
use kernel::{
    prelude::*,
    sync::{
        Arc,
        Mutex,
        MutexGuard, //
    },
    time::{
        BootTime, //
        Instant,
    },
    workqueue::DelayedWork, //
};
use levels::Levels;
use progress::Progress;

impl From<lcd::Error> for Error {
    fn from(error: lcd::Error) -> Self {
        match error {
            lcd::Error::Invalid => EINVAL,
            lcd::Error::TooLong => E2BIG,
            lcd::Error::PastTheEnd => EFBIG,
            lcd::Error::NoMemory => ENOMEM,
        }
    }
}

impl Outcome<'_> {
    /// What the system call returns for it.
    pub(crate) fn result(self) -> Result {
        match self {
            Self::Shown => Ok(()),
            Self::Overflow => Err(ERANGE),
            Self::Refused(_, error) => Err(error.into()),
        }
    }
}

/// What writers and the worker share.
struct State {
    scene: Scene,
    goal: Goal,
    /// That of the latest writer who waits.
    ticket: Ticket,
    /// The worker has not seen that ticket yet.
    urgent: bool,
}

impl State {
    fn next_ticket(&mut self) -> Ticket {
        self.urgent = true;
        self.ticket += 1;
        self.ticket
    }
}

/// A scene, and the worker that shows it.
///
/// `link` is taken before the other locks, which are never held together.
#[pin_data]
pub(crate) struct Display {
    #[pin]
    state: Mutex<State>,
    #[pin]
    progress: Progress,
    /// Only the worker takes this while the display runs. It is gone after the unbind.
    #[pin]
    link: Mutex<Option<Link>>,
    #[pin]
    work: DelayedWork<Self>,
    levels: Levels,
    created: Instant<BootTime>,
}

impl Display {
    /// Looks at the scene.
    pub(crate) fn read<T>(&self, look: impl FnOnce(&Scene) -> T) -> T {
        look(&self.lock().scene)
    }

    /// Lets `change` make an update, which the worker is not woken for yet.
    ///
    /// For a writer that `waits` it gives a ticket, unless the update was refused. That makes the
    /// worker try the bus even if a retry is not due.
    pub(crate) fn update<'a>(
        &self,
        waits: bool,
        change: impl FnOnce(&mut Scene, Millis) -> Outcome<'a>,
    ) -> Result<(Outcome<'a>, Option<Ticket>)> {
        let mut state = self.lock();

        if state.goal.is_final() {
            return Err(ENODEV);
        }

        let outcome = change(&mut state.scene, self.now());
        if state.scene.take_icon_news() {
            self.levels.exchange(&mut state.scene);
        }

        let waits = waits && !matches!(outcome, Outcome::Refused(..));
        Ok((outcome, waits.then(|| state.next_ticket())))
    }

    /// Has the updates so far shown. With a ticket, it returns when the chips have them.
    ///
    /// The inner error is [`EIO`]: the scene is kept, and the worker goes on trying. The outer one
    /// says that the task is being killed or frozen, and so has not waited.
    pub(crate) fn show(self: &Arc<Self>, ticket: Option<Ticket>) -> Result<Result> {
        self.wake();
        ticket.map_or(Ok(Ok(())), |ticket| {
            Ok(self.progress.wait_killable(ticket)?.or(Err(EIO)))
        })
    }

    /// Whether it has been unbound, or the system is shutting down.
    pub(crate) fn is_gone(&self) -> bool {
        self.state.lock().goal.is_final()
    }

    /// Lets go of a display that may have been unbound while it was being woken.
    pub(crate) fn release(&self) {
        // Nobody else would keep that run of the worker from outlasting the module.
        if self.is_gone() {
            work::flush(&self.work);
        }
    }

    /// Tells the scene what an icon's LED is like.
    pub(crate) fn name_icon(&self, icon: usize, led_name: &CStr, max_brightness: u32) -> Result {
        Ok(self
            .lock()
            .scene
            .name_icon(icon, led_name.to_bytes(), max_brightness)?)
    }

    /// Callable from any context.
    pub(crate) fn icon(&self, icon: usize) -> u32 {
        self.levels.get(icon)
    }

    /// Switches an icon without waiting. Callable from any context.
    pub(crate) fn set_icon(self: &Arc<Self>, icon: usize, brightness: u32) {
        self.levels.set(icon, brightness);
        self.wake();
    }

    /// Takes the lock, and brings the scene's icons up to date.
    fn lock(&self) -> MutexGuard<'_, State> {
        let mut state = self.state.lock();

        self.levels.pass_on(&mut state.scene);
        state
    }

    fn wake(self: &Arc<Self>) {
        work::run_now(work::unbound_queue(), self.clone());
    }

    /// Time asleep counts, so that a reading can grow old meanwhile.
    pub(crate) fn now(&self) -> Millis {
        self.created.elapsed().as_millis() as Millis
    }
}
