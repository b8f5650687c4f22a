// SPDX-License-Identifier: GPL-2.0

//! From the pins of the glass to the outputs of the chips.

mod output;
mod roles;

use crate::cell::{Cell, Kind};
use crate::options::Options;
use crate::table::{Pin, Table};
use crate::words::{self, Common};
use anyhow::{bail, ensure, Result};
use lcd_glass::Element;
use output::{Output, Wires, MAX_BACKPLANES};
use roles::Roles;
use std::collections::{BTreeMap, BTreeSet};

/// A cell of the table, and the element that lights it.
#[derive(Clone, Copy)]
pub(crate) struct Wired<'a> {
    pub(crate) element: Element,
    pub(crate) cell: &'a Cell,
    /// The digit that a label gives for the cell's pin.
    pub(crate) digit: Option<usize>,
}

pub(crate) struct Wiring<'a> {
    pub(crate) backplanes: usize,
    /// In the order of the table. Of those that say "nothing", only the single dashes are here.
    pub(crate) cells: Vec<Wired<'a>>,
}

/// What is known of the pins so far.
struct Connector<'a, 'b> {
    table: &'a Table,
    options: &'b Options,
    report: &'b mut Vec<String>,
    wires: Wires,
    used_wires: BTreeSet<String>,
    names: BTreeMap<String, &'a Cell>,
    /// Each with the cell that named it.
    columns: BTreeMap<usize, &'a Cell>,
    backplanes: BTreeMap<Common, usize>,
    /// The commons whose outputs are written as the chip's `COM0` or `COM1`, with that number.
    chip_commons: BTreeMap<Common, usize>,
    cells: Vec<(Common, Wired<'a>)>,
}

/// Tells the backplane that `--wire` puts a pin on.
pub(crate) fn backplane_finder(options: &Options) -> Result<impl Fn(&str) -> Option<usize>> {
    let wires = output::wires(options)?;
    Ok(move |pin: &str| match wires.get(&output::pin_key(pin))? {
        Output::Backplane(backplane) => Some(*backplane),
        _ => None,
    })
}

/// Gives each cell of the table its element.
pub(crate) fn connect<'a>(
    table: &'a Table,
    options: &Options,
    report: &mut Vec<String>,
) -> Result<Wiring<'a>> {
    let mut connector = Connector {
        table,
        options,
        report,
        wires: output::wires(options)?,
        used_wires: BTreeSet::new(),
        names: BTreeMap::new(),
        columns: BTreeMap::new(),
        backplanes: BTreeMap::new(),
        chip_commons: BTreeMap::new(),
        cells: Vec::new(),
    };
    let mut is_output_titled = false;
    for block in &table.blocks {
        let roles = roles::of(block, &connector.wires, connector.report);
        is_output_titled |= roles.is_output_titled;
        let mut digit = None;
        for pin in &block.pins {
            let label = roles.digit.and_then(|index| pin.labels[index].as_ref());
            digit = label.map_or(digit, |l| words::words(&l.text).find_map(words::number));
            connector.add_pin(pin, &roles, digit)?;
        }
    }
    if let Some((1, cell)) = connector.columns.first_key_value() {
        let is_chips_name = regex!(r"(?i)\bs\d").is_match(&cell.text);
        if !is_output_titled && !is_chips_name && connector.used_wires.is_empty() {
            connector.report.push(cell.warning(format!(
                "is taken as output S1, though the chip counts from S0; --wire {}=S0 and so on \
                 gives other outputs",
                output::pin_key(&cell.text)
            )));
        }
    }
    connector.finish()
}

