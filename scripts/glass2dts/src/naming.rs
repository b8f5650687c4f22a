// SPDX-License-Identifier: GPL-2.0

//! Sorts the cells into bars, marks and icons, by the naming of the table as a whole.
//!
//! `B3` is a bar where the digits are `A1` to `G1`, and an icon where they are `1A` to `1G`. `2H`
//! is a diagonal of a 14-segment digit, and the point of one that has seven. So the digits that
//! have most of their bars are found first, and every other name is judged against them.

mod meaning;
mod numbering;
mod parts;
mod unnumbered;

pub(crate) use numbering::NEXT_SET;
pub(crate) use parts::{Entry, Mark, Parts, Trust};

use crate::options::Options;
use crate::spelling::{self, Name, Style};
use crate::table::Table;
use crate::wiring::Wired;
use crate::words;
use anyhow::Result;
use lcd_glass::Segment;
use meaning::Meaning;
use std::collections::{BTreeMap, BTreeSet};

/// A digit with so many letters after g has 14 or 16 segments.
const MANY_LETTERS: usize = 5;

/// The letters after g of much 14-segment glass, and what they most often mean.
const LETTERINGS: [(&str, &str); 2] = [
    ("hijklmn", "G=g1,K=g2,N=k,M=l,L=m"),
    ("hjkmnpq", "G=g1,M=g2,J=i,K=j,Q=k,P=l,N=m"),
];

struct Sorter<'a, 'b> {
    options: &'b Options,
    report: &'b mut Vec<String>,
    /// The styles in which whole digits are written.
    styles: BTreeSet<Style>,
    /// The letters that each digit has in those styles.
    letters: BTreeMap<usize, BTreeSet<String>>,
    /// Each digit's number with each column that it has bars on.
    pins: BTreeSet<(usize, usize)>,
    parts: Parts<'a>,
}

pub(crate) fn sort<'a>(
    table: &Table,
    wired: &[Wired<'a>],
    options: &Options,
    report: &mut Vec<String>,
) -> Result<Parts<'a>> {
    let read = |&wired: &Wired<'a>| Ok((wired, meaning::of(wired.cell, &options.letters)?));
    let mut cells = wired.iter().map(read).collect::<Result<Vec<_>>>()?;
    numbering::number_bare_letters(&mut cells, report);
    numbering::separate_sets(&mut cells, report);

    let styles: BTreeSet<_> = numbering::whole_digits(&cells).into_keys().collect();
    let mut letters = BTreeMap::<_, BTreeSet<_>>::new();
    let mut pins = BTreeSet::new();
    for (wired, meaning) in &cells {
        if let Meaning::Name { name, .. } = meaning {
            if is_own_style(name, &styles) || wired.cell.given.is_some() {
                letters
                    .entry(name.digit)
                    .or_default()
                    .extend(name.letters.clone());
                if numbering::is_plain_bar(&name.letters[0]) {
                    pins.insert((name.digit, wired.element.column));
                }
            }
        }
    }
    let parts = Parts::default();
    let mut sorter = Sorter {
        options,
        report,
        styles,
        letters,
        pins,
        parts,
    };

    let mut counts = BTreeMap::<&str, usize>::new();
    for wired in wired.iter().filter(|wired| wired.cell.given.is_none()) {
        *counts.entry(&wired.cell.text).or_default() += 1;
    }
    // Among icons that are only numbered, 1 is no half digit.
    let numbers = counts.keys().filter_map(|text| words::number(text)).count();
    let mut fillers = BTreeSet::new();
    let mut dashes = Vec::new();

    for (wired, meaning) in cells {
        let (text, is_given) = (wired.cell.text.as_str(), wired.cell.given.is_some());
        let is_numbered_icon = !is_given && numbers > 1 && words::number(text).is_some();
        let is_filler = !is_given && counts[text] > 1 && unnumbered::is_filler(text);
        let Sorter { parts, report, .. } = &mut sorter;
        match meaning {
            Meaning::Name { name, is_piece } => sorter.add_name(&name, is_piece, wired)?,
            Meaning::Icon(name) => parts.icons.push((name, wired)),
            Meaning::Minus => parts.add_mark(Segment::Minus, None, Trust::Number, wired),
            Meaning::Half if parts.half.is_none() && !is_numbered_icon => parts.half = Some(wired),
            Meaning::Word if is_filler => {
                let is_first = fillers.insert(text);
                report.extend(is_first.then(|| unnumbered::filler_warning(wired.cell)));
            }
            Meaning::Half | Meaning::Word => unnumbered::add_word(wired, parts, report),
            Meaning::Dash => dashes.push(wired),
        }
    }
    if !sorter.styles.is_empty() {
        unnumbered::add_dashes(&dashes, table, &mut sorter.parts, sorter.report);
    }
    Ok(sorter.parts)
}

