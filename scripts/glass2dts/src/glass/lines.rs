// SPDX-License-Identifier: GPL-2.0

//! Puts the digits into lines, from the left.

use super::digit::Place;
use crate::naming::{Entry, Parts, NEXT_SET};
use crate::options::End;
use anyhow::{ensure, Context, Result};
use lcd_glass::Segment;
use std::collections::BTreeMap;

/// The driver's limit on lines, and on the digits of one.
const MAX_COUNT: usize = 1024;

pub(super) fn arrange<'a>(parts: &mut Parts<'a>) -> Result<Vec<Vec<Place<'a>>>> {
    let digits = std::mem::take(&mut parts.digits).into_iter();
    let mut digits = BTreeMap::from_iter(digits.map(|(n, entries)| (n, Place(Some(n), entries))));
    let mut numbers = parts.options.lines.clone();
    if numbers.is_empty() {
        numbers = default_order(&digits, parts)?;
    }
    let most = numbers.iter().map(Vec::len).fold(numbers.len(), usize::max);
    let limit = format!("{MAX_COUNT} lines of up to {MAX_COUNT} digits");
    ensure!(most <= MAX_COUNT, "the driver takes up to {limit}");
    for number in numbers.iter().flatten() {
        let cause = format!("--line names digit {number}, which is not in the table");
        digits.get(number).context(cause)?;
    }
    let twice = |number| format!("--line names digit {number} twice");
    let mut place = |number| digits.remove(number).context(twice(number));
    let lines = numbers.iter().map(|l| l.iter().map(&mut place).collect());
    let mut lines: Vec<Vec<_>> = lines.collect::<Result<_>>()?;
    if let Some((number, Place(_, entries))) = digits.first_key_value() {
        let cell = entries[0].wired.cell;
        refuse!(cell, "is in digit {number}, which no --line names");
    }

    match (parts.half, lines.first_mut()) {
        (Some(wired), Some(line)) if !line[0].is_half() => {
            if wired.cell.given.is_none() {
                let (name, advice) = (line[0].name(), wired.cell.either("half", "icon"));
                let cause = format!("is taken as a half digit, left of digit {name}; {advice}");
                parts.warn(wired.cell, cause);
            }
            let entries = [Segment::B, Segment::C].map(|segment| Entry { segment, wired });
            line.insert(0, Place(None, entries.into()));
        }
        (Some(wired), Some(_)) => parts.add_doubtful_icon(wired, "is taken as an icon", ""),
        (Some(wired), None) => parts.add_icon(wired),
        (None, _) => {}
    }
    Ok(lines)
}

/// One line in the order of the numbers, and one more for each further set of names.
fn default_order(digits: &BTreeMap<usize, Place>, parts: &mut Parts) -> Result<Vec<Vec<usize>>> {
    let numbers = Vec::from_iter(digits.keys().copied());
    let from = parts.options.digits_from;
    let mut lines = Vec::from_iter(numbers.chunk_by(|a, b| a + 1 == *b).map(<[_]>::to_vec));
    let cell = |number: usize| digits[&number].1[0].wired.cell;
    let option = |lines: &[Vec<usize>]| {
        let one = |line: &Vec<usize>| format!("--line {}-{}", line[0], line[line.len() - 1]);
        let instead = from.map_or("", |_| " in place of --digits-from");
        Vec::from_iter(lines.iter().map(one)).join(" ") + instead
    };
    let is_gap = |pair: &&[Vec<usize>]| pair[0][0] / NEXT_SET == pair[1][0] / NEXT_SET;
    if let Some([before, line]) = lines.windows(2).find(is_gap) {
        let (number, gap, mut advice) = (line[0], before[0] + before.len(), option(&lines));
        if digits[&number].1.len() == 1 {
            advice += &format!(", or make it an icon with {}", cell(number).option("icon"));
        }
        let cause = format!("is in digit {number}, but there is no digit {gap}");
        refuse!(cell(number), "{cause}; list the digits with {advice}");
    }

    for line in &mut lines {
        let (first, last) = (line[0], line[line.len() - 1]);
        let ends_in_half = from.is_none() && digits[&last].is_half() && digits[&first].1.len() >= 7;
        if ends_in_half {
            let cause =
                "is a half digit with the highest number, so the digits are taken to count \
                from the right; --digits-from right or --digits-from left settles it";
            parts.warn(cell(last), cause);
        }
        if ends_in_half || from == Some(End::Right) {
            line.reverse();
        }
    }
    if let Some(&[number, ..]) = lines.get(1).map(Vec::as_slice) {
        let cause = format!("is taken as digit {number}, of a further line; say so with");
        parts.warn(cell(number), format!("{cause} {}", option(&lines)));
    }
    Ok(lines)
}
