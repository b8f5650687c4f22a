// SPDX-License-Identifier: GPL-2.0

//! The user's terminal, taken over and given back.

use std::{
    env,
    io::{self, IsTerminal, Write},
};

use anyhow::Result;
use rustix::termios::{self, OptionalActions, Termios};

/// The alternate screen, with no wrapping at its right edge.
const ENTER: &str = "\x1b[?1049h\x1b[?7l";
const LEAVE: &str = "\x1b[m\x1b[?7h\x1b[?25h\x1b[?1049l";

/// Whether there is a keyboard, and a screen that can be drawn on.
pub(crate) fn is_usable() -> bool {
    let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
    io::stdin().is_terminal() && io::stdout().is_terminal() && !is_dumb
}

/// Rows and columns; the usual ones if the output has none.
pub(crate) fn size() -> (usize, usize) {
    match termios::tcgetwinsize(io::stdout()) {
        Ok(size) if size.ws_row > 0 && size.ws_col > 0 => (size.ws_row.into(), size.ws_col.into()),
        _ => (24, 80),
    }
}

/// The terminal in raw mode. Dropping this restores it.
pub(crate) struct Terminal {
    settings: Termios,
    rows: Vec<String>,
    cursor: Option<(usize, usize)>,
}

impl Terminal {
    pub(crate) fn take() -> Result<Self> {
        let terminal = Self {
            settings: termios::tcgetattr(io::stdin())?,
            rows: Vec::new(),
            cursor: None,
        };
        let mut raw = terminal.settings.clone();

        raw.make_raw();
        termios::tcsetattr(io::stdin(), OptionalActions::Flush, &raw)?;
        write(ENTER)?;
        Ok(terminal)
    }

    /// Has the next [`Self::show`] paint everything.
    pub(crate) fn forget(&mut self) {
        self.rows.clear();
    }

    /// Paints the rows that have changed, and places or hides the cursor.
    pub(crate) fn show(&mut self, rows: Vec<String>, cursor: Option<(usize, usize)>) -> Result<()> {
        if rows == self.rows && cursor == self.cursor {
            return Ok(());
        }

        let mut text = String::from("\x1b[?25l");
        for (index, row) in rows.iter().enumerate() {
            if self.rows.get(index) != Some(row) {
                text += &format!("\x1b[{}H\x1b[m\x1b[K{row}", index + 1);
            }
        }
        if let Some((row, column)) = cursor {
            text += &format!("\x1b[{};{}H\x1b[?25h", row + 1, column + 1);
        }
        (self.rows, self.cursor) = (rows, cursor);
        Ok(write(&text)?)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // These fail only if the terminal has hung up.
        let _ = write(LEAVE);
        let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, &self.settings);
    }
}

fn write(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    out.flush()
}
