// SPDX-License-Identifier: GPL-2.0

//! Segment-LCD panels on the host: their device-tree description, their shapes and their picture.
//!
//! - [`load`] reads the [`Display`]s of a user's file; [`Node::dts`] gives one back as source.
//! - [`Glass`] says which [`Element`] lights which segment or icon.
//! - [`shape::cell`] gives a digit's polygons, for any renderer.
//! - [`Line::read`] and [`Glass::levels`] say what a person sees on lit glass.
//! - [`Picture`] draws a glass as SVG or PNG.
//! - [`pipe_through`] runs the tools that device trees are compiled with.

mod display;
mod glass;
mod node;
mod part;
mod picture;
mod pipe;
mod reading;
pub mod shape;
mod shared_pin;
mod source;

pub use display::Display;
pub use glass::{BarGraph, Digit, Element, Glass, Icon, Line, Segment};
pub use node::Node;
pub use part::{CommandSet, Part};
pub use picture::Picture;
pub use pipe::pipe_through;
pub use shared_pin::SharedPin;
pub use source::{load, load_nodes, parse};
