// SPDX-License-Identifier: GPL-2.0

//! A simulator of I2C segment-LCD controllers, at the level of bus bytes.
//!
//! A [`Bus`] holds [`Chip`]s and needs nothing else:
//!
//! ```
//! use lcd_sim::{Bus, ChipConfig, Part};
//!
//! let mut bus = Bus::new();
//! let chip = bus.add(ChipConfig::new(Part::Pcf85176, 0x38));
//! bus.chip_mut(chip).set_ram(&[0; 40]);
//!
//! // Enable in 1:4 mode, point at column 0, send one byte.
//! assert!(bus.write(0x38, &[0xc8, 0x00, 0b1000_0001]));
//! assert_eq!(bus.chip(chip).glass().phases[0][..2], [0b0001, 0b1000]);
//! assert!(bus.violations().is_empty());
//! ```
//!
//! [`guest`] boots Linux in QEMU with such a bus as its I2C adapter.

mod bus;
mod chip;
mod glass;
pub mod guest;
mod mailbox;
mod max6959;
mod protocol;
mod shared;
mod switch;
mod traffic;
mod vhost;
mod violation;
mod voltage;

pub use bus::{Bus, ChipId, Snapshot};
pub use chip::{Chip, ChipConfig};
pub use glass::{Bias, Blink, Glass, Mode, Registers};
pub use lcd_glass::{CommandSet, Part, SharedPin};
pub use mailbox::Mailbox;
pub use max6959::Max6959;
pub use shared::SharedBus;
pub use traffic::{Counters, Message, Outcome};
pub use violation::{Rule, Violation};
pub use voltage::Voltage;
