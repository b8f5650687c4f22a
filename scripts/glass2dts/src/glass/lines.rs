// SPDX-License-Identifier: GPL-2.0

//! Puts the digits into lines, from the left.

use crate::naming::{Entry, Parts, NEXT_SET};
use crate::options::{End, Options};
use crate::spelling;
use anyhow::{bail, ensure, Result};
use lcd_glass::{Digit, Line, Segment};
use std::collections::BTreeMap;

/// The driver's limit on lines, and on the digits of one.
const MAX_COUNT: usize = 1024;

/// A digit, with the cells that name its segments.
pub(super) struct Place<'a> {
    /// Its number in the table. A half digit may have none.
    pub(super) number: Option<usize>,
    pub(super) entries: Vec<Entry<'a>>,
}

impl Place<'_> {
    pub(super) fn name(&self) -> String {
        self.number
            .map_or("half".into(), |number| number.to_string())
    }

    pub(super) fn has(&self, segment: Segment) -> bool {
        self.entries.iter().any(|entry| entry.segment == segment)
    }
}

fn is_half(entries: &[Entry<'_>]) -> bool {
    let bars = entries
        .iter()
        .map(|entry| entry.segment)
        .filter(|&s| spelling::is_bar(s));
    matches!(
        Vec::from_iter(bars)[..],
        [Segment::B, Segment::C] | [Segment::C, Segment::B]
    )
}

pub(super) fn arrange<'a>(
    parts: &mut Parts<'a>,
    options: &Options,
    report: &mut Vec<String>,
) -> Result<Vec<Vec<Place<'a>>>> {
    let mut digits = std::mem::take(&mut parts.digits);
    let numbers = match options.lines.is_empty() {
        true => default_order(&digits, options, report)?,
        false => options.lines.clone(),
    };
    ensure!(
        numbers.len() <= MAX_COUNT && numbers.iter().all(|line| line.len() <= MAX_COUNT),
        "the driver takes up to {MAX_COUNT} lines of up to {MAX_COUNT} digits"
    );
    if let Some(number) = numbers.iter().flatten().find(|n| !digits.contains_key(n)) {
        bail!("--line names digit {number}, which is not in the table");
    }

    let mut place = |&number: &usize| match digits.remove(&number) {
        Some(entries) => Ok(Place {
            number: Some(number),
            entries,
        }),
        None => bail!("--line names digit {number} twice"),
    };
    let lines = numbers
        .iter()
        .map(|line| line.iter().map(&mut place).collect());
    let mut lines: Vec<Vec<_>> = lines.collect::<Result<_>>()?;
    if let Some((number, entries)) = digits.first_key_value() {
        let cause = format!("is in digit {number}, which no --line names");
        return Err(entries[0].wired.cell.error(cause));
    }

    match (parts.half, lines.first_mut()) {
        (Some(wired), Some(line)) if !is_half(&line[0].entries) => {
            if wired.cell.given.is_none() {
                report.push(wired.cell.warning(format!(
                    "is taken as a half digit, left of digit {}; say so with {}, or else {}",
                    line[0].name(),
                    wired.cell.option("half"),
                    wired.cell.option("icon")
                )));
            }
            let entry = |segment| Entry {
                segment,
                wired,
                is_piece: false,
            };
            let entries = vec![entry(Segment::B), entry(Segment::C)];
            line.insert(
                0,
                Place {
                    number: None,
                    entries,
                },
            );
        }
        (Some(wired), line) => {
            let cause = format!(
                "is taken as an icon; if it is a half digit, {} or the like",
                wired.cell.option("0BC")
            );
            report.extend(line.map(|_| wired.cell.warning(cause)));
            parts.add_icon(wired);
        }
        (None, _) => {}
    }
    Ok(lines)
}

