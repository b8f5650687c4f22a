// SPDX-License-Identifier: GPL-2.0

//! Puts each common on a backplane.

use super::output::{most_backplanes, Output, Wires};
use crate::cell::Cell;
use crate::options::Options;
use crate::table::{Pin, Table};
use crate::words::{self, Common};
use anyhow::{bail, ensure, Result};
use lcd_glass::{CommandSet, Part};
use std::collections::{BTreeMap, BTreeSet};

type Backplanes = BTreeMap<Common, usize>;

/// Gives the backplane of each common, as wired or else in order, and the pins that are no commons.
pub(super) fn connect<'a>(
    table: &'a Table,
    wires: &Wires,
    options: &Options,
    report: &mut Vec<String>,
) -> Result<(Backplanes, Vec<&'a Pin>)> {
    let (part, most) = (options.part, most_backplanes(options.part));
    if let Some(cell) = table.commons.values().nth(most) {
        refuse_if!(most > 4, cell, "is a ninth common; no part drives it");
        let parts = CommandSet::ALL.into_iter().flat_map(CommandSet::parts);
        let parts = parts.filter(|&part| most_backplanes(part) > most);
        let parts = Vec::from_iter(parts.map(Part::name)).join(", ");
        let cause = format!("is a fifth common, but the {part} drives 4");
        refuse!(cell, "{cause}; these drive 8: {parts}");
    }
    let (mut wired, pins) = read_pins(table, wires, options)?;
    let in_order = wired.is_empty();
    let first = usize::from(!table.commons.contains_key(&Common(Some(0))));
    let (mut pairs, mut taken) = (Vec::new(), BTreeSet::new());
    for (place, (&common, heading)) in table.commons.iter().enumerate() {
        let is_bare = common.0.is_none() && table.commons.len() > 1;
        refuse_if!(is_bare, heading, "needs a number, as the others have");
        if in_order {
            let next = first + place;
            let has_gap = common.0.is_some_and(|number| number != next);
            refuse_if!(has_gap, heading, "leaves a gap: there is no common {next}");
            refuse_if!(
                has_gap,
                heading,
                "leaves a gap: there is no common {}",
                first + place
            );
            wired.insert(common, place);
        }
        let Some(&backplane) = wired.get(&common) else {
            refuse!(heading, "has no backplane, though other commons have");
        };
        if !taken.insert(backplane) {
            refuse!(heading, "is on BP{backplane} with another common");
        }
        pairs.push(format!("{} on BP{backplane}", heading.text));
    }
    let how = if in_order { ", taken in order" } else { "" };
    report.push(format!("commons{how}: {}", pairs.join(", ")));
    Ok((wired, pins))
}

/// The backplanes that the pins of the commons and `--wire` give, and the other pins.
fn read_pins<'a>(
    table: &'a Table,
    wires: &Wires,
    options: &Options,
) -> Result<(Backplanes, Vec<&'a Pin>)> {
    let (mut wired, mut others, mut unused) = (Backplanes::new(), Vec::new(), wires.0.clone());
    // The outputs that are written as the chip's COM0 or COM1.
    let mut chip_commons = Backplanes::new();
    for pin in &table.pins {
        let (keys, mut outputs): (Vec<_>, Vec<_>) = wires.of(pin).into_iter().unzip();
        keys.iter().for_each(|key| _ = unused.remove(key));
        let Some((named, cell)) = pin.common(matches!(outputs[..], [Output::Backplane(_)])) else {
            others.push(pin);
            continue;
        };
        let icon = format!("if that is an icon, {}", cell.option_by_place("icon"));
        let Some(common) = table.common(named) else {
            refuse!(cell, "is a common that the header lacks; {icon}");
        };
        for (heading, other) in pin.content().filter(|(_, c)| !std::ptr::eq(c, cell)) {
            let (own, name) = (other.kind.common(), &cell.text);
            let is_same = own.is_some_and(|own| own.0.or(heading.0) == named.0);
            refuse_if!(!is_same, other, "is on the pin of {name}; {icon}");
        }

        let written = pin.output.as_ref().filter(|_| outputs.is_empty());
        let label = written.or(pin.name.as_ref()).unwrap_or(cell);
        if written.is_some() && label.kind.is_common() && words::backplane(&label.text).is_none() {
            chip_commons.extend(label.kind.numbered_common().map(|number| (common, number)));
        } else if written.is_some() {
            outputs.push(Output::parse(&label.text, options).map_err(|cause| label.error(cause))?);
        }
        for output in outputs.into_iter().filter(|&output| output != Output::Open) {
            let Output::Backplane(backplane) = output else {
                let last = most_backplanes(options.part) - 1;
                let cause = "is the pin of a common, which needs one of";
                refuse!(label, "{cause} BP0 to BP{last}");
            };
            let is_second = *wired.entry(common).or_insert(backplane) != backplane;
            refuse_if!(is_second, label, "puts a common on a second backplane");
        }
    }

    for (name, output) in unused {
        let common = Common::named(&name).and_then(|common| table.common(common));
        let (Some(common), Output::Backplane(backplane)) = (common, output) else {
            let mut labels = table.pins.iter().flat_map(|pin| [&pin.name, &pin.output]);
            let label = labels.find_map(Option::as_ref).map(Cell::quoted);
            let like = label.map_or(String::new(), |l| format!("; its pins have names like {l}"));
            bail!("--wire names pin {name}, which is not in the table{like}");
        };
        let is_same = *wired.entry(common).or_insert(backplane) == backplane;
        ensure!(is_same, "--wire names {name}, whose pin is wired too");
    }
    if wired.is_empty() && chip_commons.iter().any(|(common, &n)| common.0 != Some(n)) {
        let first = usize::from(!chip_commons.values().any(|&number| number == 0));
        wired.extend(chip_commons.iter().map(|(&common, n)| (common, n - first)));
        wired.retain(|_, backplane| *backplane < most_backplanes(options.part));
    }
    Ok((wired, others))
}
