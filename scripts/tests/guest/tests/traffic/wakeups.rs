// SPDX-License-Identifier: GPL-2.0

//! The displays' workers and their timers, watched through the kernel's tracepoints.

use guest_tests::Guest;

const TRACING: &str = "/sys/kernel/tracing";
/// A `delayed_work` has its timer this near its start, even with lockdep.
const DELAYED_WORK_SIZE: u64 = 128;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Wakeups {
    /// How often a worker has run.
    pub(crate) runs: usize,
    /// How often a timer was started, for however far off.
    pub(crate) timers: usize,
}

pub(crate) struct Watch<'a>(&'a Guest);

impl<'a> Watch<'a> {
    /// Starts to watch all of the guest's displays. It writes to them, to find their workers.
    pub(crate) fn start(guest: &'a Guest) -> Self {
        let runs = "events/workqueue/workqueue_execute_start";
        let timers = "events/timer/timer_start";

        for event in [runs, timers] {
            guest.defer(&format!("echo 0 >{TRACING}/{event}/enable"));
        }
        let events = guest.sh(&format!(
            r"[ -e {TRACING}/trace ] || mount -t tracefs tracefs {TRACING}
            cd {TRACING} && echo 0 >options/hash-ptr && echo 0 >{runs}/filter &&
            echo 1 >{runs}/enable && : >trace &&
            for display in /sys/class/auxdisplay/*; do echo 8 >$display/message; done &&
            sed -nE '/pcf85176/s/.*work struct ([0-9a-f]+).*/\1/p' trace"
        ));
        let works = Vec::from_iter(
            events
                .lines()
                .map(|hex| u64::from_str_radix(hex, 16).unwrap()),
        );
        assert!(!works.is_empty(), "no worker ran");
        let any = |test: fn(&u64) -> String| Vec::from_iter(works.iter().map(test)).join(" || ");

        guest.sh(&format!(
            "echo '{}' >{runs}/filter && echo '{}' >{timers}/filter &&
            echo 1 >{timers}/enable && : >trace",
            any(|work| format!("work == {work}")),
            any(|work| format!("(timer > {work} && timer < {})", work + DELAYED_WORK_SIZE)),
        ));
        Self(guest)
    }

    /// The wake-ups since the start, or since [`Self::clear`].
    pub(crate) fn count(&self) -> Wakeups {
        let events = self
            .0
            .sh("sed -nE 's/.*: (workqueue|timer)_.*/\\1/p' trace");
        Wakeups {
            runs: events.matches("workqueue").count(),
            timers: events.matches("timer").count(),
        }
    }

    pub(crate) fn clear(&self) {
        self.0.sh(": >trace");
    }
}
