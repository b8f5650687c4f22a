// SPDX-License-Identifier: GPL-2.0

//! The end-to-end tests. They are one program, with a module a topic, so that they share guests.

mod harness;
