// SPDX-License-Identifier: GPL-2.0

//! How little the driver does: bytes on the simulator's side of the bus, and wake-ups.

mod silence;
mod wakeups;
mod workloads;
