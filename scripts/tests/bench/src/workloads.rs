// SPDX-License-Identifier: GPL-2.0

//! Four streams of messages, as a clock, a counter, a sensor and noise would write them.

/// The messages in a workload, less the first, which only sets the scene.
pub(crate) const UPDATES: usize = 599;

#[derive(Clone, Copy)]
pub(crate) struct Workload {
    pub(crate) name: &'static str,
    pub(crate) messages: &'static str,
    /// The fewest bytes that can do it in one bank.
    pub(crate) target: usize,
    /// Quoted: what SegLCDLib sends when buffered, and by default.
    pub(crate) library: [usize; 2],
}

macro_rules! workload {
    ($name:literal, $target:expr, $library:expr) => {
        Workload {
            name: $name,
            messages: include_str!(concat!("../workloads/", $name, ".txt")),
            target: $target,
            library: $library,
        }
    };
}

pub(crate) const WORKLOADS: [Workload; 4] = [
    workload!("clock", 1868, [10183, 32945]),
    workload!("counter", 1863, [10183, 25757]),
    workload!("sensor", 995, [10183, 29351]),
    workload!("random", 5188, [10183, 25757]),
];
