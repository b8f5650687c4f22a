// SPDX-License-Identifier: GPL-2.0

//! Tells which of a block's labels name the pins, which the chip's outputs, and which the digits.

use super::output::{self, Wires};
use crate::cell::{Cell, Kind};
use crate::table::{Block, Pin};
use crate::words::{self, Title};
use std::cmp::Reverse;

/// Indices into the labels of a pin.
pub(super) struct Roles {
    pub(super) name: Option<usize>,
    pub(super) output: Option<usize>,
    pub(super) digit: Option<usize>,
    /// A heading says that those are the chip's outputs, and not just their looks.
    pub(super) is_output_titled: bool,
}

/// The labels with one index, of the pins that light something.
struct Labels<'a> {
    index: usize,
    title: String,
    role: Option<Title>,
    cells: Vec<&'a Cell>,
}

impl Labels<'_> {
    fn are_mostly(&self, kind: Kind) -> bool {
        let given = self.cells.iter().filter(|cell| cell.kind != Kind::Nothing);
        2 * given.clone().filter(|cell| cell.kind == kind).count() > given.count()
    }

    fn wired(&self, wires: &Wires) -> usize {
        let is_wired = |cell: &&&Cell| !output::keys_in(&cell.text, wires).is_empty();
        self.cells.iter().filter(is_wired).count()
    }

    /// How much the heading and the cells speak of the glass rather than of a chip.
    fn of_the_glass(&self) -> (bool, bool, bool, bool) {
        (
            regex!(r"(?i)lcd|glass|panel|display").is_match(&self.title),
            self.role == Some(Title::Pin),
            self.title.to_lowercase().contains("pin"),
            !self.title.is_empty(),
        )
    }

    fn of_the_chip(&self) -> (bool, bool) {
        (
            regex!(r"(?i)chip|driver|output|pc[aef]8").is_match(&self.title),
            self.cells
                .iter()
                .all(|cell| !cell.text.to_lowercase().contains("seg")),
        )
    }

    /// The first cell whose number differs from that of the other labels.
    fn first_difference<'a>(&'a self, other: &Self) -> Option<&'a Cell> {
        let number =
            |cell: &Cell| words::number(&cell.text).or(words::output(&cell.text).map(|o| o.1));
        let mut pairs = self.cells.iter().zip(&other.cells);
        pairs
            .find(|(one, other)| number(one) != number(other))
            .map(|(&one, _)| one)
    }
}

fn lights_something(pin: &Pin) -> bool {
    let mut kinds = pin.cells.iter().map(|(_, cell)| cell.kind);
    kinds.any(|kind| kind != Kind::Nothing && kind.common().is_none())
}

pub(super) fn of(block: &Block, wires: &Wires, report: &mut Vec<String>) -> Roles {
    let has_lit_pins = block.pins.iter().any(lights_something);
    let labels = |(index, title): (usize, &Option<Cell>)| {
        let title = title
            .as_ref()
            .map_or(String::new(), |cell| cell.text.clone());
        let pins = block
            .pins
            .iter()
            .filter(|pin| !has_lit_pins || lights_something(pin));
        Labels {
            index,
            role: Title::of(&title),
            title,
            cells: pins.filter_map(|pin| pin.labels[index].as_ref()).collect(),
        }
    };
    let all: Vec<_> = block.titles.iter().enumerate().map(labels).collect();
    let titled = |role| all.iter().filter(move |labels| labels.role == Some(role));

    // Of "Chip pin" and "Output", the former has the package's numbers.
    let titled_output = titled(Title::Output).max_by_key(|l| l.are_mostly(Kind::Output));
    let names = all
        .iter()
        .filter(|l| !matches!(l.role, Some(Title::Output | Title::Digit)));
    let mut names: Vec<_> = names
        .map(|l| ((l.wired(wires), l.of_the_glass()), l))
        .collect();
    names.sort_by_key(|&(rank, _)| Reverse(rank));
    let is_wired = names.first().is_some_and(|((wired, _), _)| *wired > 0);
    if let [(one, first), (other, second), ..] = names[..] {
        if let Some(cell) = first
            .first_difference(second)
            .filter(|_| is_wired && one == other)
        {
            report.push(cell.warning(
                "is taken as the pin in --wire, but so could the number beside it be; head the \
                 right ones with Pin",
            ));
        }
    }
    let output = titled_output.or_else(|| (!is_wired).then(|| untitled_output(&all, report))?);
    let is_name = |labels: &&Labels<'_>| {
        let is_only_label = output.is_none() && labels.are_mostly(Kind::Number);
        is_wired || labels.role == Some(Title::Pin) || is_only_label
    };
    let name = names.iter().map(|&(_, labels)| labels).find(is_name);
    Roles {
        name: name.map(|labels| labels.index),
        output: output.map(|labels| labels.index),
        digit: titled(Title::Digit).next().map(|labels| labels.index),
        is_output_titled: titled_output.is_some(),
    }
}

/// The labels that look like outputs: `S0` or `SEG0`, or numbers under `SEG`.
fn untitled_output<'a>(all: &'a [Labels<'a>], report: &mut Vec<String>) -> Option<&'a Labels<'a>> {
    let is_output = |labels: &&Labels<'_>| {
        labels.are_mostly(Kind::Output)
            || (labels.role == Some(Title::Segment) && labels.are_mostly(Kind::Number))
    };
    let mut found: Vec<_> = all.iter().filter(is_output).collect();
    found.sort_by_key(|labels| Reverse((labels.of_the_chip(), labels.are_mostly(Kind::Output))));
    if let [first, second, ..] = found[..] {
        let is_unclear = !first.of_the_chip().0 || second.of_the_chip().0;
        if let Some(cell) = first.first_difference(second).filter(|_| is_unclear) {
            report.push(cell.warning(
                "is taken as the chip's output, but so could the label beside it be; --wire \
                 says which, as in --wire SEG0-SEG9=S0-S9",
            ));
        }
    }
    found.first().copied()
}
