// SPDX-License-Identifier: GPL-2.0

//! Tells where each point, colon and minus lies, and gives it to a digit or makes it an icon.

use super::digit::Place;
use super::points;
use crate::cell::Kind;
use crate::naming::{Entry, Mark, Parts, Trust};
use anyhow::Result;
use lcd_glass::Segment;
use std::collections::{BTreeMap, BTreeSet};

/// Where a digit is: its line, and its place from the left.
pub(super) type At = (usize, usize);

pub(super) struct Placer<'a, 'b> {
    lines: &'b mut [Vec<Place<'a>>],
    pub(super) parts: &'b mut Parts<'a>,
    numbers: BTreeMap<usize, At>,
    /// The digits that have bars on each column.
    columns: BTreeMap<usize, BTreeSet<At>>,
    /// Each pin lights one element, so pins say nothing of where a mark is.
    is_static: bool,
}

pub(super) fn place<'a>(lines: &mut [Vec<Place<'a>>], parts: &mut Parts<'a>) -> Result<()> {
    let (mut numbers, mut columns) = (BTreeMap::new(), BTreeMap::<_, BTreeSet<_>>::new());
    let mut is_static = true;
    for (line, places) in lines.iter().enumerate() {
        for (index, Place(number, entries)) in places.iter().enumerate() {
            numbers.extend(number.map(|number| (number, (line, index))));
            for element in entries.iter().map(|entry| entry.wired.element) {
                let digits = columns.entry(element.column).or_default();
                digits.insert((line, index));
                is_static &= element.backplane == 0;
            }
        }
    }
    let marks = std::mem::take(&mut parts.marks);
    let with = |trust| marks.iter().copied().filter(move |m| m.trust == trust);
    let is_open = |mark: &Mark| !matches!(mark.trust, Trust::Given | Trust::Hint);
    let open = marks.iter().copied().filter(is_open);
    let of = |segment| Vec::from_iter(open.clone().filter(|m| m.segment == segment));
    let mut placer = Placer {
        lines,
        parts,
        numbers,
        columns,
        is_static,
    };

    for mut mark in with(Trust::Given) {
        let has_first = mark.number.is_none() && !placer.lines.is_empty();
        let Some(at) = placer.named(&mark).or(has_first.then_some((0, 0))) else {
            let cell = mark.wired.cell;
            refuse!(cell, "is given to a digit that is not in the table");
        };
        // The table may give the digit such a mark too.
        mark.wired.is_piece = true;
        placer.put(&mark, at);
    }
    points::place(&mut placer, of(Segment::Dp));
    placer.place_colons(&of(Segment::Colon));
    of(Segment::Minus)
        .iter()
        .for_each(|m| placer.place_minus(m));
    for mark in with(Trust::Hint) {
        let reason = format!("only hints at a digit's {}", mark.segment.name());
        placer.make_icon(&mark, &reason);
    }
    Ok(())
}

