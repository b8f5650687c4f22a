// SPDX-License-Identifier: GPL-2.0

//! The window of the guest's console: a terminal inside the user's.

use std::mem;

use vt100::{Callbacks, Cell, Color, Parser, Screen};

const SCROLLBACK: usize = 2000;

/// What the terminal has to say back to the guest.
#[derive(Default)]
struct Replies(String);

impl Callbacks for Replies {
    /// The shell's line editor asks where the cursor is.
    fn unhandled_csi(
        &mut self,
        screen: &mut Screen,
        _: Option<u8>,
        _: Option<u8>,
        parameters: &[&[u16]],
        command: char,
    ) {
        if let ('n', [[6]]) = (command, parameters) {
            let (row, column) = screen.cursor_position();
            self.0 += &format!("\x1b[{};{}R", row + 1, column + 1);
        }
    }
}

pub(crate) struct Shell {
    parser: Parser<Replies>,
    /// The rows as last drawn, if they still hold.
    drawn: Option<Vec<String>>,
}

impl Shell {
    pub(crate) fn new() -> Self {
        Self {
            parser: Parser::new_with_callbacks(24, 80, SCROLLBACK, Replies::default()),
            drawn: None,
        }
    }

    /// Takes the guest's output, and returns the terminal's answer.
    pub(crate) fn print(&mut self, bytes: &[u8]) -> String {
        self.drawn = None;
        self.parser.process(bytes);
        mem::take(&mut self.parser.callbacks_mut().0)
    }

    /// Prints a line of our own above the one that the guest is writing.
    pub(crate) fn interject(&mut self, line: &str) {
        let screen = self.parser.screen_mut();
        let scrolled = screen.scrollback();
        screen.set_scrollback(0);
        let (row, column) = screen.cursor_position();
        let begun = screen.contents_between(row, 0, row, screen.size().1);
        screen.set_scrollback(scrolled);

        let text = format!("\r\x1b[K\x1b[2m{line}\x1b[m\r\n{begun}\x1b[{}G", column + 1);
        self.print(text.as_bytes());
    }

    pub(crate) fn size(&self) -> (u16, u16) {
        self.parser.screen().size()
    }

    pub(crate) fn resize(&mut self, rows: usize, columns: usize) {
        // The emulator needs room to wrap a wide character.
        let [rows, columns] = [rows, columns].map(|length| length.clamp(2, 1000) as u16);
        let (cursor, _) = self.parser.screen().cursor_position();

        // It would drop the bottom rows, where the prompt is.
        if let excess @ 1.. = (cursor + 1).saturating_sub(rows) {
            self.print(format!("\x1b[{excess}S\x1b[{excess}A").as_bytes());
        }
        self.parser.screen_mut().set_size(rows, columns);
        self.drawn = None;
    }

    /// Moves back in the history by so many half windows, or with `None` to its end.
    pub(crate) fn scroll(&mut self, halves: Option<isize>) {
        let screen = self.parser.screen_mut();
        let (now, half) = (screen.scrollback(), screen.size().0 as isize / 2);

        screen.set_scrollback(halves.map_or(0, |count| now.saturating_add_signed(count * half)));
        self.drawn = None;
    }

    pub(crate) fn cursor(&self) -> Option<(usize, usize)> {
        let screen = self.parser.screen();
        let (row, column) = screen.cursor_position();
        (!screen.hide_cursor() && screen.scrollback() == 0).then_some((row.into(), column.into()))
    }

    /// The rows with their colours, each of the window's full width.
    pub(crate) fn rows(&mut self) -> &[String] {
        let screen = self.parser.screen();
        let draw = || {
            (0..screen.size().0)
                .map(|row| draw_row(screen, row))
                .collect()
        };
        self.drawn.get_or_insert_with(draw)
    }
}

fn draw_row(screen: &Screen, row: u16) -> String {
    let cells = (0..screen.size().1).filter_map(|column| screen.cell(row, column));
    let mut text = String::new();
    let mut last = String::new();

    for cell in cells.filter(|cell| !cell.is_wide_continuation()) {
        let style = style(cell);
        if style != last {
            text += &format!("\x1b[0{style}m");
            last = style;
        }
        text += if cell.has_contents() {
            cell.contents()
        } else {
            " "
        };
    }
    text + "\x1b[m"
}

/// The parameters of "select graphic rendition" that a cell needs.
fn style(cell: &Cell) -> String {
    let flags = [
        (cell.bold(), ";1"),
        (cell.dim(), ";2"),
        (cell.underline(), ";4"),
        (cell.inverse(), ";7"),
    ];
    let mut style = String::from_iter(flags.iter().filter(|flag| flag.0).map(|flag| flag.1));

    for (code, colour) in [(38, cell.fgcolor()), (48, cell.bgcolor())] {
        match colour {
            Color::Default => {}
            Color::Idx(index) => style += &format!(";{code};5;{index}"),
            Color::Rgb(red, green, blue) => style += &format!(";{code};2;{red};{green};{blue}"),
        }
    }
    style
}
