// SPDX-License-Identifier: GPL-2.0

//! One display: a lock around the scene, and a worker that owns the bus.
//!
//! Writers change the scene, wake the worker and wait for it. The worker takes the scene as it is
//! then, so writers that outrun the bus are merged, and nothing queues up.
//!
//! Only the worker ever uses the bus, and it does so without the lock. A signal therefore cannot
//! cut a transfer, and a stuck bus holds up neither readers nor the killing of a writer.

use crate::{
    abstractions::{
        pm,
        work, //
    },
    lcd::{
        self,
        scene::{
            Millis,
            Scene, //
        },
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
        atomic::{
            Acquire,
            Atomic,
            AtomicFlag,
            Full,
            Relaxed,
            Release, //
        },
        new_condvar,
        new_mutex,
        new_spinlock,
        Arc,
        CondVar,
        Mutex,
        MutexGuard,
        SpinLock, //
    },
    time::{
        msecs_to_jiffies,
        Instant,
        Monotonic, //
    },
    workqueue::{
        new_delayed_work,
        DelayedWork,
        WorkItem, //
    }, //
};

/// The worker sleeps no longer than this at a time, which is well within the range of a timer.
const LONGEST_SLEEP: Millis = 24 * 60 * 60 * 1000;

/// In place of an icon's new brightness, if it has none.
const UNCHANGED: u32 = u32::MAX;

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
    fn is_final(self) -> bool {
        matches!(self, Self::Stop { .. })
    }
}

/// What writers and the worker share.
struct State {
    scene: Scene,
    goal: Goal,
    /// The number of the latest request. By it, a writer tells when its own has been dealt with.
    requested: u64,
    /// The worker has not seen that request yet.
    urgent: bool,
}

/// How far the worker has got with the requests.
#[derive(Default)]
struct Progress {
    /// The latest that it has tried.
    served: u64,
    /// The latest that has reached the chips.
    delivered: u64,
}

type Locked<'a> = MutexGuard<'a, State>;

/// A scene, and the worker that shows it.
///
/// `link` is taken before the other locks, which are never held together.
#[pin_data]
pub(crate) struct Display {
    #[pin]
    state: Mutex<State>,
    /// A writer waits under a lock of its own. Under `state`, the worker that it has just woken
    /// would preempt it, only to wait for that.
    #[pin]
    progress: SpinLock<Progress>,
    #[pin]
    progressed: CondVar,
    /// Only the worker takes this while the display runs. It is gone after the unbind.
    #[pin]
    link: Mutex<Option<Link>>,
    #[pin]
    work: DelayedWork<Self>,
    /// The new brightness of each icon. It is kept here because LED triggers cannot take a mutex.
    icons: KVVec<Atomic<u32>>,
    icons_changed: AtomicFlag,
    created: Instant<Monotonic>,
}

impl_has_delayed_work! {
    impl HasDelayedWork<Self> for Display { self.work }
}

impl Display {
    /// Looks at the scene.
    pub(crate) fn read<T>(&self, look: impl FnOnce(&Scene) -> T) -> T {
        look(&self.lock().scene)
    }

    /// Changes the scene, and returns when the chips have the change.
    ///
    /// After [`EIO`] the change is kept, and the worker goes on trying. If the system sleeps
    /// meanwhile, the whole system call is made again, so `change` must be harmless to repeat.
    pub(crate) fn write(self: &Arc<Self>, change: &dyn Fn(&mut Scene) -> lcd::Result) -> Result {
        let mut state = self.lock();

        if state.goal.is_final() {
            return Err(ENODEV);
        }
        change(&mut state.scene)?;

        let request = self.request(state);
        let mut progress = self.progress.lock();
        while progress.served < request {
            if self.progressed.wait_interruptible(&mut progress) && progress.served < request {
                // A signal has to wait. Programs do not expect `EINTR` from sysfs, and a restart
                // would be a new request, so that frequent signals would never let the write end.
                drop(progress);
                pm::sleep_a_tick()?;
                progress = self.progress.lock();
            }
        }
        match progress.delivered >= request {
            true => Ok(()),
            false => Err(EIO),
        }
    }

    /// Switches an icon without waiting. Callable from any context.
    pub(crate) fn set_icon(self: &Arc<Self>, icon: usize, brightness: u32) {
        self.icons[icon].store(brightness, Relaxed);
        self.icons_changed.store(true, Release);
        self.wake();
    }

