// SPDX-License-Identifier: GPL-2.0

//! Building, packaging and installing, as a user would. `scripts/tests/slow/` has the slow checks.

mod board_debs;
mod boot;
mod choice;
mod dist;
mod dkms;
mod fetch;
mod layout;
mod module;
mod no_compiler;
mod packages;
mod recipes;
mod refusals;
mod room;
mod scratch;
mod tree;