/// One line in the order of the numbers, and one more for each further set of names.
fn default_order(
    digits: &BTreeMap<usize, Vec<Entry<'_>>>,
    options: &Options,
    report: &mut Vec<String>,
) -> Result<Vec<Vec<usize>>> {
    let numbers: Vec<_> = digits.keys().copied().collect();
    let mut lines: Vec<_> = numbers
        .chunk_by(|a, b| a + 1 == *b)
        .map(<[_]>::to_vec)
        .collect();
    let is_gap = |pair: &&[Vec<usize>]| pair[0][0] / NEXT_SET == pair[1][0] / NEXT_SET;
    if let Some(pair) = lines.windows(2).find(is_gap) {
        let cell = digits[&pair[1][0]][0].wired.cell;
        let range = |line: &Vec<usize>| format!("--line {}-{}", line[0], line[line.len() - 1]);
        return Err(cell.error(format!(
            "is in digit {}, but there is no digit {}; list the digits, as in {}, or make it an \
             icon with {}",
            pair[1][0],
            pair[0][pair[0].len() - 1] + 1,
            Vec::from_iter(lines.iter().take(4).map(range)).join(" "),
            cell.option("icon")
        )));
    }

    for line in &mut lines {
        let (first, last) = (&digits[&line[0]], &digits[&line[line.len() - 1]]);
        let ends_in_half = options.digits_from.is_none() && is_half(last) && first.len() >= 7;
        if ends_in_half {
            report.push(last[0].wired.cell.warning(
                "is a half digit with the highest number, so the digits are taken to count from \
                 the right; --digits-from or --line gives the order for certain",
            ));
        }
        if ends_in_half || options.digits_from == Some(End::Right) {
            line.reverse();
        }
    }
    Ok(lines)
}

/// Checks the digits of a line, and says what they lack.
pub(super) fn finish(places: &[Place<'_>], report: &mut Vec<String>) -> Result<Line> {
    let entries = || places.iter().flat_map(|place| &place.entries);
    let fourteen = entries().find(|entry| entry.segment.needs_fourteen());
    if let (Some(fourteen), Some(g)) = (fourteen, entries().find(|e| e.segment == Segment::G)) {
        let (cell, g) = (fourteen.wired.cell, g.wired.cell);
        return Err(cell.error(format!(
            "is of a 14-segment digit, but {:?} in {} is of a 7-segment one; give each kind its \
             own --line, rename letters with --letters, or make it an icon with {}",
            g.text,
            g.place(),
            cell.option("icon")
        )));
    }
    let is_needed = |&segment: &Segment| match segment {
        Segment::G => fourteen.is_none(),
        _ => spelling::is_bar(segment) && (fourteen.is_some() || !segment.needs_fourteen()),
    };

    let mut line = Line::default();
    for (index, place) in places.iter().enumerate() {
        check_repeats(&place.entries)?;
        let missing = Segment::ALL
            .into_iter()
            .filter(is_needed)
            .filter(|&bar| !place.has(bar));
        let missing = missing.map(Segment::name).collect::<Vec<_>>().join(" ");
        let cell = place.entries[0].wired.cell;
        let advice = match is_half(&place.entries) {
            true if index == 0 => None,
            true => Some("if a line begins with it, give each line its --line".into()),
            false if place.entries.len() <= 2 => {
                Some(format!("if the cell is an icon, {}", cell.option("icon")))
            }
            false => Some(format!(
                "if another cell is meant, --cell TEXT={}{}",
                place.name(),
                missing.split(' ').next().unwrap_or_default().to_uppercase()
            )),
        };
        if let Some(advice) = advice.filter(|_| !missing.is_empty()) {
            let cause = format!(
                "is in digit {}, which lacks {missing}; {advice}",
                place.name()
            );
            report.push(cell.warning(cause));
        }

        let mut segments: Vec<_> = place
            .entries
            .iter()
            .map(|e| (e.segment, e.wired.element))
            .collect();
        segments.sort();
        line.digits.push(Digit { segments });
    }
    Ok(line)
}

fn check_repeats(entries: &[Entry<'_>]) -> Result<()> {
    for (index, entry) in entries.iter().enumerate() {
        let clashes = |other: &&Entry<'_>| {
            other.segment == entry.segment
                && (other.wired.element == entry.wired.element
                    || !(other.is_piece || entry.is_piece))
        };
        if let Some(first) = entries[..index].iter().find(clashes) {
            let (cell, first) = (entry.wired.cell, first.wired.cell);
            return Err(cell.error(format!(
                "is the same segment as {:?} in {}; give one another meaning, as with {} or {}, or \
                 put * after another piece of a segment",
                first.text,
                first.place(),
                cell.option_by_place("icon"),
                first.option_by_place("icon")
            )));
        }
    }
    Ok(())
}
