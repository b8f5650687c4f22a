// SPDX-License-Identifier: GPL-2.0

//! The simulator as a program: a guest with the driver, and its glass in the terminal.

mod program {
    pub(crate) mod board;
    pub(crate) mod boot;
    pub(crate) mod control;
    pub(crate) mod description;
    pub(crate) mod events;
    pub(crate) mod live;
    pub(crate) mod options;
    pub(crate) mod pane;
    pub(crate) mod plain;
    pub(crate) mod raster;
    pub(crate) mod report;
    pub(crate) mod session;
    pub(crate) mod shell;
    pub(crate) mod terminal;
}

use std::{
    io::{self, IsTerminal, Write},
    process::ExitCode,
};

use anyhow::Result;
use clap::Parser;

use program::{
    board::Board, boot, live, options::Options, plain, report, session::Session, terminal,
};

/// The source tree that this was built from, for its panels and its scripts.
const TOP: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn run(options: &Options) -> Result<u8> {
    let is_live = options.run.is_none() && terminal::is_usable();
    let board = Board::new(options)?;
    let config = boot::config(options, &board, is_live)?;

    if io::stderr().is_terminal() {
        eprintln!("Booting the guest (about 10 seconds)");
    }
    let mut session = Session::start(options, board, &config)?;
    let status = match session.wait_for_boot()? {
        Some(status) => return Ok(status),
        None if is_live => live::run(&mut session)?,
        None => plain::run(&mut session)?,
    };

    // The pictures come first, because the terminal may be gone.
    for path in &options.save {
        report::save(&session.board, path)?;
    }
    plain::print_glass(&session)?;
    session.verdict(status)
}

fn main() -> ExitCode {
    ExitCode::from(run(&Options::parse()).unwrap_or_else(|error| {
        let _ = writeln!(io::stderr(), "error: {error:#}");
        1
    }))
}