impl<'a> Connector<'a, '_> {
    /// The outputs that `--wire` gives to the pins in a label.
    fn take_wires(&mut self, label: &Cell) -> Vec<Output> {
        let keys = output::keys_in(&label.text, &self.wires);
        self.used_wires.extend(keys.clone());
        keys.iter().map(|key| self.wires[key]).collect()
    }

    fn parse(&self, cell: &Cell) -> Result<Output> {
        Output::parse(&cell.text, self.options).map_err(|cause| cell.error(cause))
    }

    fn add_pin(&mut self, pin: &'a Pin, roles: &Roles, digit: Option<usize>) -> Result<()> {
        let label = |index: Option<usize>| pin.labels[index?].as_ref();
        let (name, output) = (label(roles.name), label(roles.output));
        let wires = name.map_or(Vec::new(), |name| self.take_wires(name));
        let content = pin
            .cells
            .iter()
            .find(|(_, cell)| cell.kind != Kind::Nothing);
        let is_on_backplane = matches!(wires[..], [Output::Backplane(_)]);
        let is_common = is_on_backplane
            || pin
                .labels
                .iter()
                .flatten()
                .any(|l| l.kind.common().is_some());
        let common = match ticked_common(pin).filter(|_| is_common) {
            None => common_of(pin, roles, self.table)?,
            ticked => ticked,
        };

        if common.is_some() || content.is_some() {
            if let Some(name) = name.filter(|name| name.kind != Kind::Nothing) {
                let is_repeatable = common.is_some() && name.kind != Kind::Number;
                let first = self.names.insert(output::pin_key(&name.text), name);
                if let Some(first) = first.filter(|_| !is_repeatable) {
                    return Err(name.error(format!("is a pin twice; see {}", first.place())));
                }
            }
            if let (Some(cell), [_, ..]) = (output.filter(|_| roles.is_output_titled), &wires[..]) {
                return Err(cell.error("is an output, but --wire has one too"));
            }
        }
        if let Some((common, cell)) = common {
            return self.add_common_pin(common, pin, (name, output), &wires, cell);
        }

        let Some((_, content)) = content else {
            // An unused pin or a footnote, unless it is wired as a common.
            let titled = output.filter(|_| roles.is_output_titled);
            let parsed = output.and_then(|cell| self.parse(cell).ok());
            match (
                wires.first().copied().or(parsed),
                titled.or(name.filter(|_| !wires.is_empty())),
            ) {
                (Some(Output::Backplane(_)), Some(cell)) => {
                    return Err(cell.error("goes to a backplane, but no cell names its common"))
                }
                (Some(Output::Column(column)), _) => self.add_cells(pin, column, digit),
                _ => {}
            }
            return Ok(());
        };

        let cell = output
            .or(name)
            .or(pin.labels.iter().flatten().next())
            .unwrap_or(content);
        let wire = match (output, &wires[..]) {
            (Some(cell), _) => self.parse(cell)?,
            (None, [wire]) => *wire,
            (None, []) => {
                let pin = output::pin_key(&cell.text);
                return Err(cell.error(format!(
                    "has no chip output; give each pin's under Output, or as in --wire {pin}=S0"
                )));
            }
            (None, _) => return Err(cell.error("is several pins, and --wire names more than one")),
        };
        match wire {
            Output::Column(column) => {
                if let Some(first) = self.columns.insert(column, cell) {
                    return Err(cell.error(format!(
                        "is on the same output as {}; tied segments go in one cell, as 1B+1C",
                        first.place()
                    )));
                }
                self.add_cells(pin, column, digit);
            }
            Output::Backplane(_) => {
                return Err(cell.error("is the pin of segments, which needs an output such as S0"));
            }
            Output::Open => {
                self.report
                    .push(content.warning("is left out, as its pin is not connected"));
            }
        }
        Ok(())
    }

    fn add_cells(&mut self, pin: &'a Pin, column: usize, digit: Option<usize>) {
        for (common, cell) in &pin.cells {
            let is_dash = cell.given.is_none() && words::is_dash(&cell.text);
            if cell.kind != Kind::Nothing || is_dash {
                let element = Element::new(column, 0);
                self.cells.push((
                    *common,
                    Wired {
                        element,
                        cell,
                        digit,
                    },
                ));
            }
        }
    }

    fn add_common_pin(
        &mut self,
        common: Common,
        pin: &Pin,
        (name, output): (Option<&Cell>, Option<&Cell>),
        wires: &[Output],
        cell: &Cell,
    ) -> Result<()> {
        for &wire in wires {
            self.wire_common(common, wire, name.unwrap_or(cell))?;
        }
        let is_backplane = |label: &&Cell| words::backplane(&label.text).is_some();
        let mut others = pin
            .labels
            .iter()
            .flatten()
            .filter(|_| !self.heads_are_backplanes());
        match output
            .or(others.find(is_backplane))
            .filter(|_| wires.is_empty())
        {
            Some(label) if label.kind.common().is_some() && !is_backplane(&label) => {
                let number = label.kind.common().and_then(|common| common.0);
                self.chip_commons
                    .extend(number.map(|number| (common, number)));
                Ok(())
            }
            Some(label) => self.wire_common(common, self.parse(label)?, label),
            None => Ok(()),
        }
    }

    fn heads_are_backplanes(&self) -> bool {
        let mut headings = self.table.commons.values();
        headings.all(|cell| words::backplane(&cell.text).is_some() && !cell.says_com())
    }

    fn wire_common(&mut self, common: Common, output: Output, cell: &Cell) -> Result<()> {
        match output {
            Output::Open => Ok(()),
            Output::Column(_) => {
                Err(cell.error("is the pin of a common, which needs one of BP0 to BP3"))
            }
            Output::Backplane(backplane) => {
                match *self.backplanes.entry(common).or_insert(backplane) == backplane {
                    true => Ok(()),
                    false => Err(cell.error("puts a common on a second backplane")),
                }
            }
        }
    }

    /// Wires the commons whose pins or backplanes are in the header.
    fn wire_headings(&mut self) -> Result<()> {
        for (common, label) in &self.table.common_labels {
            let wires = self.take_wires(label);
            for &wire in &wires {
                self.wire_common(*common, wire, label)?;
            }
            if words::backplane(&label.text).is_some() && !self.heads_are_backplanes() {
                if wires.is_empty() {
                    self.wire_common(*common, self.parse(label)?, label)?;
                }
            } else if label.kind.common().is_some_and(|other| other != *common) {
                self.report.push(label.warning(format!(
                    "is a second name for {}, and is passed over; if it is the chip's, say so as \
                     in --wire COM1=BP3",
                    self.table.commons[common].text
                )));
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Wiring<'a>> {
        self.wire_headings()?;
        for (name, &output) in &self.wires {
            if self.used_wires.contains(name) {
                continue;
            }
            let common = Common::named(name).and_then(|common| in_table(common, self.table));
            let (Some(common), Output::Backplane(backplane)) = (common, output) else {
                let label = self
                    .table
                    .pins()
                    .flat_map(|pin| &pin.labels)
                    .flatten()
                    .next();
                let like = label.map(|cell| format!("; its pins have names like {:?}", cell.text));
                bail!(
                    "--wire names pin {name}, which is not in the table{}",
                    like.unwrap_or_default()
                );
            };
            let old = self.backplanes.insert(common, backplane);
            ensure!(old.is_none(), "--wire names {name}, whose pin is wired too");
        }
        ensure!(
            !self.columns.is_empty(),
            "the table has no segment and no icon"
        );

        let is_renamed = self
            .chip_commons
            .iter()
            .any(|(common, &n)| common.0 != Some(n));
        if self.backplanes.is_empty() && is_renamed {
            let first = usize::from(!self.chip_commons.values().any(|&number| number == 0));
            let pairs = self
                .chip_commons
                .iter()
                .map(|(&common, number)| (common, number - first));
            self.backplanes = pairs
                .filter(|&(_, backplane)| backplane < MAX_BACKPLANES)
                .collect();
        }
        let backplanes = backplanes(self.table, self.backplanes, self.report)?;
        let place = |(common, mut wired): (Common, Wired<'a>)| {
            wired.element.backplane = backplanes[&common];
            wired
        };
        Ok(Wiring {
            cells: self.cells.into_iter().map(place).collect(),
            backplanes: backplanes.values().max().map_or(1, |last| last + 1),
        })
    }
}

/// The header's common that a name means. Static glass has just one, by whatever name.
fn in_table(common: Common, table: &Table) -> Option<Common> {
    match Vec::from_iter(table.commons.keys())[..] {
        [&only] if only.0.is_none() || common.0.is_none() => Some(only),
        _ => table.commons.contains_key(&common).then_some(common),
    }
}

/// The common under which a pin has its only cell, if that is a tick or a short name like `C1`.
fn ticked_common(pin: &Pin) -> Option<(Common, &Cell)> {
    let mut cells = pin
        .cells
        .iter()
        .filter(|(_, cell)| cell.kind != Kind::Nothing);
    let (common, cell) = cells.next().filter(|_| cells.next().is_none())?;
    let is_tick = regex!(r"(?i)^([x*●•✓✔]|c\d)$").is_match(&cell.text);
    (is_tick && cell.given.is_none()).then_some((*common, cell))
}

/// The common that a pin is, if it is one, and the cell that says so.
fn common_of<'a>(pin: &'a Pin, roles: &Roles, table: &Table) -> Result<Option<(Common, &'a Cell)>> {
    let cells = pin
        .cells
        .iter()
        .filter(|(_, cell)| cell.kind != Kind::Nothing);
    // A bare COM is the common that heads it.
    let in_cells =
        cells.map(|(heading, cell)| (cell.kind.common().map(|c| Common(c.0.or(heading.0))), cell));
    let labels = pin.labels.iter().enumerate().filter_map(|(index, label)| {
        let label = label.as_ref()?;
        let is_chips = Some(index) == roles.output && roles.is_output_titled;
        let is_name = Some(index) == roles.name || (label.says_com() && !is_chips);
        is_name.then(|| (label.kind.common(), label))
    });
    let mut all = in_cells.clone().chain(labels);
    let Some((named, cell)) = all.find_map(|(common, cell)| Some((common?, cell))) else {
        return Ok(None);
    };

    let as_icon = |cell: &Cell| format!("if it is an icon, {}", cell.option_by_place("icon"));
    let Some(common) = in_table(named, table) else {
        return Err(cell.error(format!(
            "is a common that the header lacks; {}",
            as_icon(cell)
        )));
    };
    match in_cells.clone().find(|(other, _)| *other != Some(named)) {
        Some((_, other)) => Err(other.error(format!(
            "is on the pin of {}; if that is an icon, {}",
            cell.text,
            cell.option_by_place("icon")
        ))),
        None => Ok(Some((common, cell))),
    }
}

