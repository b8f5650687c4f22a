// SPDX-License-Identifier: GPL-2.0

//! A table of pins against commons, free of how the file laid it out.

use crate::cell::Cell;
use crate::words::Common;
use std::collections::BTreeMap;

#[derive(Debug, Default)]
pub(crate) struct Table {
    /// Each with its heading.
    pub(crate) commons: BTreeMap<Common, Cell>,
    /// The headings and the cells beside them, which may name a common's pin or backplane.
    pub(crate) common_labels: Vec<(Common, Cell)>,
    pub(crate) blocks: Vec<Block>,
}

/// Pins that share their headings.
#[derive(Debug, Default)]
pub(crate) struct Block {
    /// The heading of each of a pin's labels, if it has one.
    pub(crate) titles: Vec<Option<Cell>>,
    pub(crate) pins: Vec<Pin>,
}

/// What the table says of one pin of the glass.
#[derive(Debug, Default)]
pub(crate) struct Pin {
    /// The cells that no common heads: the pin's number, its chip output, a remark.
    pub(crate) labels: Vec<Option<Cell>>,
    /// What it lights with each common.
    pub(crate) cells: Vec<(Common, Cell)>,
    /// How many of those cells are empty.
    pub(crate) blanks: usize,
}

impl Table {
    pub(crate) fn pins(&self) -> impl Iterator<Item = &Pin> + Clone {
        self.blocks.iter().flat_map(|block| &block.pins)
    }

    /// The cells under the commons.
    pub(crate) fn cells(&self) -> impl Iterator<Item = &Cell> + Clone {
        self.pins().flat_map(|pin| &pin.cells).map(|(_, cell)| cell)
    }

    pub(crate) fn cells_mut(&mut self) -> impl Iterator<Item = &mut Cell> {
        let pins = self.blocks.iter_mut().flat_map(|block| &mut block.pins);
        pins.flat_map(|pin| &mut pin.cells).map(|(_, cell)| cell)
    }
}
