// SPDX-License-Identifier: GPL-2.0

//! A run with no keyboard: the guest's output and the glass, as a stream of text.

use std::{
    io::{self, IsTerminal, Write},
    time::Duration,
};

use anyhow::Result;

use super::{
    events::Event,
    pane::{self, Pane},
    raster::Size,
    session::Session,
    terminal,
};

/// Passes the guest's output on until it has finished, and returns its exit status.
pub(crate) fn run(session: &mut Session) -> Result<u8> {
    let mut out = io::stdout();
    let mut is_mid_line = false;

    if !session.tail().is_empty() {
        eprintln!("{}", session.tail());
    }
    loop {
        let event = session.next_event();
        // A line of the guest's comes in pieces, which are to stay together.
        if !is_mid_line || !matches!(event, Some(Event::Output(_))) {
            let report = session.bus_report()?;
            let is_pause = event.is_none() && report.is_empty();
            if is_mid_line && !is_pause {
                writeln!(out)?;
                is_mid_line = false;
            }
            for line in report {
                writeln!(out, "{line}")?;
            }
        }

        match event {
            Some(Event::Output(bytes)) => {
                out.write_all(&bytes)?;
                out.flush()?;
                is_mid_line = !bytes.ends_with(b"\n");
            }
            Some(Event::Glass) => {
                print_glass(session)?;
                session.send("\n");
            }
            Some(Event::Exit(status)) => return Ok(status),
            Some(Event::Closed) => return Ok(0),
            _ => {}
        }
    }
}

/// Prints the glass in the first half of any blink, and the totals of the bus.
pub(crate) fn print_glass(session: &Session) -> Result<()> {
    let mut out = io::stdout().lock();
    let (_, width) = terminal::size();
    let pane = Pane::new(&session.board, Size::ALL[1], width);

    for row in pane.draw(&session.board, Duration::ZERO) {
        match out.is_terminal() {
            true => writeln!(out, "{}", row.coloured(pane.width))?,
            false => writeln!(out, "{}", row.plain())?,
        }
    }
    Ok(writeln!(out, "{}\n", pane::bus_summary(session))?)
}
