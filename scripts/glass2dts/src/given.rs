// SPDX-License-Identifier: GPL-2.0

//! Marks the cells whose meaning `--cell`, `--icons` or `--bar` gives.

use crate::cell::{Cell, Kind};
use crate::options::Options;
use crate::table::Table;
use crate::words;
use anyhow::{ensure, Result};
use regex_lite::Regex;

/// Of several options for one cell, `--cell` wins, and the last of those.
pub(crate) fn apply(table: &mut Table, options: &Options) -> Result<()> {
    for pattern in &options.icons {
        let glob = regex_lite::escape(pattern.trim()).replace(r"\*", ".*");
        let glob = Regex::new(&format!("(?i)^{}$", glob.replace(r"\?", ".")))?;
        let matches = |cell: &Cell| {
            let is_content = cell.kind != Kind::Nothing && cell.kind.common().is_none();
            is_content && glob.is_match(&cell.text)
        };
        let is_found = give(table, matches, "icon");
        ensure!(is_found, "--icons {pattern} matches no cell");
    }
    for name in options.bars.iter().flat_map(|bar| &bar.1) {
        // A name that is in no cell may be one that --cell gives.
        give_by_text(table, name, "icon");
    }
    for (which, meaning) in &options.cells {
        let is_at = |cell: &Cell| cell.address().eq_ignore_ascii_case(which);
        ensure!(
            give(table, is_at, meaning) || give_by_text(table, which, meaning),
            "--cell names {which}, which is no cell under a common"
        );
    }
    Ok(())
}

/// Letter case counts only where the table needs it to, as for `m` and `M`.
fn give_by_text(table: &mut Table, text: &str, meaning: &str) -> bool {
    give(table, |cell| cell.text == text, meaning)
        || give(table, |cell| cell.text.eq_ignore_ascii_case(text), meaning)
}

/// Says whether any cell was chosen.
fn give(table: &mut Table, is_chosen: impl Fn(&Cell) -> bool, meaning: &str) -> bool {
    let mut found = false;
    let cells = table.pins.iter_mut().flat_map(|pin| &mut pin.cells);
    for (_, cell) in cells.filter(|(_, cell)| is_chosen(cell)) {
        cell.kind = match words::is_nothing(meaning) {
            true => Kind::Nothing,
            false => Kind::Word,
        };
        cell.given = Some(meaning.into());
        found = true;
    }
    found
}