impl<'a> Placer<'a, '_> {
    /// The digit with the mark's number.
    pub(super) fn named(&self, mark: &Mark) -> Option<At> {
        self.numbers.get(&mark.number?).copied()
    }

    /// The one digit whose pin the mark shares.
    pub(super) fn sharer(&self, mark: &Mark) -> Option<At> {
        let digits = self.columns.get(&mark.wired.element.column)?;
        digits.first().copied().filter(|_| digits.len() == 1)
    }

    /// Whether the mark could share a pin with a digit, and does not.
    pub(super) fn is_apart(&self, mark: &Mark) -> bool {
        !self.is_static && !self.columns.contains_key(&mark.wired.element.column)
    }

    /// Whether a digit has this bar on the mark's pin.
    pub(super) fn shares(&self, mark: &Mark, at: At, bar: Segment) -> bool {
        self.digit(at).on_pin(mark.wired).contains(&bar)
    }

    /// Whether the mark is on the pin of a digit's left bars.
    pub(super) fn is_left_of(&self, mark: &Mark, at: At) -> bool {
        self.shares(mark, at, Segment::E) && !self.shares(mark, at, Segment::C)
    }

    pub(super) fn digit(&self, (line, index): At) -> &Place<'a> {
        &self.lines[line][index]
    }

    pub(super) fn is_last(&self, (line, index): At) -> bool {
        index + 1 == self.lines[line].len()
    }

    /// A minus that has a name is an LED too, for programs that switch it themselves.
    pub(super) fn put(&mut self, &Mark { segment, wired, .. }: &Mark<'a>, (line, index): At) {
        if segment == Segment::Minus && Kind::of(&wired.cell.text) != Kind::Nothing {
            self.parts.icons.push((wired.cell.text.clone(), wired));
        }
        self.lines[line][index].1.push(Entry { segment, wired });
    }

    /// The option that gives the mark to a digit, or else to the first.
    pub(super) fn option(&self, mark: &Mark, at: Option<At>) -> String {
        let number = at.and_then(|at| self.digit(at).0);
        let number = number.or(self.numbers.keys().next().copied()).unwrap_or(1);

        let meaning = match mark.segment {
            Segment::Colon => format!("{number}COL"),
            Segment::Minus if at.is_none_or(|(line, _)| line == 0) => "minus".into(),
            other => format!("{number}{}", other.name().to_uppercase()),
        };
        match mark.number.is_some() || mark.trust != Trust::Doubtful {
            true => mark.wired.cell.option(meaning),
            false => mark.wired.cell.option_by_place(meaning),
        }
    }

    /// Warns of guesses that rest on each other, so that only all their options together settle
    /// them. Each is a mark, its digit, and the rest of a sentence.
    pub(super) fn warn_together(&mut self, guesses: &[(Mark, Option<At>, String)]) {
        let marks = guesses.iter().map(|(mark, at, _)| self.option(mark, *at));
        let icons = BTreeSet::from_iter(guesses.iter().map(|g| g.0.wired.cell.option("icon")));
        let marks = Vec::from_iter(marks).join(" ");
        let icons = Vec::from_iter(icons).join(" ");
        let mut advice = Some(format!("; say which with {marks} or {icons}"));
        for (mark, _, cause) in guesses {
            let advice = advice.take().unwrap_or_default();
            self.parts.warn(mark.wired.cell, cause.clone() + &advice);
        }
    }

    pub(super) fn make_icon(&mut self, mark: &Mark<'a>, reason: &str) {
        let mut at = self.named(mark).or(self.sharer(mark));
        // A colon is seldom last, and mostly before the last two digits.
        if mark.segment == Segment::Colon && at.is_none_or(|at| self.is_last(at)) {
            let (line, _) = at.unwrap_or_default();
            at = (self.lines.get(line)).map(|digits| (line, digits.len().saturating_sub(3)));
        }
        let advice = format!(", or give it a digit, as with {}", self.option(mark, at));
        let advice = if self.lines.is_empty() { "" } else { &advice };
        (self.parts).add_doubtful_icon(mark.wired, &format!("{reason}, so it is an icon"), advice);
    }

    pub(super) fn make_icon_for_want_of_digit(&mut self, mark: &Mark<'a>) {
        let reason = mark
            .number
            .map(|n| format!("is a mark, but there is no digit {n}"));
        self.make_icon(mark, &reason.unwrap_or("has no digit's number".into()));
    }

    /// `2COL` is the colon of digit 2, but `COL2` may as well be the second colon.
    fn place_colons(&mut self, colons: &[Mark<'a>]) {
        let mut guesses = Vec::new();
        let counts_from_one = colons.iter().any(|mark| mark.number == Some(1));
        for mark in colons {
            let (cell, named) = (mark.wired.cell, self.named(mark));
            let is_counted = mark.trust != Trust::Digit && (counts_from_one || named.is_none());
            let guess = self.guess_colon(mark, colons.len()).filter(|_| is_counted);
            let guess = guess.filter(|&at| self.digit(at).find(Segment::Colon).is_none());
            let Some(at) = guess.or(named) else {
                self.make_icon_for_want_of_digit(mark);
                continue;
            };
            // "P1 (colon)" is numbered like the points, and its pin may confirm that.
            let agrees =
                cell.text.ends_with(')') && named == Some(at) && self.sharer(mark) == named;
            if mark.trust != Trust::Digit && !agrees {
                let cause = "is taken as the colon to the right of digit ".to_string();
                guesses.push((*mark, Some(at), cause + &self.digit(at).name()));
            }
            self.put(mark, at);
        }
        self.warn_together(&guesses);
    }

    /// Where the nth of some colons is: by its pin, or else between the pairs of digits of a clock.
    fn guess_colon(&self, mark: &Mark, count: usize) -> Option<At> {
        let number = mark.number?;
        let is_clock = matches!(&*self.lines, [line] if line.len() == 2 * (count + 1));
        let of_clock = (is_clock && (1..=count).contains(&number)).then(|| (0, 2 * number - 1));
        let before = |at: At| (at.0, at.1.saturating_sub(self.is_left_of(mark, at).into()));
        match self.sharer(mark).map(before).filter(|&a| !self.is_last(a)) {
            Some(at) if Some(at) == self.named(mark) => Some(at),
            by_pin => of_clock.or(by_pin),
        }
    }

    /// A minus with no digit's number goes to the left end of the line whose pin it shares.
    fn place_minus(&mut self, mark: &Mark<'a>) {
        let (cell, named) = (mark.wired.cell, self.named(mark));
        let (line, _) = self.sharer(mark).or(named).unwrap_or_default();
        if let Some(at) = named.filter(|_| mark.trust == Trust::Digit) {
            self.put(mark, at);
        } else if self.lines.is_empty() {
            self.parts.add_icon(mark.wired);
        } else if self.digit((line, 0)).find(Segment::Minus).is_some() {
            self.make_icon(mark, "is a second minus");
        } else {
            let option = self.option(mark, Some((line, 0)));
            let other = cell.option(if cell.is_filler() { "NC" } else { "icon" });
            let cause = format!("is taken as the minus sign at the left of line {line}");
            let advice = format!("; say so with {option}, or else {other}");
            self.parts.warn(cell, cause + &advice);
            self.put(mark, (line, 0));
        }
    }
}
