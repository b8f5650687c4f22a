// SPDX-License-Identifier: GPL-2.0

//! From sorted cells to lines of digits, icons and bar graphs.

mod lines;
mod marks;
mod placer;
mod points;

use crate::naming::Parts;
use crate::options::Options;
use crate::wiring::Wired;
use anyhow::{ensure, Context, Result};
use lcd_glass::{BarGraph, Glass, Icon};
use placer::Placer;
use std::collections::{BTreeMap, BTreeSet};

/// The kernel's `LED_MAX_NAME_SIZE`, less the NUL.
const MAX_LED_NAME: usize = 63;

pub(crate) fn assemble(
    mut parts: Parts<'_>,
    options: &Options,
    report: &mut Vec<String>,
) -> Result<Glass> {
    let mut places = lines::arrange(&mut parts, options, report)?;
    marks::place(Placer::new(&mut places, &mut parts, report), options)?;

    let mut glass = Glass::default();
    let mut summary = Vec::new();
    for (index, places) in places.iter().enumerate() {
        let line = lines::finish(places, report)?;
        let kind = match line.is_fourteen() {
            true => "14-segment, with the kernel's letters unless in --letters",
            false => "7-segment",
        };
        let numbers = Vec::from_iter(places.iter().map(lines::Place::name)).join(" ");
        let pattern = line.pattern();
        summary.push(format!(
            "line {index}: {pattern}  (digits {numbers} from the left, {kind})"
        ));
        glass.lines.push(line);
    }
    if glass.lines.is_empty() && parts.icons.len() >= 7 {
        let (_, first) = parts.icons[0];
        if first.cell.given.is_none() {
            report.push(first.cell.warning(format!(
                "and all other cells are icons, as none is named like a segment; give each \
                 segment its meaning, as with {}, or say --icons '*'",
                first.cell.option("1A")
            )));
        }
    }

    glass.icons = icons(parts.icons, options, report)?;
    for (name, members) in &options.bars {
        let bar = bar_graph(name, members, &glass, options);
        glass
            .bar_graphs
            .push(bar.with_context(|| format!("--bar {name}"))?);
    }

    report.extend(summary);
    if !glass.icons.is_empty() {
        let names: Vec<_> = glass.icons.iter().map(Icon::short_name).collect();
        report.push(format!("icons: {}", names.join(" ")));
    }
    for bar in &glass.bar_graphs {
        report.push(format!(
            "bar graph: {}, 0 to {}",
            bar.short_name(),
            bar.elements.len()
        ));
    }
    Ok(glass)
}

fn icons(
    mut cells: Vec<(String, Wired<'_>)>,
    options: &Options,
    report: &mut Vec<String>,
) -> Result<Vec<Icon>> {
    cells.sort_by_key(|(_, wired)| wired.element);
    let written: BTreeSet<_> = cells
        .iter()
        .map(|(name, _)| options.led_name(name))
        .collect();
    let mut repeats = BTreeMap::new();
    let mut icons = Vec::new();

    for (name, Wired { element, cell, .. }) in cells {
        let mut name = options.led_name(&name);
        let count = repeats
            .entry(name.clone())
            .and_modify(|n| *n += 1)
            .or_insert(1);
        if *count > 1 {
            while written.contains(&format!("{name}_{count}")) {
                *count += 1;
            }
            name = format!("{name}_{count}");
            let option = cell.option_by_place("icon:NAME");
            report.push(cell.warning(format!(
                "is an icon twice, so this one is {name}; {option} names it"
            )));
        }
        if name.len() > MAX_LED_NAME {
            return Err(cell.error(format!(
                "makes an LED name of more than {MAX_LED_NAME} bytes; {} gives another",
                cell.option_by_place("icon:NAME")
            )));
        }
        icons.push(Icon { name, element });
    }
    Ok(icons)
}

fn bar_graph(name: &str, members: &[String], glass: &Glass, options: &Options) -> Result<BarGraph> {
    let name = options.led_name(name);
    let names = glass.icons.iter().map(|icon| &icon.name);
    let mut names = names.chain(glass.bar_graphs.iter().map(|bar| &bar.name));
    ensure!(
        names.all(|other| *other != name),
        "another LED has that name"
    );

    let mut elements = Vec::new();
    for member in members {
        let wanted = options.led_name(member);
        let exact = glass.icons.iter().find(|icon| icon.name == wanted);
        let icon = exact.or(glass
            .icons
            .iter()
            .find(|icon| icon.name.eq_ignore_ascii_case(&wanted)));
        let element = icon
            .with_context(|| format!("there is no icon {member}"))?
            .element;
        let signs = glass
            .lines
            .iter()
            .flat_map(|line| line.segments())
            .map(|(_, e)| e);
        let bars = glass
            .bar_graphs
            .iter()
            .flat_map(|bar| &bar.elements)
            .chain(&elements);
        let is_free = signs.chain(bars.copied()).all(|other| other != element);
        ensure!(is_free, "{member} is a bar or a minus already");
        elements.push(element);
    }
    Ok(BarGraph { name, elements })
}
