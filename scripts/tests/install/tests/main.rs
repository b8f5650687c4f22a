// SPDX-License-Identifier: GPL-2.0

//! `make KDIR=...` and `make dist`, run as a user would. `scripts/tests/slow/` has the slow checks.

mod boot;
mod choice;
mod dist;
mod fetch;
mod layout;
mod module;
mod refusals;
mod scratch;
mod tree;
