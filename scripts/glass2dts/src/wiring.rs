// SPDX-License-Identifier: GPL-2.0

//! From the pins of the glass to the outputs of the chips.

mod backplanes;
mod output;

pub(crate) use output::{wire_option, Output, Wires};

use crate::cell::{Cell, Kind};
use crate::grid::UNKNOWN_OUTPUT;
use crate::options::Options;
use crate::table::{Pin, Table};
use crate::words;
use anyhow::{ensure, Result};
use lcd_glass::{Element, SharedPin};
use std::collections::BTreeMap;

/// A cell of the table, and the element that lights it.
#[derive(Clone, Copy)]
pub(crate) struct Wired<'a> {
    pub(crate) element: Element,
    pub(crate) cell: &'a Cell,
    /// The digit that a label gives for the cell's pin.
    pub(crate) digit: Option<usize>,
    /// Another cell may name the same segment, as if this one ends in `*`.
    pub(crate) is_piece: bool,
}

/// A pin of segments, the cell that gives its output, and that output.
type Line<'a> = (&'a Pin, &'a Cell, Output);

/// Gives the number of backplanes, and the cells in the order of the table. Of those that say
/// "nothing", only the single dashes are among them.
pub(crate) fn connect<'a>(
    table: &'a Table,
    wires: &Wires,
    options: &Options,
    report: &mut Vec<String>,
) -> Result<(usize, Vec<Wired<'a>>)> {
    let (backplanes, pins) = backplanes::connect(table, wires, options, report)?;
    let (part, needed) = (options.part, backplanes.values().max().map_or(1, |n| n + 1));
    let modes = part.backplanes();
    let mode = modes[modes.partition_point(|&mode| mode < needed)];
    if mode != needed {
        report.push(format!("mode: 1:{mode}, as the {part} has no 1:{needed}"));
    }

    let lines = outputs(&pins, wires, options, report)?;
    let lit = Vec::from_iter(lines.iter().filter(|line| line.0.content().count() > 0));
    ensure!(!lit.is_empty(), "the table has no segment and no icon");
    let lowest = lit.iter().min_by_key(|line| line.2.number()).copied();
    let mut first = part.first_output(mode);
    let count = output::widths(options).iter().sum::<usize>() - first;
    report.extend(
        (first > 0).then(|| format!("outputs: in 1:{mode}, S0 is the chip's pin SEG{first}")),
    );
    match lowest {
        Some(&(_, cell, Output::Seg(number))) if number < first => {
            report.push(cell.warning(format!("is taken as S{number}, as that pin is a common")));
            first = 0;
        }
        Some((_, cell, Output::Seg(1))) if !table.has_output_title && wires.is_empty() => {
            let pins = lit.iter().map(|(_, cell, to)| (*cell, to.number() - 1));
            let advice = wire_option(pins).unwrap_or("--grid".into());
            let cause = "is taken as output S1, though the chip counts from S0; change that with";
            report.push(cell.warning(format!("{cause} {advice}")));
        }
        _ => {}
    }

    let (mut cells, mut taken) = (Vec::new(), BTreeMap::new());
    let has_vlcd = (options.shared_pin()).is_some_and(|pin| pin != SharedPin::Segment);
    for (pin, label, output) in lines {
        let shift = first * usize::from(matches!(output, Output::Seg(_)));
        let column = output.number().saturating_sub(shift);
        let is_usable = output.number() >= shift && column + usize::from(has_vlcd) < count;
        if pin.content().count() > 0 {
            let last = count - 1;
            refuse_if!(column > last, label, "is beyond the last output, S{last}");
            let cause = "is on the pin that is shared with VLCD; if only the glass is on that pin";
            refuse_if!(!is_usable, label, "{cause}, give --shared-pin segment");
            if let Some(place) = taken.insert(column, label).map(Cell::place) {
                let advice = "tied segments go in one cell, as 1B+1C";
                refuse!(label, "is on the same output as {place}; {advice}");
            }
        }
        for (common, cell) in pin.cells.iter().filter(|_| is_usable) {
            let (element, digit) = (Element::new(column, backplanes[common]), pin.digit);
            if cell.kind != Kind::Nothing || (cell.given.is_none() && words::is_dash(&cell.text)) {
                cells.push(Wired {
                    element,
                    cell,
                    digit,
                    is_piece: false,
                });
            }
        }
    }
    Ok((mode, cells))
}

