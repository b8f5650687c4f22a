// SPDX-License-Identifier: GPL-2.0

//! Everything about the chips and the glass that needs no kernel.
//!
//! Data goes one way. A write changes the [`scene::Scene`]; the scene is composed into a
//! [`ram::Frame`]; the [`plan::Planner`] sends what it takes to bring the chips to that frame.
//!
//! The only thing that this module needs from its surroundings is `crate::heap`, so the host
//! tests, the fuzzers and the benchmark build the same files outside the kernel.

pub(crate) mod cascade;
pub(crate) mod command;
pub(crate) mod description;
pub(crate) mod font;
pub(crate) mod glass;
pub(crate) mod message;
pub(crate) mod number;
pub(crate) mod part;
pub(crate) mod plan;
pub(crate) mod ram;
pub(crate) mod scene;
pub(crate) mod text;
pub(crate) mod value;

/// Why a request was refused. A refused request has changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Error {
    /// The value is not one of those allowed.
    Invalid,
    /// The text is longer than [`text::MAX_BYTES`].
    TooLong,
    /// The data does not end within the display RAM.
    PastTheEnd,
    /// An allocation failed.
    NoMemory,
}

/// The result of a request.
pub(crate) type Result<T = ()> = core::result::Result<T, Error>;
