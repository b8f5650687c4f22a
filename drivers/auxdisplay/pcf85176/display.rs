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

pub(crate) use worker::{
    Goal,
    Running, //
};

use crate::{
    abstractions::work,
    lcd::{
        self,
        scene::{
            Field,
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
        Instant,
        Monotonic, //
    },
    workqueue::DelayedWork, //
};
use levels::Levels;
use progress::{
    Progress,
    Ticket, //
};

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
    created: Instant<Monotonic>,
}

impl Display {
    /// Looks at the scene.
    pub(crate) fn read<T>(&self, look: impl FnOnce(&Scene) -> T) -> T {
        look(&self.lock().scene)
    }

    /// Makes a change, and returns when the chips have it.
    ///
    /// After [`EIO`] the change is kept, and the worker goes on trying. If the system sleeps
    /// meanwhile, the whole system call is made again, which does no harm to a single change.
    pub(crate) fn write(self: &Arc<Self>, field: Field<'_>) -> Result {
        let mut state = self.lock();

        if state.goal.is_final() {
            return Err(ENODEV);
        }

        let result = match state.scene.update(&[field]) {
            Outcome::Refused(_, error) => return Err(error.into()),
            Outcome::Overflow => Err(ERANGE),
            Outcome::Shown => Ok(()),
        };
        let ticket = state.next_ticket();

        drop(state);
        self.wake();
        self.progress
            .wait_killable(ticket)?
            .or(Err(EIO))
            .and(result)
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

    fn now(&self) -> Millis {
        self.created.elapsed().as_millis() as Millis
    }
}