/// `1BC` is a digit in any table, and a table with no whole digit has no style.
fn is_own_style(name: &Name, styles: &BTreeSet<Style>) -> bool {
    let is_prefixed = matches!(name.style, Style::Prefixed(_));
    styles.contains(&name.style)
        || name.style == Style::NumberFirst
        || (!is_prefixed && (styles.is_empty() || name.letters.len() > 1))
}

impl<'a> Sorter<'a, '_> {
    fn segment(&self, letters: &str) -> Option<Segment> {
        spelling::segment(letters, &self.options.letters)
    }

    /// The segments that a digit has in the table's own style.
    fn segments_of(&self, digit: usize) -> BTreeSet<Segment> {
        let letters = self.letters.get(&digit).into_iter().flatten();
        letters
            .filter_map(|letters| self.segment(letters))
            .collect()
    }

    fn plain_bars_of(&self, digit: usize) -> Vec<Segment> {
        let segments = self.segments_of(digit).into_iter();
        segments.filter(|&segment| segment <= Segment::G).collect()
    }

    /// A digit's single letters after g.
    fn late_letters(&self, digit: usize) -> String {
        let letters = self.letters.get(&digit).into_iter().flatten();
        let is_late = |letters: &&String| matches!(letters.as_bytes(), [b'h'..=b'u']);
        letters.filter(is_late).map(String::as_str).collect()
    }

    fn is_fourteen(&self, digit: usize) -> bool {
        let segments = self.segments_of(digit);
        self.late_letters(digit).len() >= MANY_LETTERS
            || segments.contains(&Segment::G1)
            || segments.contains(&Segment::G2)
    }

    /// Whether `--line` names a digit.
    fn is_listed(&self, digit: usize) -> bool {
        self.options.lines.iter().any(|line| line.contains(&digit))
    }

    fn has_seven_segment_digits(&self) -> bool {
        let is_seven = |&digit: &usize| {
            let bars = self.plain_bars_of(digit);
            bars.len() >= numbering::MOST_BARS
                && bars.contains(&Segment::G)
                && !self.is_fourteen(digit)
        };
        self.letters.keys().any(is_seven)
    }

    fn add_name(&mut self, name: &Name, is_piece: bool, wired: Wired<'a>) -> Result<()> {
        let (cell, letters) = (wired.cell, name.letters[0].as_str());
        let is_given = cell.given.is_some();
        let is_mapped = self.options.letters.iter().any(|(own, _)| own == letters);
        let is_own = is_own_style(name, &self.styles);
        let segment = self.segment(letters);
        if is_own && !is_given && letters.len() == 1 {
            self.check_lettering(name, wired)?;
        }

        match segment {
            Some(mark) if !spelling::is_bar(mark) && name.letters.len() == 1 => {
                let trust = match name.style {
                    Style::LetterFirst if letters == "p" && !is_own => Trust::Doubtful,
                    Style::LetterFirst if !is_mapped => Trust::Number,
                    Style::Prefixed(_) if !is_own => Trust::Doubtful,
                    _ => Trust::Digit,
                };
                self.parts.add_mark(mark, Some(name.digit), trust, wired);
                if let Some(mark) = self.parts.marks.last_mut() {
                    mark.entry.is_piece = is_piece;
                }
            }
            Some(_) if is_given || (is_mapped && is_own) => self.add_bars(name, is_piece, wired),
            Some(bar)
                if bar.needs_fourteen()
                    && !self.is_fourteen(name.digit)
                    && self.has_seven_segment_digits() =>
            {
                self.add_extra(name, wired)?;
            }
            Some(bar) if !is_own => self.add_foreign_bar(name, bar, is_piece, wired),
            Some(_) if self.is_stray(name.digit) => {
                self.doubtful_icon(wired, "the rest of its digit is not in the table")
            }
            Some(_) => self.add_bars(name, is_piece, wired),
            None if is_given => self.parts.add_icon(wired),
            None => self.add_extra(name, wired)?,
        }
        Ok(())
    }

    /// Refuses 14-segment digits whose letters are not the kernel's.
    fn check_lettering(&self, name: &Name, wired: Wired<'_>) -> Result<()> {
        let letters = name.letters[0].as_str();
        let late = self.late_letters(name.digit);
        let is_foreign = match self.segment(letters) {
            Some(segment) => segment == Segment::G,
            None => name.style != Style::LetterFirst && late.contains(letters),
        };
        if !is_foreign || late.len() < MANY_LETTERS {
            return Ok(());
        }
        let advice = match LETTERINGS
            .iter()
            .find(|(known, _)| known.chars().all(|c| late.contains(c)))
        {
            Some((_, usual)) => format!("these letters most often need --letters {usual}"),
            None => "give the kernel's name for each letter that differs, as in --letters G=g1,N=m"
                .into(),
        };
        Err(wired.cell.error(format!(
            "is of a 14-segment digit whose letters are not the kernel's, and only the data \
             sheet's drawing says which is where; {advice}"
        )))
    }

    /// Whether a number has a bar or two and lies apart from the digits, as that of `10A` does.
    fn is_stray(&self, digit: usize) -> bool {
        let bars = self.plain_bars_of(digit);
        let is_whole = |n: usize| self.plain_bars_of(n).len() >= numbering::MOST_BARS;
        let is_listed = self.is_listed(digit);
        let is_beside = is_whole(digit + 1) || digit.checked_sub(1).is_some_and(is_whole);
        let is_half = bars == [Segment::B, Segment::C];
        !self.styles.is_empty() && bars.len() <= 2 && !is_half && !is_listed && !is_beside
    }

    /// A bar in another style than the digits' is one only if a digit lacks it.
    fn add_foreign_bar(&mut self, name: &Name, bar: Segment, is_piece: bool, wired: Wired<'a>) {
        let bars = self.plain_bars_of(name.digit);
        let is_lacked = !bars.is_empty() && !self.segments_of(name.digit).contains(&bar);
        let is_listed = self.is_listed(name.digit);
        let is_half = bars == [Segment::B, Segment::C];
        if name.style == Style::LetterFirst
            && (is_piece || is_lacked && !is_half || is_listed && bars.is_empty())
        {
            self.add_bars(name, is_piece, wired);
        } else if bars.len() >= numbering::MOST_BARS && !is_lacked {
            self.parts.add_icon(wired);
        } else {
            self.doubtful_icon(wired, "it is not written like the digits");
        }
    }

    /// A name whose letters are no segment of its digit: a point called H, or an icon.
    fn add_extra(&mut self, name: &Name, wired: Wired<'a>) -> Result<()> {
        let (cell, letters) = (wired.cell, name.letters[0].as_str());
        let bars = self.plain_bars_of(name.digit);
        let is_half = bars == [Segment::B, Segment::C];
        let is_whole = bars.len() == 7 || self.is_fourteen(name.digit);
        let has_point = self.segments_of(name.digit).contains(&Segment::Dp);
        let is_own = is_own_style(name, &self.styles);
        let is_letter = regex!(r"^[a-z]\d?$").is_match(letters);
        let is_far_letter = matches!(letters.as_bytes(), [b'r'..=b'z']);
        let may_be_point = !has_point && self.pins.contains(&(name.digit, wired.element.column));

        if letters == "h" && is_own && !bars.is_empty() && !has_point {
            if !matches!(name.style, Style::Prefixed(_)) {
                self.report.push(cell.warning(format!(
                    "is taken as a decimal point, as its digit has 7 segments; say so with --letters H=dp, \
                     or else {} or {}",
                    cell.option(format!("{}COL", name.digit)),
                    cell.option("icon")
                )));
            }
            self.parts
                .add_mark(Segment::Dp, Some(name.digit), Trust::Number, wired);
        } else if name.style == Style::LetterFirst
            && bars.len() == 6
            && !is_whole
            && is_own
            && is_letter
        {
            self.doubtful_icon(wired, "its letter names no segment");
        } else if name.style == Style::LetterFirst || !is_letter || !is_own {
            unnumbered::add_word(wired, &mut self.parts, self.report);
        } else if is_whole && is_far_letter && !may_be_point {
            self.parts.add_icon(wired);
        } else if is_whole || is_half || (bars.is_empty() && !self.styles.is_empty()) {
            self.doubtful_icon(wired, "its letter names no segment of its digit");
        } else {
            return Err(cell.error(format!(
                "names no known segment; --letters {}=g gives the letter a meaning, and {} makes \
                 the cell an icon",
                letters.to_uppercase(),
                cell.option("icon")
            )));
        }
        Ok(())
    }

    fn doubtful_icon(&mut self, wired: Wired<'a>, reason: &str) {
        let cause = format!(
            "is taken as an icon, as {reason}; {}",
            meaning::choices(wired.cell)
        );
        self.report.push(wired.cell.warning(cause));
        self.parts.add_icon(wired);
    }

    fn add_bars(&mut self, name: &Name, is_piece: bool, wired: Wired<'a>) {
        for letters in &name.letters {
            let is_piece = is_piece || spelling::is_half_bar(letters);
            let entry = self.segment(letters).map(|segment| Entry {
                segment,
                wired,
                is_piece,
            });
            self.parts
                .digits
                .entry(name.digit)
                .or_default()
                .extend(entry);
        }
    }
}
