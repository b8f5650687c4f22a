// SPDX-License-Identifier: GPL-2.0

//! Gives numbers to the digits that the table does not number, or numbers twice.

use super::meaning::Meaning;
use super::Parts;
use crate::spelling::{self, is_plain_bar, Name, Style, MOST_BARS};
use crate::wiring::Wired;
use std::collections::{BTreeMap, BTreeSet};

/// The digits of a second set of names are numbered from here, those of a third from twice this.
pub(crate) const NEXT_SET: usize = 100;

type Cells<'a> = [(Wired<'a>, Meaning)];

pub(super) fn names<'a>(cells: &'a Cells<'_>) -> impl Iterator<Item = (&'a Wired<'a>, &'a Name)> {
    cells.iter().filter_map(|(wired, meaning)| match meaning {
        Meaning::Name(name) => Some((wired, name)),
        _ => None,
    })
}

pub(super) fn whole_digits(cells: &Cells<'_>) -> BTreeMap<Style, BTreeSet<usize>> {
    spelling::whole_digits(names(cells).map(|(_, name)| name))
}

/// Makes digits of segments such as `a` or `tens_a`, where no digit has a number. A digit ends
/// where its label says, or else where a letter comes again.
pub(super) fn number_bare_letters(cells: &mut Cells<'_>, parts: &mut Parts<'_>) {
    let has_digits = !whole_digits(cells).is_empty();
    let bare = |(wired, meaning): &(Wired<'_>, Meaning)| {
        let is_word = matches!(meaning, Meaning::Word) && wired.cell.given.is_none();
        spelling::unnumbered(&wired.cell.text).filter(|_| is_word && !has_digits)
    };
    let mut words = BTreeMap::<_, BTreeSet<_>>::new();
    for (word, letters) in cells.iter().filter_map(bare).filter(|(_, l)| l != "dp") {
        words.entry(word).or_default().insert(letters);
    }
    words.retain(|_, letters| letters.len() == 7);

    let (mut current, mut count) = (BTreeMap::<_, (usize, BTreeSet<_>)>::new(), 0);
    for cell in cells {
        let Some((word, letters)) = bare(cell).filter(|(word, _)| words.contains_key(word)) else {
            continue;
        };
        let (number, seen) = current.entry(word).or_default();
        if seen.is_empty() || seen.contains(&letters) {
            count += 1;
            (*number, *seen) = (count, BTreeSet::new());
            if count == 2 && cell.0.digit.is_none() {
                let cause = "is taken to begin digit 2, as the digits have no numbers and are \
                    counted in the order of the table; give another order with --line";
                parts.warn(cell.0.cell, cause);
            }
        }
        seen.insert(letters.clone());
        let digit = cell.0.digit.unwrap_or(*number);
        cell.1 = Meaning::Name(Name::new(Style::NumberFirst, digit, letters));
    }
}

/// Moves each further set of digits to numbers of its own: one in another style, as where `A1-a`
/// and `B1-a` are both digit 1, or one that has most bars of a digit a second time.
pub(super) fn separate_sets(cells: &mut Cells<'_>) {
    // The columns on which each digit has each of its bars.
    let mut bars = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
    for (wired, name) in names(cells).filter(|(w, n)| !w.is_piece && is_plain_bar(&n.letters[0])) {
        let digit = bars.entry((&name.style, name.digit)).or_default();
        let columns = digit.entry(&name.letters[0]).or_default();
        columns.push(wired.element.column);
    }
    bars.retain(|_, digit| digit.values().filter(|on| on.len() > 1).count() >= MOST_BARS);
    let columns = bars.values().flat_map(BTreeMap::values);
    let turns = BTreeMap::from_iter(columns.flat_map(|on| on.iter().copied().zip(0..)));

    let (styles, mut taken, mut offsets) = (whole_digits(cells), BTreeSet::new(), BTreeMap::new());
    let (mut turn, mut last_offset) = (0, 0);
    for (wired, meaning) in cells.iter_mut().filter(|c| c.0.cell.given.is_none()) {
        // A pin with no such bar is of the same set as the one before.
        turn = turns.get(&wired.element.column).copied().unwrap_or(turn);
        let Meaning::Name(name) = meaning else {
            continue;
        };
        let (set, letters) = ((name.style.clone(), turn), &name.letters[0]);
        let is_new = !offsets.contains_key(&set) && is_plain_bar(letters);
        if let Some(digits) = styles.get(&name.style).filter(|_| is_new) {
            let clashes = !taken.is_disjoint(digits);
            last_offset += if clashes { NEXT_SET } else { 0 };
            taken.extend(digits.iter().copied());
            offsets.insert(set.clone(), if clashes { last_offset } else { 0 });
        }
        // A point may be spelt otherwise than the bars, and come before them.
        let is_mark = spelling::segment(letters, &[]).is_some_and(|s| !spelling::is_bar(s));
        let otherwise = if is_mark { turn * NEXT_SET } else { 0 };
        name.digit += offsets.get(&set).unwrap_or(&otherwise);
    }
}
