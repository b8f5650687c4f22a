// SPDX-License-Identifier: GPL-2.0

//! The displays as rows of text: digits, icons and the state of the chips.

use std::{mem, time::Duration};

use lcd_glass::{shape, BarGraph, Element};
use lcd_sim::{Blink, Glass};

use super::{
    board::{self, Board},
    raster::{Raster, Size},
    session::Session,
};

const GLASS: &str = "\x1b[0;38;5;16;48;5;151m";
const LIT_ICON: &str = "\x1b[0;38;5;151;48;5;16m";
const DARK_ICON: &str = "\x1b[0;38;5;65;48;5;151m";
const RESET: &str = "\x1b[m";

/// Blank columns to the left of the digits.
const MARGIN: usize = 2;
/// A pane of few digits is widened to this, for its icons and its caption.
const COMFORTABLE_WIDTH: usize = 44;

/// A row of text in several styles.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Row(Vec<(&'static str, String)>);

impl Row {
    pub(crate) fn styled(style: &'static str, text: impl Into<String>) -> Self {
        Self(vec![(style, text.into())])
    }

    pub(crate) fn plain(&self) -> String {
        let text = String::from_iter(self.0.iter().map(|(_, text)| text.as_str()));
        text.trim_end().into()
    }

    /// The row with its colours, cut or filled to `width` in the style that it starts with.
    pub(crate) fn coloured(&self, width: usize) -> String {
        let filler = self.0.first().map(|&(style, _)| (style, " ".repeat(width)));
        let mut row = String::new();
        let mut room = width;

        for (style, text) in self.0.iter().chain(&filler) {
            row += style;
            row.extend(text.chars().take(room));
            room = room.saturating_sub(text.chars().count());
        }
        row + RESET
    }
}

/// Where the parts of one display go.
struct Face {
    /// The rows of digits. A line that is too long takes several.
    digits: Vec<Vec<Raster>>,
    icons: Vec<Vec<BarGraph>>,
}

/// The layout of all displays, which holds until one changes its mode.
pub(crate) struct Pane {
    pub(crate) width: usize,
    size: Size,
    faces: Vec<Face>,
}

impl Pane {
    /// The layout with the largest of `sizes` that fits with no line folded, if there is one.
    pub(crate) fn fit_whole(
        board: &Board,
        sizes: &[Size],
        width: usize,
        height: usize,
    ) -> Option<Self> {
        let wirings = wirings(board);
        let whole = sizes
            .iter()
            .filter(|&&size| natural_width(&wirings, size) <= width);
        Self::fit(board, whole, width, height)
    }

    /// The layout with the first of `sizes` that fits, if there is one.
    pub(crate) fn fit<'a>(
        board: &Board,
        sizes: impl IntoIterator<Item = &'a Size>,
        width: usize,
        height: usize,
    ) -> Option<Self> {
        let wirings = wirings(board);

        sizes.into_iter().find_map(|&size| {
            let width = pane_width(&wirings, size, width);
            let rows = wirings.iter().map(|wiring| {
                let digits = digit_rows(wiring, size, width).count();
                digits * size.rows + icon_rows(wiring, width).len() + 2
            });
            (rows.sum::<usize>() <= height).then(|| Self::new(board, size, width))
        })
    }

    /// A layout of at most this width, however high that makes it.
    pub(crate) fn new(board: &Board, size: Size, width: usize) -> Self {
        let wirings = wirings(board);
        let width = pane_width(&wirings, size, width);
        let face = |wiring| Face {
            digits: Vec::from_iter(digit_rows(wiring, size, width).map(|(digits, fourteen)| {
                Vec::from_iter(digits.iter().map(|d| Raster::new(d, fourteen, size)))
            })),
            icons: icon_rows(wiring, width),
        };

        Self {
            width,
            size,
            faces: wirings.iter().map(face).collect(),
        }
    }

    /// Draws the displays as they are at a time on the chips' clock.
    pub(crate) fn draw(&self, board: &Board, time: Duration) -> Vec<Row> {
        let mut rows = Vec::new();
        let margin = " ".repeat(MARGIN);

        for ((face, wired), glass) in self.faces.iter().zip(&board.displays).zip(board.glasses()) {
            let is_lit = |element: Element| board::is_lit(glass.at(time), element);

            rows.push(Row::styled(GLASS, ""));
            for digits in &face.digits {
                rows.extend((0..self.size.rows).map(|row| {
                    let text = String::from_iter(digits.iter().map(|d| d.row(row, is_lit)));
                    Row::styled(GLASS, margin.clone() + &text)
                }));
            }
            for icons in &face.icons {
                let mut row = Row::styled(GLASS, " ");
                row.0
                    .extend(icons.iter().map(|icon| draw_icon(icon, is_lit)));
                rows.push(row);
            }
            rows.push(Row::styled(RESET, caption(&wired.display, &glass)));
        }
        rows
    }
}

