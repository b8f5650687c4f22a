// SPDX-License-Identifier: GPL-2.0

//! From the pins of the glass to the outputs of the chips.

use crate::grid::Cell;
use crate::meaning::{self, Common};
use crate::options::{self, Options};
use crate::table::{Pin, Table};
use anyhow::{anyhow, bail, ensure, Context, Result};
use lcd_glass::Element;
use std::collections::BTreeMap;

const MAX_BACKPLANES: usize = 4;

pub(crate) struct Wiring<'a> {
    pub(crate) backplanes: usize,
    /// In the order of the table.
    pub(crate) cells: Vec<(Element, &'a Cell)>,
}

/// What a pin of the glass is connected to.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Output {
    Column(usize),
    Backplane(usize),
    Open,
}

impl Output {
    /// An error continues a sentence that begins with the text.
    fn parse(text: &str, options: &Options) -> Result<Self> {
        if meaning::is_nothing(text) {
            return Ok(Self::Open);
        }
        let pattern = regex!(r"(?i)^(?:(\d{1,2}) ?: ?)?(s|seg|bp|)[ _]?(\d{1,6})(?:[.,]0+)?$");
        let found = pattern.captures(text);
        let found = found.filter(|found| found.get(1).is_none() || !found[2].is_empty());
        let found = found.context("is not a chip output such as S12, 1:S12 or BP0")?;
        let number = found[3].parse()?;
        if found[2].eq_ignore_ascii_case("bp") {
            ensure!(number < MAX_BACKPLANES, "is beyond the last backplane, BP3");
            return Ok(Self::Backplane(number));
        }

        let (part, chips) = (options.part, &options.subaddresses);
        let (first, count) = match found.get(1) {
            None => (0, part.columns() * chips.len()),
            Some(chip) => {
                let chip: usize = chip.as_str().parse()?;
                let place = chips.iter().position(|&subaddress| subaddress == chip);
                let place = place.context("is on a chip that is not in --subaddresses")?;
                (place * part.columns(), part.columns())
            }
        };
        ensure!(
            number < count,
            "is beyond the last output, S{}; see --part and --subaddresses",
            count - 1
        );
        Ok(Self::Column(first + number))
    }
}

/// Gives each cell of the table its element.
pub(crate) fn connect<'a>(
    table: &'a Table,
    options: &Options,
    report: &mut Vec<String>,
) -> Result<Wiring<'a>> {
    let mut wires = wires(options)?;
    let mut names = BTreeMap::new();
    let mut columns = BTreeMap::new();
    let mut commons = BTreeMap::new();
    let mut cells = Vec::new();

    for pin in &table.pins {
        let name = pin.name.as_ref().map(|cell| (pin_key(&cell.text), cell));
        let wire = name.as_ref().and_then(|(key, _)| wires.remove(key));
        let (common, anchor) = match (common_of(pin, table)?, pin.cells.first()) {
            (Some((common, cell)), _) => (Some(common), cell),
            (None, Some((_, cell))) => (None, cell),
            (None, None) => {
                // An unused pin or a footnote, unless it is wired as a common.
                let output = pin.output.as_ref().map(|c| Output::parse(&c.text, options));
                if let Some(Output::Backplane(_)) = wire.or(output.and_then(Result::ok)) {
                    let cell = pin.output.as_ref().or(pin.name.as_ref());
                    let cell = cell.expect("the output came from one of them");
                    return Err(cell.error("goes to a backplane, but no cell names its common"));
                }
                continue;
            }
        };
        if let Some((key, cell)) = name {
            if let Some(first) = names.insert(key, cell) {
                return Err(cell.error(format!("is a pin twice; see {}", first.place())));
            }
        }

        let output = match (&pin.output, wire) {
            (Some(cell), Some(_)) => return Err(cell.error("is an output, but --wire has one too")),
            (Some(cell), None) => {
                Some(Output::parse(&cell.text, options).map_err(|cause| cell.error(cause))?)
            }
            (None, wire) => wire,
        };
        let cell = pin.output.as_ref().or(pin.name.as_ref()).unwrap_or(anchor);
        match (common, output) {
            (Some(_), None | Some(Output::Open)) => {}
            (Some(common), Some(Output::Backplane(backplane))) => {
                if *commons.entry(common).or_insert(backplane) != backplane {
                    return Err(cell.error("puts a common on a second backplane"));
                }
            }
            (Some(_), Some(Output::Column(_))) => {
                return Err(cell.error("is the pin of a common, which needs one of BP0 to BP3"));
            }
            (None, Some(Output::Column(column))) => {
                if let Some(first) = columns.insert(column, cell) {
                    return Err(cell.error(format!(
                        "is on the same output as {}; tied segments go in one cell, as 1B+1C",
                        first.place()
                    )));
                }
                cells.extend(pin.cells.iter().map(|(common, c)| (column, *common, c)));
            }
            (None, Some(Output::Backplane(_))) => {
                return Err(cell.error("is the pin of segments, which needs an output such as S0"));
            }
            (None, Some(Output::Open)) => {
                report.push(anchor.warning("is left out, as its pin is not connected"));
            }
            (None, None) => {
                return Err(cell.error("has no chip output; give it under Output or in --wire"));
            }
        }
    }

    for (name, output) in wires {
        let common = Common::named(&name).filter(|common| table.commons.contains_key(common));
        let (Some(common), Output::Backplane(backplane)) = (common, output) else {
            bail!("--wire names pin {name}, which is not in the table");
        };
        let old = commons.insert(common, backplane);
        ensure!(old.is_none(), "--wire names {name}, whose pin is wired too");
    }
    ensure!(!cells.is_empty(), "the table has no segment and no icon");

    let backplanes = backplanes(table, commons, report)?;
    let place = |(column, common, cell)| (Element::new(column, backplanes[&common]), cell);
    Ok(Wiring {
        cells: cells.into_iter().map(place).collect(),
        backplanes: backplanes.values().max().map_or(1, |last| last + 1),
    })
}