/// The backplane of each common: as wired, or else in order.
fn backplanes(
    table: &Table,
    mut wired: BTreeMap<Common, usize>,
    report: &mut Vec<String>,
) -> Result<BTreeMap<Common, usize>> {
    let in_order = wired.is_empty();
    let from_zero = table.commons.contains_key(&Common(Some(0)));
    let mut pairs = Vec::new();
    let mut taken = [false; MAX_BACKPLANES];

    if let Some(fifth) = table.commons.values().nth(MAX_BACKPLANES) {
        return Err(fifth.error("is a fifth common, but the chips drive four"));
    }
    for (place, (&common, heading)) in table.commons.iter().enumerate() {
        if common.0.is_none() && table.commons.len() > 1 {
            return Err(heading.error("needs a number, as there are other commons"));
        }
        if in_order {
            let expected = place + usize::from(!from_zero);
            if common.0.is_some_and(|number| number != expected) {
                return Err(heading.error(format!("leaves a gap: there is no common {expected}")));
            }
            wired.insert(common, place);
        }
        let unwired = || heading.error("has no backplane, though other commons have");
        let backplane = *wired.get(&common).ok_or_else(unwired)?;
        if std::mem::replace(&mut taken[backplane], true) {
            return Err(heading.error(format!("is on BP{backplane} with another common")));
        }
        pairs.push(format!("{} on BP{backplane}", heading.text));
    }

    let how = if in_order { ", taken in order" } else { "" };
    report.push(format!("commons{how}: {}", pairs.join(", ")));
    Ok(wired)
}
