// SPDX-License-Identifier: GPL-2.0

//! What the KUnit suites need to drive a driver from outside, as a board and a user would.

pub(crate) mod adapter;
pub(crate) mod files;
pub(crate) mod nodes;
