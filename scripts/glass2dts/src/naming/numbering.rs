// SPDX-License-Identifier: GPL-2.0

//! Gives numbers to the digits that the table does not number, or numbers twice.

use super::meaning::Meaning;
use crate::spelling::{self, Name, Style};
use crate::wiring::Wired;
use std::collections::{BTreeMap, BTreeSet};

/// A digit has at least so many of the bars a to g, unless it is a half digit.
pub(super) const MOST_BARS: usize = 5;

/// The digits of a second set of names are numbered from here, those of a third from twice this.
pub(crate) const NEXT_SET: usize = 100;

type Cells<'a> = [(Wired<'a>, Meaning)];

pub(super) fn is_plain_bar(letters: &str) -> bool {
    matches!(
        letters.as_bytes(),
        [b'a'..=b'g'] | [b'a'..=b'g', b'1' | b'2']
    )
}

/// The numbers of the digits that have most of their bars, for each style that has any.
pub(super) fn whole_digits(cells: &Cells<'_>) -> BTreeMap<Style, BTreeSet<usize>> {
    let mut bars = BTreeMap::<_, BTreeSet<_>>::new();
    for (_, meaning) in cells {
        if let Meaning::Name { name, .. } = meaning {
            let letters = name.letters.iter().filter(|l| is_plain_bar(l));
            bars.entry((&name.style, name.digit))
                .or_default()
                .extend(letters);
        }
    }
    let mut styles = BTreeMap::<_, BTreeSet<_>>::new();
    for ((style, digit), _) in bars.into_iter().filter(|(_, bars)| bars.len() >= MOST_BARS) {
        styles.entry(style.clone()).or_default().insert(digit);
    }
    styles
}

/// Makes digits of segments such as `a` or `tens_a`, where no digit has a number. A digit ends
/// where its label says, or else where a letter comes again.
pub(super) fn number_bare_letters(cells: &mut Cells<'_>, report: &mut Vec<String>) {
    if !whole_digits(cells).is_empty() {
        return;
    }
    let bare = |(wired, meaning): &(Wired<'_>, Meaning)| match meaning {
        Meaning::Word if wired.cell.given.is_none() => spelling::unnumbered(&wired.cell.text),
        _ => None,
    };
    let mut words = BTreeMap::<_, BTreeSet<_>>::new();
    for (word, letters) in cells.iter().filter_map(bare).filter(|(_, l)| l != "dp") {
        words.entry(word).or_default().insert(letters);
    }
    words.retain(|_, letters| letters.len() == 7);

    let mut current = BTreeMap::<String, (usize, BTreeSet<String>)>::new();
    let mut count = 0;
    for cell in cells {
        let Some((word, letters)) = bare(cell).filter(|(word, _)| words.contains_key(word)) else {
            continue;
        };
        if current
            .get(&word)
            .is_none_or(|(_, seen)| seen.contains(&letters))
        {
            count += 1;
            current.insert(word.clone(), (count, BTreeSet::new()));
            if count == 2 && cell.0.digit.is_none() {
                report.push(cell.0.cell.warning(
                    "is taken to begin digit 2, as the digits have no numbers and are counted in \
                     the order of the table; --digits-from right or --line gives another order",
                ));
            }
        }
        let (digit, seen) = current.get_mut(&word).expect("it was inserted");
        seen.insert(letters.clone());
        let name = Name {
            style: Style::NumberFirst,
            digit: cell.0.digit.unwrap_or(*digit),
            letters: vec![letters],
        };
        cell.1 = Meaning::Name {
            name,
            is_piece: false,
        };
    }
}

/// Where `A1-a` and `B1-a` are both digit 1, moves the later set of names to numbers of its own.
pub(super) fn separate_sets(cells: &mut Cells<'_>, report: &mut Vec<String>) {
    let styles = whole_digits(cells);
    let mut taken = BTreeSet::new();
    let mut offsets = BTreeMap::new();
    let mut last_offset = 0;

    for (wired, meaning) in cells {
        let Meaning::Name { name, .. } = meaning else {
            continue;
        };
        let Some(digits) = styles
            .get(&name.style)
            .filter(|_| wired.cell.given.is_none())
        else {
            continue;
        };
        if !offsets.contains_key(&name.style) && is_plain_bar(&name.letters[0]) {
            let clashes = !taken.is_disjoint(digits);
            if clashes {
                last_offset += NEXT_SET;
                report.push(wired.cell.warning(format!(
                    "is of a further set of digits, which gets a line of its own; for --line and \
                     --cell, this digit is number {}",
                    last_offset + name.digit
                )));
            }
            taken.extend(digits.iter().copied());
            offsets.insert(name.style.clone(), if clashes { last_offset } else { 0 });
        }
        name.digit += offsets.get(&name.style).unwrap_or(&0);
    }
}
