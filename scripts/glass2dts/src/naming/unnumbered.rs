// SPDX-License-Identifier: GPL-2.0

//! Sorts the cells that have no digit's number: words, and dashes.

use super::meaning;
use super::parts::{Parts, Trust};
use crate::cell::{Cell, Kind};
use crate::table::Table;
use crate::wiring::Wired;
use lcd_glass::Segment;
use regex_lite::Regex;

/// A table with more dashes than this writes them for nothing.
const FEW_DASHES: usize = 3;

/// Whether a text is nothing if it is in several cells, and an icon if in one.
pub(super) fn is_filler(text: &str) -> bool {
    regex!(r"(?i)^([×0·*]|\.\.+|x+|empty|blank|nothing)$").is_match(text)
}

pub(super) fn filler_warning(cell: &Cell) -> String {
    cell.warning(format!(
        "is taken as an empty cell wherever it is; say so with {}, or else {}",
        cell.option("NC"),
        cell.option("icon")
    ))
}

/// Adds an icon, with a warning if its name hints at part of a number.
pub(super) fn add_word<'a>(wired: Wired<'a>, parts: &mut Parts<'a>, report: &mut Vec<String>) {
    let cell = wired.cell;
    if cell.given.is_none() {
        if let Some(mark) = meaning::mark_in(&cell.text) {
            return parts.add_mark(mark, None, Trust::Doubtful, wired);
        }
        report.extend(hint(cell).map(|hint| {
            let option = cell.option("icon");
            cell.warning(format!(
                "is taken as an icon ({option} says so); if it is {hint}"
            ))
        }));
    }
    parts.add_icon(wired);
}

/// What else than an icon a word may be, and the option for that.
fn hint(cell: &Cell) -> Option<String> {
    let sign = regex!(
        r"(?i)minus|neg(\b|_|ative)|\bsign\b|^(pol|y|dash|±)$|^[+±]?/?[-−]|vorzeichen|负号|минус"
    );
    let half = regex!(r"(?i)half|leading|thousand|^(k|one|1000|1xxx|1/2|½|ab\d?|-?1\b.*)$");
    let bar = regex!(r"(?i)^([a-g]|g[12])$|\bdig(it)?(\b|\d|_)");
    let numbered_bar =
        regex!(r"(?i)(^|[^a-z\d])(\d{1,2}[ ._-]?[a-g]|[a-g][ ._-]?\d{1,2})([^a-z\d]|$)");
    let point = regex!(r"(?i)^(dec|d?pt|pnt|dots|[·•●])[ _-]?\d?$");
    let colon = regex!(r"(?i)^\d?(cl|co?ln|kolon|doppelp\.?)[ _-]?\d?$");

    // "K (1)" hints at whatever "K" does.
    let without_remark = regex!(r" ?[(\[].*[)\]]$").replace(&cell.text, "");
    let hints = |pattern: &Regex| pattern.is_match(&cell.text) || pattern.is_match(&without_remark);

    if hints(point) {
        Some(format!("a point, {} or the like", cell.option("1DP")))
    } else if hints(colon) {
        Some(format!("a colon, {} or the like", cell.option("2COL")))
    } else if hints(sign) {
        Some(format!("a minus sign, {}", cell.option("minus")))
    } else if hints(half) {
        Some(format!("a half digit, {}", cell.option("half")))
    } else {
        (bar.is_match(&cell.text) || numbered_bar.is_match(&cell.text))
            .then(|| format!("part of a digit, {} or the like", cell.option("1A")))
    }
}

/// A dash is nothing where the table writes dashes for nothing. A rare one may be a minus.
pub(super) fn add_dashes<'a>(
    dashes: &[Wired<'a>],
    table: &Table,
    parts: &mut Parts<'a>,
    report: &mut Vec<String>,
) {
    let is_empty = |cell: &&Cell| cell.kind == Kind::Nothing && cell.given.is_none();
    let empty = Vec::from_iter(table.cells().filter(is_empty));
    let blanks: usize = table.pins().map(|pin| pin.blanks).sum();

    for &wired in dashes {
        let cell = wired.cell;
        let alike = empty.iter().filter(|other| other.text == cell.text);
        let alike = alike.take(FEW_DASHES + 1).count();
        let unlike = empty.len() - alike + blanks;
        if alike == 1 && unlike > 0 && is_where_a_sign_would_be(wired, parts) {
            parts.add_mark(Segment::Minus, None, Trust::Number, wired);
        } else if alike == 1 || (alike <= FEW_DASHES && unlike >= alike) {
            report.push(cell.warning(format!(
                "is taken as an empty cell ({} says so); if it is a minus sign, {}",
                cell.option("NC"),
                cell.option("minus")
            )));
        }
    }
}

/// Whether a cell has its pin to itself, or shares it with a half digit.
fn is_where_a_sign_would_be(dash: Wired<'_>, parts: &Parts<'_>) -> bool {
    let is_on_pin = |other: &Wired<'_>| other.element.column == dash.element.column;
    let bars = parts.digits.values().flatten().map(|entry| entry.wired);
    let marks = parts.marks.iter().map(|mark| mark.entry.wired);
    let icons = parts.icons.iter().map(|&(_, wired)| wired);
    let halves = parts.digits.values().filter(|bars| bars.len() == 2);
    let halves = halves.map(|bars| bars[0].wired).chain(parts.half);

    halves.into_iter().any(|half| is_on_pin(&half))
        || !bars
            .chain(marks)
            .chain(icons)
            .any(|other| is_on_pin(&other))
}
