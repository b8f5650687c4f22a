// SPDX-License-Identifier: GPL-2.0

//! A table of pins against commons, free of how the file laid it out. `--grid` writes it as it is.

use crate::cell::{Cell, Kind};
use crate::words::Common;
use std::collections::BTreeMap;

#[derive(Debug, Default)]
pub(crate) struct Table {
    /// Each with its heading.
    pub(crate) commons: BTreeMap<Common, Cell>,
    pub(crate) pins: Vec<Pin>,
    /// A heading says which labels are the chip's outputs, and not just their looks.
    pub(crate) has_output_title: bool,
}

/// What the table says of one pin of the glass.
#[derive(Debug, Default)]
pub(crate) struct Pin {
    pub(crate) name: Option<Cell>,
    pub(crate) output: Option<Cell>,
    /// The digit that its segments belong to, if they do not say.
    pub(crate) digit: Option<usize>,
    /// The labels that play no part, such as a processor's port.
    pub(crate) others: Vec<Option<Cell>>,
    /// What it lights with each common.
    pub(crate) cells: Vec<(Common, Cell)>,
    /// How many of those cells are empty.
    pub(crate) blanks: usize,
}

impl Table {
    /// The cells under the commons.
    pub(crate) fn cells(&self) -> impl Iterator<Item = &Cell> + Clone {
        let cells = self.pins.iter().flat_map(|pin| &pin.cells);
        cells.map(|(_, cell)| cell)
    }

    /// The header's common that a name means. Static glass has just one, by whatever name.
    pub(crate) fn common(&self, named: Common) -> Option<Common> {
        match Vec::from_iter(self.commons.keys())[..] {
            [&only] if only.0.is_none() || named.0.is_none() => Some(only),
            _ => self.commons.contains_key(&named).then_some(named),
        }
    }
}

impl Pin {
    pub(crate) fn content(&self) -> impl Iterator<Item = &(Common, Cell)> {
        self.cells.iter().filter(|c| c.1.kind != Kind::Nothing)
    }

    /// The common that the pin is, and the cell that says so. A bare `COM` is the common that heads
    /// it. So is a tick or a short name like `C1`, if a label or `--wire` makes the pin a common.
    pub(crate) fn common(&self, is_on_backplane: bool) -> Option<(Common, &Cell)> {
        let labels = || [&self.name].into_iter().chain(&self.others).flatten();
        let has_label = labels().chain(&self.output).any(|l| l.kind.is_common());
        if let [(common, cell)] = Vec::from_iter(self.content())[..] {
            let is_tick = regex!(r"(?i)^([x*●•✓✔]|c\d)$").is_match(&cell.text);
            if is_tick && cell.given.is_none() && (is_on_backplane || has_label) {
                return Some((*common, cell));
            }
        }
        let cells = self.content().map(|(heading, cell)| (heading.0, cell));
        let labels = labels().filter(|label| label.says_com() || self.others.is_empty());
        let mut all = cells.chain(labels.map(|label| (None, label)));
        all.find_map(|(heading, cell)| Some((Common(cell.kind.common()?.0.or(heading)), cell)))
    }
}
