// SPDX-License-Identifier: GPL-2.0

//! From sorted cells to lines of digits, icons and bar graphs.

mod digit;
mod lines;
mod marks;
mod points;

use crate::naming::Parts;
use crate::options::Options;
use anyhow::{ensure, Context, Result};
use lcd_glass::{BarGraph, Glass, Icon};
use std::collections::{BTreeMap, BTreeSet};

/// The kernel's `LED_MAX_NAME_SIZE`, less the NUL.
const MAX_LED_NAME: usize = 63;

pub(crate) fn assemble(mut parts: Parts<'_>) -> Result<Glass> {
    let mut places = lines::arrange(&mut parts)?;
    marks::place(&mut places, &mut parts)?;

    let (mut glass, mut summary) = (Glass::default(), Vec::new());
    for (index, places) in places.iter().enumerate() {
        let line = digit::finish(places, &mut parts)?;
        let kind = match line.is_fourteen() {
            true => "14-segment, with the kernel's letters unless in --letters",
            false => "7-segment",
        };
        let numbers = Vec::from_iter(places.iter().map(digit::Place::name)).join(" ");
        let how = format!("digits {numbers} from the left, {kind}");
        summary.push(format!("line {index}: {}  ({how})", line.pattern()));
        glass.lines.push(line);
    }
    let first = parts.icons.first().map(|(_, wired)| wired.cell);
    if let Some(cell) =
        first.filter(|c| c.given.is_none() && places.is_empty() && parts.icons.len() >= 7)
    {
        let cause = "and all other cells are icons, as none is named like a segment; say so with \
            --icons '*', or give each segment its meaning, as with";
        parts.warn(cell, format!("{cause} {}", cell.option("1A")));
    }

    glass.icons = icons(&mut parts)?;
    let names = Vec::from_iter(glass.icons.iter().map(Icon::short_name)).join(" ");
    summary.extend((!names.is_empty()).then(|| format!("icons: {names}")));
    for (name, members) in &parts.options.bars {
        let bar = bar_graph(name, members, &glass, parts.options);
        glass.bar_graphs.push(bar.context(format!("--bar {name}"))?);
        summary.push(format!("bar graph: {name}, 0 to {}", members.len()));
    }
    parts.report.extend(summary);
    Ok(glass)
}

fn icons(parts: &mut Parts<'_>) -> Result<Vec<Icon>> {
    let (options, mut cells) = (parts.options, std::mem::take(&mut parts.icons));
    cells.sort_by_key(|(_, wired)| wired.element);
    let written = BTreeSet::from_iter(cells.iter().map(|(name, _)| options.led_name(name)));
    let (mut repeats, mut icons) = (BTreeMap::<_, usize>::new(), Vec::new());

    for (name, wired) in cells {
        let (cell, element, mut name) = (wired.cell, wired.element, options.led_name(&name));
        let option = cell.option_by_place("icon:NAME");
        let count = repeats.entry(name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            while written.contains(&format!("{name}_{count}")) {
                *count += 1;
            }
            name = format!("{name}_{count}");
            let cause = format!("is an icon twice, so this one is {name}");
            parts.warn(cell, format!("{cause}; {option} names it"));
        }
        if name.len() > MAX_LED_NAME {
            let cause = format!("makes an LED name of more than {MAX_LED_NAME} bytes");
            refuse!(cell, "{cause}; {option} gives another");
        }
        icons.push(Icon { name, element });
    }
    Ok(icons)
}

fn bar_graph(name: &str, members: &[String], glass: &Glass, options: &Options) -> Result<BarGraph> {
    let (name, bars) = (options.led_name(name), &glass.bar_graphs);
    let is_taken =
        glass.icons.iter().any(|i| i.name == name) || bars.iter().any(|b| b.name == name);
    ensure!(!is_taken, "another LED has that name");

    let signs = glass.lines.iter().flat_map(|line| line.segments());
    let mut taken = BTreeSet::from_iter(signs.map(|(_, element)| element));
    taken.extend(bars.iter().flat_map(|bar| &bar.elements));
    let mut elements = Vec::new();
    for member in members {
        let (wanted, mut icons) = (options.led_name(member), glass.icons.iter());
        let exact = icons.clone().find(|icon| icon.name == wanted);
        let icon = exact.or(icons.find(|icon| icon.name.eq_ignore_ascii_case(&wanted)));
        let element = icon.context(format!("there is no icon {member}"))?.element;
        let is_free = taken.insert(element);
        ensure!(is_free, "{member} is a bar or a minus already");
        elements.push(element);
    }
    Ok(BarGraph { name, elements })
}