    /// Sets the goal unless the old one is final, and returns whether the worker has reached it.
    pub(crate) fn set_goal(self: &Arc<Self>, goal: Goal) -> bool {
        let mut state = self.lock();

        if !state.goal.is_final() {
            state.goal = goal;
        }

        // Flushing the work would not do: an LED that wakes it puts it behind the flush.
        let request = self.request(state);
        let mut progress = self.progress.lock();
        while progress.served < request {
            self.progressed.wait(&mut progress);
        }
        progress.delivered >= request
    }

    /// Tells a suspended display that its power may have gone, whatever the kernel believes.
    pub(crate) fn assume_power_loss(&self) {
        if let Some(link) = &mut *self.link.lock() {
            link.assume_power_loss();
        }
    }

    /// Asks the worker for a round, and returns the number of the request.
    fn request(self: &Arc<Self>, mut state: Locked<'_>) -> u64 {
        state.requested += 1;
        state.urgent = true;

        let request = state.requested;
        drop(state);
        self.wake();
        request
    }

    /// Takes the lock, and brings the scene's icons up to date.
    fn lock(&self) -> Locked<'_> {
        let mut state = self.state.lock();

        if self.icons_changed.load(Acquire) && self.icons_changed.xchg(false, Full) {
            for (icon, change) in self.icons.iter().enumerate() {
                match change.xchg(UNCHANGED, Relaxed) {
                    UNCHANGED => {}
                    brightness => state.scene.set_icon(icon, brightness),
                }
            }
        }
        state
    }

    fn wake(self: &Arc<Self>) {
        work::run_now(work::unbound_queue(), self.clone());
    }

    fn now(&self) -> Millis {
        self.created.elapsed().as_millis() as Millis
    }

    /// Does whatever is due, and returns when something next is.
    fn serve(&self) -> Option<Millis> {
        let mut link = self.link.lock();
        let link = (*link).as_mut()?;
        let mut state = self.lock();
        let now = self.now();
        let (goal, request) = (state.goal, state.requested);
        let urgent = mem::take(&mut state.urgent);
        let refresh_ms = state.scene.settings.refresh_ms;
        let mut next_frame = None;

        match goal {
            Goal::Run => next_frame = state.scene.advance(now),
            _ => state.scene.restart_blink(),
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
            self.report(request, result.is_ok());
        }
        link.next_update(next_frame).filter(|_| goal == Goal::Run)
    }

    /// Wakes those who wait for any request up to this one.
    fn report(&self, request: u64, is_delivered: bool) {
        let mut progress = self.progress.lock();

        progress.served = request;
        if is_delivered {
            progress.delivered = request;
        }
        drop(progress);
        self.progressed.notify_all();
    }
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

/// A display whose worker may be running. Dropping it stops the worker.
///
/// Everything else that can wake the worker has to be dropped before this.
pub(crate) struct Running(Arc<Display>);

impl Running {
    /// Powers the chips and shows the scene, which has `icons` icons.
    pub(crate) fn start(scene: Scene, icons: usize, link: Link) -> Result<Self> {
        let mut brightnesses = KVVec::with_capacity(icons, GFP_KERNEL)?;

        for _ in 0..icons {
            brightnesses.push_within_capacity(Atomic::new(UNCHANGED))?;
        }

        let state = State {
            scene,
            goal: Goal::Run,
            requested: 0,
            urgent: false,
        };
        let display = pin_init!(Display {
            state <- new_mutex!(state, "pcf85176::state"),
            progress <- new_spinlock!(Progress::default(), "pcf85176::progress"),
            progressed <- new_condvar!("pcf85176::progressed"),
            link <- new_mutex!(Some(link), "pcf85176::link"),
            work <- new_delayed_work!("pcf85176::work"),
            icons: brightnesses,
            icons_changed: AtomicFlag::new(false),
            created: Instant::now(),
        });
        let running = Self(Arc::pin_init(display, GFP_KERNEL)?);

        match running.set_goal(Goal::Run) {
            true => Ok(running),
            // The link has said why.
            false => Err(ENXIO),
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
        self.set_goal(Goal::Stop { lit: false });
        // The worker's code and its reference must not outlast the driver.
        work::flush(&self.work);

        let link = self.link.lock().take();
        if let Some(link) = link {
            link.close();
        }
    }
}
