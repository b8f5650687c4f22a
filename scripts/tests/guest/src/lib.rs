// SPDX-License-Identifier: GPL-2.0

//! The harness of the end-to-end tests: shell commands in a guest, assertions on the glass.
//!
//! A test borrows a booted [`Guest`], attaches an [`Lcd`] to it and works on the [`Display`] that
//! it gets. When the guest is dropped, a report in the kernel's log or a violation on the bus
//! fails the test. Whatever the harness cannot do, it panics over.

mod console;
mod display;
pub mod files;
pub mod font;
mod guest;
mod lcd;
mod machine;
mod shell;
mod wiring;

pub use display::{of_line, Display};
pub use guest::Guest;
pub use lcd::Lcd;
pub use shell::{quote, Errno, Output};
pub use wiring::{BarGraph, Digit, Element, Icon, Wiring};

use std::time::Duration;

/// The driver's folder in sysfs, with `bind` and `unbind`.
pub const DRIVER: &str = "/sys/bus/i2c/drivers/pcf85176";

/// How long anything may take. It is there to end a hang, so it is far above any honest time.
pub const PATIENCE: Duration = Duration::from_secs(120);
