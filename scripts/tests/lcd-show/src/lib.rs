// SPDX-License-Identifier: GPL-2.0

//! Tests of `scripts/lcd-show`, under dash and under BusyBox, with a pipe in the device's place.
//!
//! `scripts/lcd-sim/tests/examples.rs` runs it against the driver.

#![cfg(test)]

mod board;
mod pages;
mod service;
