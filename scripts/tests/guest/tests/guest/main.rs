// SPDX-License-Identifier: GPL-2.0

//! The end-to-end tests. They are one program, with a module a topic, so that they share guests.

mod attributes;
mod blink;
mod cascade;
mod command_sets;
mod common;
mod descriptions;
mod device;
mod format;
mod guide;
mod harness;
mod icons;
mod layout;
mod lcd_wire;
mod linedisp;
mod module;
mod number;
mod panels;
mod parts;
mod random;
mod text;
mod timers;
