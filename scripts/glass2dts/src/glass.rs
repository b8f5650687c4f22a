// SPDX-License-Identifier: GPL-2.0

//! From wired cells to lines of digits, and icons.

use crate::grid::Cell;
use crate::meaning::{self, Meaning};
use crate::options::{End, Options};
use anyhow::{bail, ensure, Result};
use lcd_glass::{Digit, Element, Glass, Icon, Line, Segment};
use std::collections::BTreeMap;

/// The driver's limit on lines, and on the digits of one.
const MAX_COUNT: usize = 1024;
/// The kernel's `LED_MAX_NAME_SIZE`, less the NUL.
const MAX_LED_NAME: usize = 63;

/// One segment of a digit, and the cell that names it.
struct Entry<'a> {
    segment: Segment,
    element: Element,
    is_piece: bool,
    cell: &'a Cell,
}

/// The segments of each digit, by its number in the table.
type Digits<'a> = BTreeMap<usize, Vec<Entry<'a>>>;

pub(crate) fn assemble(
    cells: &[(Element, &Cell)],
    options: &Options,
    report: &mut Vec<String>,
) -> Result<Glass> {
    let mut digits = Digits::new();
    let mut named = BTreeMap::new();
    let mut icons = Vec::new();

    for &(element, cell) in cells {
        match meaning::of(cell, &options.letters, report)? {
            Meaning::Segments {
                digit,
                segments,
                is_piece,
            } => {
                for segment in segments {
                    let entry = Entry {
                        segment,
                        element,
                        is_piece,
                        cell,
                    };
                    add(digits.entry(digit).or_default(), entry)?;
                }
            }
            Meaning::Icon(name) => {
                // The name becomes that of a folder in sysfs.
                let name = options.led_name(&name.replace(['/', ' '], "_"));
                if name.len() > MAX_LED_NAME {
                    let cause = format!("makes an LED name of more than {MAX_LED_NAME} bytes");
                    return Err(cell.error(cause));
                }
                if let Some(first) = named.insert(name.clone(), cell) {
                    let place = first.place();
                    return Err(cell.error(format!("is an icon twice; rename it or {place}")));
                }
                icons.push(Icon { name, element });
            }
        }
    }

    let mut lines = Vec::new();
    for (index, numbers) in order(&digits, options)?.iter().enumerate() {
        lines.push(line(numbers, &digits, report)?);
        let kind = match lines[index].is_fourteen() {
            true => "14-segment digits, with the kernel's letters unless in --letters",
            false => "7-segment digits",
        };
        let numbers: Vec<_> = numbers.iter().map(usize::to_string).collect();
        let numbers = numbers.join(" ");
        report.push(format!("line {index}, from the left: {numbers} ({kind})"));
    }

    icons.sort_by_key(|icon| icon.element);
    if !icons.is_empty() {
        let names: Vec<_> = icons.iter().map(Icon::short_name).collect();
        report.push(format!("icons: {}", names.join(" ")));
    }
    Ok(Glass {
        lines,
        icons,
        ..Glass::default()
    })
}

fn add<'a>(digit: &mut Vec<Entry<'a>>, entry: Entry<'a>) -> Result<()> {
    let clashes = |other: &&Entry<'_>| {
        other.segment == entry.segment
            && (other.element == entry.element || !(other.is_piece || entry.is_piece))
    };
    if let Some(first) = digit.iter().find(clashes) {
        return Err(entry.cell.error(format!(
            "is the same segment as {:?} in {}; put * after another piece of it, or icon: \
             before an icon",
            first.cell.text,
            first.cell.place()
        )));
    }
    digit.push(entry);
    Ok(())
}

/// The digits' numbers in each line, from the left.
fn order(digits: &Digits<'_>, options: &Options) -> Result<Vec<Vec<usize>>> {
    let mut lines = options.lines.clone();
    if lines.is_empty() && !digits.is_empty() {
        let mut numbers: Vec<_> = digits.keys().copied().collect();
        if let Some(pair) = numbers.windows(2).find(|pair| pair[1] != pair[0] + 1) {
            return Err(digits[&pair[1]][0].cell.error(format!(
                "is in digit {}, but there is no digit {}; list the digits with --line, or put \
                 icon: before an icon",
                pair[1],
                pair[0] + 1
            )));
        }
        if options.digits_from == Some(End::Right) {
            numbers.reverse();
        }
        lines.push(numbers);
    }
    ensure!(
        lines.len() <= MAX_COUNT && lines.iter().all(|line| line.len() <= MAX_COUNT),
        "the driver takes up to {MAX_COUNT} lines of up to {MAX_COUNT} digits"
    );

    let mut left: BTreeMap<_, _> = digits.iter().collect();
    for number in lines.iter().flatten() {
        if !digits.contains_key(number) {
            bail!("--line names digit {number}, which is not in the table");
        }
        ensure!(
            left.remove(number).is_some(),
            "--line names digit {number} twice"
        );
    }
    if let Some((number, entries)) = left.first_key_value() {
        let cause = format!("is in digit {number}, which no --line names");
        return Err(entries[0].cell.error(cause));
    }
    Ok(lines)
}

fn line(numbers: &[usize], digits: &Digits<'_>, report: &mut Vec<String>) -> Result<Line> {
    let entries = || numbers.iter().flat_map(|number| &digits[number]);
    let fourteen = entries().find(|entry| entry.segment.needs_fourteen());
    if let (Some(fourteen), Some(g)) = (fourteen, entries().find(|e| e.segment == Segment::G)) {
        return Err(fourteen.cell.error(format!(
            "is of a 14-segment digit, but {:?} in {} is of a 7-segment one; see --letters and \
             --line, or put icon: before an icon",
            g.cell.text,
            g.cell.place()
        )));
    }
    let is_bar = |segment: &Segment| match segment {
        Segment::Dp | Segment::Colon => false,
        Segment::G => fourteen.is_none(),
        _ => fourteen.is_some() || !segment.needs_fourteen(),
    };

    let mut line = Line::default();
    for number in numbers {
        let entries = &digits[number];
        if !entries.iter().any(|entry| is_bar(&entry.segment)) {
            return Err(entries[0].cell.error(format!(
                "is a mark of digit {number}, which has no bars; number it after the digit to \
                 its left, or put icon: before it"
            )));
        }
        let bars = Segment::ALL.into_iter().filter(is_bar);
        let missing = bars.filter(|&bar| entries.iter().all(|entry| entry.segment != bar));
        let missing = missing.map(Segment::name).collect::<Vec<_>>().join(" ");
        if !missing.is_empty() {
            let cause = format!("is in digit {number}, which lacks {missing}");
            report.push(entries[0].cell.warning(cause));
        }

        let mut segments: Vec<_> = entries.iter().map(|e| (e.segment, e.element)).collect();
        segments.sort();
        line.digits.push(Digit { segments });
    }
    Ok(line)
}