/// The totals of the bus.
pub(crate) fn bus_summary(session: &Session) -> String {
    let counters = session.board.bus.lock().counters();
    let totals = format!(
        "bus: {} bytes in {} messages",
        counters.bytes, counters.messages
    );

    match session.violations {
        0 => totals,
        count => format!("{totals}, {count} FORBIDDEN"),
    }
}

fn caption(display: &lcd_glass::Display, glass: &Glass) -> String {
    let mut caption = format!(
        "{} at {:#x}, {}",
        display.part, display.addresses[0], glass.mode
    );

    if let count @ 2.. = display.subaddresses.len() {
        caption = format!("{count} x {caption}");
    }
    if !glass.enabled {
        caption += ", off";
    }
    if glass.blink != Blink::Off {
        caption += &format!(", blink {}", glass.blink);
    }
    caption
}

fn wirings(board: &Board) -> Vec<lcd_glass::Glass> {
    let displays = board.displays.iter().zip(board.glasses());
    displays
        .map(|(wired, glass)| wired.wiring(&glass))
        .collect()
}

fn natural_width(wirings: &[lcd_glass::Glass], size: Size) -> usize {
    let lines = wirings.iter().flat_map(|wiring| &wiring.lines);
    MARGIN
        + lines
            .map(|line| shape::cells(line).len())
            .max()
            .unwrap_or(0)
            * size.columns
}

fn pane_width(wirings: &[lcd_glass::Glass], size: Size, limit: usize) -> usize {
    let icons = wirings.iter().flat_map(lcd_glass::Glass::indicators);
    // Two rows of icons, if there is room.
    let icons = icons.map(|icon| icon_width(&icon)).sum::<usize>() * 3 / 5;
    let wanted = natural_width(wirings, size).max(COMFORTABLE_WIDTH);
    wanted.max(icons).min(limit)
}

fn digit_rows(
    wiring: &lcd_glass::Glass,
    size: Size,
    width: usize,
) -> impl Iterator<Item = (Vec<lcd_glass::Digit>, bool)> + '_ {
    let count = (width.saturating_sub(MARGIN) / size.columns).max(1);
    wiring.lines.iter().flat_map(move |line| {
        let fourteen = line.is_fourteen();
        let cells = shape::cells(line);
        Vec::from_iter(cells.chunks(count).map(|row| (row.to_vec(), fourteen)))
    })
}

fn icon_rows(wiring: &lcd_glass::Glass, width: usize) -> Vec<Vec<BarGraph>> {
    let (mut rows, mut row, mut used) = (Vec::new(), Vec::new(), 0);

    for icon in &wiring.indicators() {
        if !row.is_empty() && used + icon_width(icon) >= width {
            rows.push(mem::take(&mut row));
            used = 0;
        }
        used += icon_width(icon);
        row.push(icon.clone());
    }
    rows.extend((!row.is_empty()).then_some(row));
    rows
}

/// An icon's name, in brackets if it is lit, or a bar graph's name and its bars.
fn draw_icon(icon: &BarGraph, is_lit: impl Fn(Element) -> bool) -> (&'static str, String) {
    let name = icon.short_name().replace(char::is_control, "?");
    let bar = |&element: &Element| if is_lit(element) { '█' } else { '·' };

    match icon.elements[..] {
        [element] if is_lit(element) => (LIT_ICON, format!("[{name}]")),
        [_] => (DARK_ICON, format!(" {name} ")),
        _ => {
            let bars = String::from_iter(icon.elements.iter().map(bar));
            (GLASS, format!(" {name} {bars} "))
        }
    }
}

fn icon_width(icon: &BarGraph) -> usize {
    draw_icon(icon, |_| false).1.chars().count()
}
