// SPDX-License-Identifier: GPL-2.0

//! Four streams of messages, as a clock, a counter, a sensor and noise would write them.

use crate::machine::METERS;

/// The messages in a workload, less the first, which only sets the scene.
pub(crate) const UPDATES: usize = 599;

#[derive(Clone, Copy)]
pub(crate) struct Workload {
    pub(crate) name: &'static str,
    pub(crate) messages: &'static str,
    /// The fewest bytes that can do it in one bank, on each of [`METERS`].
    pub(crate) targets: [usize; METERS.len()],
    /// Quoted: what SegLCDLib sends when buffered, and by default.
    pub(crate) library: [usize; 2],
}

macro_rules! workload {
    ($name:literal, $targets:expr, $library:expr) => {
        Workload {
            name: $name,
            messages: include_str!(concat!("../workloads/", $name, ".txt")),
            targets: $targets,
            library: $library,
        }
    };
}

pub(crate) const WORKLOADS: [Workload; 4] = [
    workload!("clock", [1868, 1868, 2827, 2228, 4778], [10183, 32945]),
    workload!("counter", [1863, 1863, 2822, 2223, 4737], [10183, 25757]),
    workload!("sensor", [995, 995, 1514, 1199, 2745], [10183, 29351]),
    workload!("random", [5188, 5188, 6225, 5617, 10005], [10183, 25757]),
];
