// SPDX-License-Identifier: GPL-2.0

//! Faults, power loss, races and bad input, on the kernel with KASAN and lockdep.

mod adapters;
mod addresses;
mod cuts;
mod device;
mod expiry;
mod faults;
mod input;
mod lifetime;
mod model;
mod overrun;
mod power;
mod retain;

// What the tests share.
mod calls;
mod common;
mod rails;
