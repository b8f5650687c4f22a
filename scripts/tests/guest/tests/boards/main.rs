// SPDX-License-Identifier: GPL-2.0

//! The driver on top of the kernel's real I2C adapter drivers, on boards that QEMU emulates.
//!
//! The simulator cannot sit on those buses. An EEPROM acknowledges in its place, QEMU logs the
//! bytes, and the tests replay them into the simulator. `scripts/tests/slow/` makes the images.

mod adapters;
mod board;
mod package;
mod running;
mod trace;
