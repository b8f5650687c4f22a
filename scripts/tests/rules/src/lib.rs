// SPDX-License-Identifier: GPL-2.0

//! The documented rules for text and numbers, written a second time for the tests to compare with.
//!
//! It shares no code with the driver, and works in another way: on segment names, strings and
//! integers of any size.

mod digit;
mod format;
pub mod number;
pub mod random;
pub mod shapes;
pub mod text;

pub use digit::{Digit, Element};
pub use format::Format;
pub use text::Typesetter;
