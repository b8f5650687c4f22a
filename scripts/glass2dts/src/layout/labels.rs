// SPDX-License-Identifier: GPL-2.0

//! Tells which of the labels name the pins, which the chip's outputs, and which the digits.

use super::Reading;
use crate::cell::{Cell, Kind};
use crate::table::Pin;
use crate::wiring::{wire_option, Wires};
use crate::words::{self, Title};
use std::cmp::Reverse;

/// The labels at one place, of the pins that light something.
struct Labels {
    index: usize,
    title: String,
    role: Option<Title>,
    cells: Vec<Cell>,
}

impl Labels {
    fn are_mostly(&self, kind: Kind) -> bool {
        let given = self.cells.iter().filter(|cell| cell.kind != Kind::Nothing);
        2 * given.clone().filter(|cell| cell.kind == kind).count() > given.count()
    }

    fn of_the_glass(&self) -> bool {
        regex!("lcd|glass|panel|display").is_match(&self.title)
    }

    /// How much speaks for these as the pins. First comes how many of them are in `--wire`.
    fn as_names(&self, wires: &Wires) -> (usize, [bool; 4]) {
        let wired = self.cells.iter().filter(|c| !wires.named(c).is_empty());
        let (is_pin, says_pin) = (self.role == Some(Title::Pin), self.title.contains("pin"));
        let by_title = [
            self.of_the_glass(),
            is_pin,
            says_pin,
            !self.title.is_empty(),
        ];
        (wired.count(), by_title)
    }

    /// Likewise as the outputs, if they may be that: first by the title, and then by their looks.
    fn as_outputs(&self) -> Option<([bool; 3], [bool; 2])> {
        let chip = regex!(r"chip|driver|output|mcu|cpu|control|\b[iu]c\b|(pc[aef]|ht|bu|vk|bl)\d");
        let is_titled = self.role == Some(Title::Output);
        let look_so = self.are_mostly(Kind::Output);
        let are_numbers = self.role == Some(Title::Segment) && self.are_mostly(Kind::Number);
        let by_title = [
            is_titled,
            chip.is_match(&self.title),
            is_titled || !self.of_the_glass(),
        ];
        let say_s = is_titled || !self.cells.iter().any(|cell| words::says_seg(&cell.text));
        (is_titled || look_so || are_numbers).then_some((by_title, [say_s, look_so]))
    }

    /// The first cell whose number differs from that of the other labels.
    fn first_difference(&self, other: &Self) -> Option<&Cell> {
        let mut pairs = self.cells.iter().zip(&other.cells);
        Some(pairs.find(|(one, other)| one.pin() != other.pin())?.0)
    }
}

/// Adds pins that have all their labels in `others` so far, under these titles.
pub(super) fn add_pins(mut pins: Vec<Pin>, titles: &[Option<&Cell>], reading: &mut Reading) {
    let is_lit = |pin: &Pin| pin.content().any(|(_, cell)| !cell.kind.is_common());
    let has_lit = pins.iter().any(is_lit);
    let labels = |(index, title): (usize, &Option<&Cell>)| {
        let title = title.map_or(String::new(), |cell| cell.text.to_lowercase());
        let lit = pins.iter().filter(|pin| !has_lit || is_lit(pin));
        let cells = lit.filter_map(|pin| pin.others[index].clone()).collect();
        let role = Title::of(&title);
        (role != Some(Title::Remarks)).then_some(Labels {
            index,
            title,
            role,
            cells,
        })
    };
    let all = Vec::from_iter(titles.iter().enumerate().filter_map(labels));
    let is_titled = |labels: &Labels, role| labels.role == Some(role);

    let mut names = Vec::from_iter(all.iter().map(|l| (l.as_names(&reading.wires), l)));
    names.retain(|(_, l)| !is_titled(l, Title::Output) && !is_titled(l, Title::Digit));
    names.sort_by_key(|&(rank, _)| Reverse(rank));
    let is_wired = names.first().is_some_and(|((wired, _), _)| *wired > 0);
    if let [(one, first), (other, second), ..] = names[..] {
        let cell = first.first_difference(second);
        if let Some(cell) = cell.filter(|_| is_wired && one == other) {
            let cause = "is taken as the pin in --wire, but so could the number beside it be";
            reading.warn(cell, format!("{cause}; head the right ones with Pin"));
        }
    }

    let mut outputs = Vec::from_iter(all.iter().filter_map(|l| Some((l.as_outputs()?, l))));
    outputs.retain(|(_, labels)| !is_wired || is_titled(labels, Title::Output));
    outputs.sort_by_key(|&(rank, _)| Reverse(rank));
    if let [((one, _), first), ((other, _), second), ..] = outputs[..] {
        let cell = first.first_difference(second);
        if let Some(cell) = cell.filter(|_| one == other && !one[0]) {
            let names = &names[0].1.cells;
            let option = |labels: &Labels| {
                let numbers = Vec::from_iter(labels.cells.iter().filter_map(Cell::pin));
                (numbers.len() == names.len()).then(|| wire_option(names.iter().zip(numbers)))?
            };
            let options = option(first).zip(option(second));
            let advice = options.map_or("--grid".into(), |(one, other)| one + " or " + &other);
            let cause = "is taken as the chip's output, but so could the label beside it be";
            reading.warn(cell, format!("{cause}; say which with {advice}"));
        }
    }

    let output = outputs.first().map(|&(_, labels)| labels);
    let names = names.iter().map(|&(_, labels)| labels);
    let mut titled = names
        .clone()
        .filter(|l| is_wired || is_titled(l, Title::Pin));
    let others = names.clone().filter(|l| l.are_mostly(Kind::Number));
    let name = (titled.next()).or(others.chain(names).find(|_| output.is_none()));
    let digits = all.iter().find(|labels| is_titled(labels, Title::Digit));
    reading.table.has_output_title |= output.is_some_and(|l| is_titled(l, Title::Output));
    let mut digit = None;
    for pin in &mut pins {
        let label = |labels: Option<&Labels>| pin.others[labels?.index].clone();
        digit = label(digits).map_or(digit, |l| words::words(&l.text).find_map(words::number));
        (pin.name, pin.output, pin.digit) = (label(name), label(output), digit);
        let is_seg = output.is_some_and(|labels| is_titled(labels, Title::Segment));
        if let Some(cell) = (pin.output.as_mut()).filter(|c| is_seg && c.kind == Kind::Number) {
            cell.text = format!("SEG{}", cell.pin().unwrap_or(0));
        }
        let mut indices = 0..;
        let roles = [name, output, digits].map(|labels| labels.map(|labels| labels.index));
        pin.others.retain(|_| !roles.contains(&indices.next()));
    }
    reading.table.pins.extend(pins);
}