/// The output of each pin that has one, from the table or from `--wire`.
fn outputs<'a>(
    pins: &[&'a Pin],
    wires: &Wires,
    options: &Options,
    report: &mut Vec<String>,
) -> Result<Vec<Line<'a>>> {
    let (mut lines, mut unwired, mut names) = (Vec::new(), Vec::new(), BTreeMap::new());
    for &pin in pins {
        let written = pin.output.as_ref().filter(|c| c.text != UNKNOWN_OUTPUT);
        let content = pin.content().next().map(|(_, cell)| cell);
        let label = written.or(pin.name.as_ref()).or(pin.output.as_ref());
        let Some(label) = label.or(content) else {
            continue;
        };
        let name = pin.name.as_ref().filter(|name| !name.is_filler());
        if let Some(name) = name.filter(|_| content.is_some()) {
            if let Some(first) = names.insert(output::pin_key(&name.text), name) {
                refuse!(name, "is a pin twice; see {}", first.place());
            }
        }
        let parsed = written.map(|cell| Output::parse(&cell.text, options));
        let output = match (parsed, &wires.of(pin)[..]) {
            (Some(Ok(output)), []) => output,
            (Some(Ok(output)), &[(_, wire)]) if output == wire => output,
            (None, &[(_, wire)]) => wire,
            // An unused pin, or a footnote.
            _ if content.is_none() => continue,
            (Some(Err(cause)), []) => refuse!(label, "{cause}"),
            (Some(_), _) => refuse!(label, "is an output, but --wire has one too"),
            (None, [_, ..]) => refuse!(label, "is several pins, and more than one is in --wire"),
            (None, []) => {
                refuse_if!(pin.name.is_none(), label, "has no chip output, such as S0");
                unwired.push((pin, label));
                continue;
            }
        };
        match (output, content) {
            (Output::Backplane(_), None) => {
                refuse!(label, "goes to a backplane, but no cell names its common")
            }
            (Output::Backplane(_), _) => refuse!(
                label,
                "is the pin of segments, which needs an output such as S0"
            ),
            (Output::Open, _) => report
                .extend(content.map(|c| c.warning("is left out, as its pin is not connected"))),
            _ => lines.push((pin, label, output)),
        }
    }

    let mut labels = Vec::from_iter(unwired.iter().map(|(_, label)| *label));
    labels.sort_by_key(|label| label.pin());
    let Some(&first) = labels.first() else {
        return Ok(lines);
    };
    // Pins count from 1, so numbers that include 0 are outputs.
    if first.pin() != Some(0) || !lines.is_empty() {
        let all = 0..output::widths(options).iter().sum();
        let free = all.filter(|&column| lines.iter().all(|line| line.2.number() != column));
        let pins = Vec::from_iter(labels.iter().copied().zip(free));
        let wire = wire_option(pins.iter().copied()).filter(|_| pins.len() == labels.len());
        let advice = wire.map(|wire| format!(", or if they are in order, add {wire}"));
        let cause = "has no chip output; give each pin's under Output";
        refuse!(first, "{cause}{}", advice.unwrap_or_default());
    }
    let wire = wire_option(labels.iter().filter_map(|&cell| Some((cell, cell.pin()?))));
    let cause = "and the numbers like it are taken as the chip's outputs; say so with";
    report.push(first.warning(format!("{cause} {}", wire.unwrap_or("--grid".into()))));
    for (pin, label) in unwired {
        let output = Output::parse(&label.text, options).map_err(|cause| label.error(cause))?;
        lines.push((pin, label, output));
    }
    Ok(lines)
}
