// SPDX-License-Identifier: GPL-2.0

//! A run on a terminal: the glass, live, beside or above the guest's shell.

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

use anyhow::Result;
use lcd_sim::Mode;

use super::{
    board::Board,
    events::Event,
    pane::{self, Pane, Row},
    raster::Size,
    report,
    session::Session,
    shell::Shell,
    terminal::{self, Terminal},
};

const KEY_QUIT: u8 = b']' & 0x1f;
const KEY_SAVE: u8 = b'G' & 0x1f;
const KEY_TRAFFIC: u8 = b'T' & 0x1f;
const KEY_PAGE_UP: &[u8] = b"\x1b[5~";
const KEY_PAGE_DOWN: &[u8] = b"\x1b[6~";
const KEY_HELP: &str = "^] quit  ^G save  ^T traffic";

/// What the shell keeps, if the terminal has it.
const SHELL_COLUMNS: usize = 80;
const SHELL_ROWS: usize = 8;

const FRAME: Duration = Duration::from_millis(25);

/// How the screen is shared. Its last row is the status bar.
struct Layout {
    /// What it was made for: the terminal's rows and columns, and the displays' modes.
    key: (usize, usize, Vec<Mode>),
    pane: Pane,
    /// The row at which the shell starts. If that is 0, the glass is to its right.
    shell_top: usize,
}

impl Layout {
    fn key(board: &Board) -> (usize, usize, Vec<Mode>) {
        let (rows, columns) = terminal::size();
        let modes = board.glasses().iter().map(|glass| glass.mode).collect();
        (rows, columns, modes)
    }

    fn new(board: &Board, shell: &mut Shell) -> Self {
        let key = Self::key(board);
        let (rows, columns) = (key.0 - 1, key.1);
        let above = rows.saturating_sub(SHELL_ROWS.min(rows / 3 + 1).max(rows / 3));
        let beside = columns.saturating_sub(SHELL_COLUMNS + 1);

        if let Some(pane) = Pane::fit_whole(board, &Size::ALL[..3], beside, rows) {
            shell.resize(rows, columns - pane.width - 1);
            return Self {
                key,
                pane,
                shell_top: 0,
            };
        }
        let pane = Pane::fit_whole(board, &Size::ALL[..3], columns, above)
            .or_else(|| Pane::fit(board, &Size::ALL[1..], columns, above))
            .unwrap_or_else(|| Pane::new(board, Size::ALL[3], columns));
        let shell_top = pane.draw(board, Duration::ZERO).len().min(above);
        shell.resize(rows - shell_top, columns);
        Self {
            key,
            pane,
            shell_top,
        }
    }
}

struct Screen {
    terminal: Terminal,
    shell: Shell,
    layout: Layout,
    started: Instant,
}

impl Screen {
    fn paint(&mut self, session: &Session) -> Result<()> {
        if self.layout.key != Layout::key(&session.board) {
            self.layout = Layout::new(&session.board, &mut self.shell);
            self.terminal.forget();
        }

        let Layout {
            key: (height, width, _),
            ref pane,
            shell_top,
        } = self.layout;
        let glass = pane.draw(&session.board, self.started.elapsed());
        let is_cut = glass.len() > shell_top && shell_top > 0;
        let mut glass = glass.iter().map(|row| row.coloured(pane.width));
        let mut rows = Vec::from_iter(glass.by_ref().take(shell_top));
        let has_room = usize::from(self.shell.size().1) < width;

        rows.extend(
            self.shell
                .rows()
                .iter()
                .map(|row| match glass.next().filter(|_| has_room) {
                    Some(glass) => format!("{row} {glass}"),
                    None => row.clone(),
                }),
        );
        rows.resize(height - 1, String::new());

        let warning = if is_cut { "glass cut off  " } else { "" };
        let status = format!(" {}  |  {warning}{KEY_HELP}", pane::bus_summary(session));
        rows.push(Row::styled("\x1b[0;7m", status).coloured(width));

        let cursor = self.shell.cursor();
        self.terminal
            .show(rows, cursor.map(|(row, column)| (shell_top + row, column)))
    }

    /// Acts on our own keys, and passes the others on.
    fn press(&mut self, keys: &[u8], session: &mut Session) {
        match keys {
            KEY_PAGE_UP => return self.shell.scroll(Some(1)),
            KEY_PAGE_DOWN => return self.shell.scroll(Some(-1)),
            _ => self.shell.scroll(None),
        }

        let mut others = Vec::new();
        for &key in keys {
            match key {
                KEY_SAVE => self.shell.interject(&save(&session.board)),
                KEY_TRAFFIC => {
                    session.shows_traffic ^= true;
                    let state = if session.shows_traffic { "on" } else { "off" };
                    self.shell.interject(&format!("traffic {state}"));
                }
                _ => others.push(key),
            }
        }
        session.send(others);
    }
}

/// Runs until the user leaves, and returns the exit status.
pub(crate) fn run(session: &mut Session) -> Result<u8> {
    let mut shell = Shell::new();
    let mut screen = Screen {
        layout: Layout::new(&session.board, &mut shell),
        shell,
        terminal: Terminal::take()?,
        started: Instant::now(),
    };
    let mut next_frame = Instant::now();

    session.watch_keyboard();
    for line in session.tail().lines() {
        screen.shell.interject(line);
    }
    loop {
        let event = session.next_event();
        for line in session.bus_report()? {
            screen.shell.interject(&line);
        }

        match event {
            Some(Event::Output(bytes)) => session.send(screen.shell.print(&bytes)),
            Some(Event::Size) => {
                let (rows, columns) = screen.shell.size();
                session.send(format!("\nsize {rows} {columns}\n"));
            }
            Some(Event::Keys(keys)) if keys.contains(&KEY_QUIT) => return Ok(0),
            Some(Event::Keys(keys)) => screen.press(&keys, session),
            Some(Event::Exit(status)) => return Ok(status),
            Some(Event::Closed) => return Ok(0),
            _ => {}
        }

        if Instant::now() >= next_frame {
            // A terminal that has hung up ends the run by an event, like any other way out.
            let _ = screen.paint(session);
            next_frame = Instant::now() + FRAME;
        }
    }
}

/// Saves the glass under a name that is free, and says how that went.
fn save(board: &Board) -> String {
    let mut number = 1;
    let path = loop {
        let path = PathBuf::from(format!("glass-{number}.png"));
        if !path.exists() {
            break path;
        }
        number += 1;
    };

    match report::save(board, &path) {
        Ok(()) => format!("saved {}", path.display()),
        Err(error) => format!("cannot save {error:#}"),
    }
}