/// The common that a pin is, if it is one, and the cell that says so.
fn common_of<'a>(pin: &'a Pin, table: &Table) -> Result<Option<(Common, &'a Cell)>> {
    let in_cells = pin.cells.iter().map(|(heading, cell)| {
        let common = Common::named(&cell.text);
        // A bare COM is the common that heads it.
        (common.map(|c| Common(c.0.or(heading.0))), cell)
    });
    let in_name = pin.name.iter().map(|c| (Common::named(&c.text), c));
    let mut all = in_cells.clone().chain(in_name);
    let Some((common, cell)) = all.find_map(|(common, cell)| Some((common?, cell))) else {
        return Ok(None);
    };

    if !table.commons.contains_key(&common) {
        return Err(cell.error("is a common that the header lacks"));
    }
    match in_cells.clone().find(|(other, _)| *other != Some(common)) {
        Some((_, other)) => Err(other.error(format!("is on the pin of {}", cell.text))),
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

/// A pin's name without the differences that a spreadsheet makes, as in `07` or `7.0`.
fn pin_key(name: &str) -> String {
    match regex!(r"(?i)^(?:pin ?)?0*(\d+)(?:[.,]0+)?$").captures(name) {
        Some(found) => found[1].into(),
        None => name.to_ascii_uppercase(),
    }
}

/// The output of each pin in `--wire`.
fn wires(options: &Options) -> Result<BTreeMap<String, Output>> {
    let mut wires = BTreeMap::new();
    for item in &options.wire {
        let mut add = || {
            let (pins, outputs) = item.split_once('=').context("expected PINS=OUTPUTS")?;
            let (pins, mut outputs) = (expand(pins)?, expand(outputs)?);
            if matches!(&outputs[..], [only] if meaning::is_nothing(only)) {
                outputs.resize(pins.len(), outputs[0].clone());
            }
            ensure!(
                pins.len() == outputs.len(),
                "there are {} pins and {} outputs",
                pins.len(),
                outputs.len()
            );
            for (pin, text) in pins.iter().zip(outputs) {
                let output = Output::parse(&text, options).map_err(|e| anyhow!("{text} {e}"))?;
                let old = wires.insert(pin_key(pin), output);
                ensure!(old.is_none(), "pin {pin} is there twice");
            }
            Ok(())
        };
        add().with_context(|| format!("--wire {item}"))?;
    }
    Ok(wires)
}

/// Spells out a range such as `1-4`, `S7-S0` or `1:S0-S9`.
fn expand(text: &str) -> Result<Vec<String>> {
    let Some(found) = regex!(r"^(.*?)(\d+)-(.*?)(\d+)$").captures(text.trim()) else {
        return Ok(vec![text.trim().into()]);
    };
    let prefix = found[1].to_ascii_uppercase();
    ensure!(
        prefix.ends_with(&found[3].to_ascii_uppercase()),
        "the ends of {text} are of different kinds"
    );
    let numbers = options::range(&found[2], &found[4])?;
    Ok(numbers.iter().map(|n| format!("{prefix}{n}")).collect())
}
