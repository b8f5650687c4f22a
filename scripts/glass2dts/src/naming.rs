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

use crate::spelling::{self, Name, Style, MOST_BARS};
use crate::table::Table;
use crate::wiring::Wired;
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

/// What a digit has in the table's own styles.
#[derive(Clone, Default)]
struct Digit {
    segments: BTreeSet<Segment>,
    /// Its single letters after g.
    late: BTreeSet<char>,
    /// The columns of its bars a to g.
    pins: BTreeSet<usize>,
}

impl Digit {
    fn bars(&self) -> Vec<Segment> {
        self.segments.range(..=Segment::G).copied().collect()
    }

    fn is_half(&self) -> bool {
        self.bars() == [Segment::B, Segment::C]
    }

    fn is_fourteen(&self) -> bool {
        let has = |segment| self.segments.contains(&segment);
        self.late.len() >= MANY_LETTERS || has(Segment::G1) || has(Segment::G2)
    }

    fn is_seven(&self) -> bool {
        self.bars().len() >= MOST_BARS && self.bars().contains(&Segment::G) && !self.is_fourteen()
    }
}

struct Sorter {
    /// The styles in which whole digits are written.
    styles: BTreeSet<Style>,
    digits: BTreeMap<usize, Digit>,
}

pub(crate) fn sort<'a>(table: &Table, wired: &[Wired<'a>], parts: &mut Parts<'a>) -> Result<()> {
    let own = &parts.options.letters;
    let read = |&wired: &Wired<'a>| meaning::of(wired, own);
    let mut cells = wired.iter().map(read).collect::<Result<Vec<_>>>()?;
    numbering::number_bare_letters(&mut cells, parts);
    numbering::separate_sets(&mut cells);

    let styles = numbering::whole_digits(&cells).into_keys().collect();
    let digits = BTreeMap::new();
    let mut sorter = Sorter { styles, digits };
    for (wired, name) in numbering::names(&cells) {
        if sorter.is_own(name) || wired.cell.given.is_some() {
            let digit = sorter.digits.entry(name.digit).or_default();
            for letters in &name.letters {
                digit.segments.extend(spelling::segment(letters, own));
                let late = letters.parse().ok().filter(|c| ('h'..='u').contains(c));
                digit.late.extend(late);
            }
            let is_bar = spelling::is_plain_bar(&name.letters[0]);
            digit.pins.extend(is_bar.then_some(wired.element.column));
        }
    }

    let (mut words, mut dashes) = (unnumbered::Words::new(wired), Vec::new());
    for (wired, meaning) in cells {
        match meaning {
            Meaning::Name(name) => sorter.add_name(&name, wired, parts)?,
            Meaning::Icon(name) => parts.icons.push((name, wired)),
            Meaning::Minus => parts.add_mark(Segment::Minus, Trust::Number, wired),
            Meaning::Half if parts.half.is_none() && !words.is_numbered_icon(wired.cell) => {
                parts.half = Some(wired)
            }
            Meaning::Half | Meaning::Word => words.add(wired, parts),
            Meaning::Dash => dashes.extend((!sorter.styles.is_empty()).then_some(wired)),
        }
    }
    unnumbered::add_dashes(&dashes, table, parts);
    Ok(())
}

impl Sorter {
    /// `1BC` is a digit in any table, and a table with no whole digit has no style.
    fn is_own(&self, name: &Name) -> bool {
        let is_prefixed = matches!(name.style, Style::Prefixed(_));
        self.styles.contains(&name.style)
            || name.style == Style::NumberFirst
            || (!is_prefixed && (self.styles.is_empty() || name.letters.len() > 1))
    }

    fn digit(&self, number: usize) -> Digit {
        self.digits.get(&number).cloned().unwrap_or_default()
    }

    fn add_name<'a>(&self, name: &Name, wired: Wired<'a>, parts: &mut Parts<'a>) -> Result<()> {
        let (options, letters) = (parts.options, name.letters[0].as_str());
        let (is_given, is_own) = (wired.cell.given.is_some(), self.is_own(name));
        let is_mapped = options.letters.iter().any(|(own, _)| own == letters);
        let is_listed = options.lines.iter().any(|line| line.contains(&name.digit));
        let digit = self.digit(name.digit);
        let segment = spelling::segment(letters, &options.letters);
        let (bars, is_letter_first) = (digit.bars().len(), name.style == Style::LetterFirst);

        let is_late = letters.parse().is_ok_and(|c| digit.late.contains(&c));
        let is_foreign = segment.map_or(is_late && !is_letter_first, |bar| bar == Segment::G);
        let is_letter = is_own && !is_given && letters.len() == 1;
        if is_letter && is_foreign && digit.late.len() >= MANY_LETTERS {
            let mut known = LETTERINGS.iter();
            let known = known.find(|(all, _)| all.chars().all(|c| digit.late.contains(&c)));
            let usual = known.map_or(String::new(), |(_, usual)| format!(" {usual}, most often"));
            let cause =
                "is of a 14-segment digit whose letters are not the kernel's, and only the \
                data sheet's drawing says which is where";
            refuse!(wired.cell, "{cause}; rename them with --letters{usual}");
        }

        // A number with a bar or two that lies apart from the digits is none, as in 10A.
        let is_whole = |number: usize| self.digit(number).bars().len() >= MOST_BARS;
        let is_beside = is_whole(name.digit + 1) || is_whole(name.digit.wrapping_sub(1));
        let is_stray =
            !self.styles.is_empty() && bars <= 2 && !digit.is_half() && !is_listed && !is_beside;
        // A bar in another style than the digits' is one only if a digit lacks it.
        let is_lacked = bars > 0 && segment.is_some_and(|bar| !digit.segments.contains(&bar));
        let is_wanted =
            wired.is_piece || (is_lacked && !digit.is_half()) || (is_listed && bars == 0);
        let is_seven = || !digit.is_fourteen() && self.digits.values().any(Digit::is_seven);
        let is_extra = |bar: Segment| bar.needs_fourteen() && is_seven();

        match segment {
            Some(segment) if !spelling::is_bar(segment) && name.letters.len() == 1 => {
                let trust = match name.style {
                    Style::LetterFirst if letters == "p" && !is_own => Trust::Doubtful,
                    Style::LetterFirst if !is_mapped => Trust::Number,
                    Style::Prefixed(_) if !is_own => Trust::Doubtful,
                    _ => Trust::Digit,
                };
                add_mark(segment, name, trust, wired, parts);
            }
            None if is_given => parts.add_icon(wired),
            Some(_) if is_given || (is_mapped && is_own) => add_bars(name, wired, parts),
            Some(_) if !segment.is_some_and(is_extra) => match is_own {
                true if is_stray => {
                    doubt(wired, "the rest of its digit is not in the table", parts)
                }
                _ if is_own || (is_letter_first && is_wanted) => add_bars(name, wired, parts),
                _ if bars >= MOST_BARS && !is_lacked => parts.add_icon(wired),
                _ => doubt(wired, "it is not written like the digits", parts),
            },
            _ => self.add_extra(name, wired, parts)?,
        }
        Ok(())
    }

    /// A name whose letters are no segment of its digit: a point called H, or an icon.
    fn add_extra<'a>(&self, name: &Name, wired: Wired<'a>, parts: &mut Parts<'a>) -> Result<()> {
        let (cell, letters, digit) = (wired.cell, name.letters[0].as_str(), self.digit(name.digit));
        let (bars, is_own, icon) = (digit.bars(), self.is_own(name), cell.option("icon"));
        let is_whole = bars.len() == 7 || digit.is_fourteen();
        let has_point = digit.segments.contains(&Segment::Dp);
        let is_letter = is_own && regex!(r"^[a-z]\d?$").is_match(letters);
        let may_be_point = !has_point && digit.pins.contains(&wired.element.column);

        if letters == "h" && is_own && !bars.is_empty() && !has_point {
            if !matches!(name.style, Style::Prefixed(_)) {
                let colon = cell.option(format!("{}COL", name.digit));
                let cause = "is taken as a decimal point, as its digit has 7 segments; say so with";
                let advice = format!("--letters H=dp, or else {colon} or {icon}");
                parts.warn(cell, format!("{cause} {advice}"));
            }
            add_mark(Segment::Dp, name, Trust::Number, wired, parts);
        } else if name.style == Style::LetterFirst && bars.len() == 6 && !is_whole && is_letter {
            doubt(wired, "its letter names no segment", parts);
        } else if name.style == Style::LetterFirst || !is_letter {
            unnumbered::add_word(wired, parts);
        } else if is_whole && matches!(letters.as_bytes(), [b'r'..=b'z']) && !may_be_point {
            parts.add_icon(wired);
        } else if is_whole || digit.is_half() || (bars.is_empty() && !self.styles.is_empty()) {
            doubt(wired, "its letter names no segment of its digit", parts);
        } else {
            let lacked = Segment::ALL.into_iter().find(|bar| !bars.contains(bar));
            let (letter, bar) = (letters.to_uppercase(), lacked.map_or("g", Segment::name));
            let advice = format!("say --letters {letter}={bar} if it is that, or else {icon}");
            refuse!(cell, "names no known segment; {advice}");
        }
        Ok(())
    }
}

fn doubt<'a>(wired: Wired<'a>, reason: &str, parts: &mut Parts<'a>) {
    parts.add_doubtful_icon(wired, &format!("is taken as an icon, as {reason}"), "");
}

fn add_mark<'a>(mark: Segment, name: &Name, trust: Trust, wired: Wired<'a>, parts: &mut Parts<'a>) {
    let index = parts.marks.len();
    parts.add_mark(mark, trust, wired);
    parts.marks[index].number = Some(name.digit);
}

fn add_bars<'a>(name: &Name, mut wired: Wired<'a>, parts: &mut Parts<'a>) {
    for letters in &name.letters {
        wired.is_piece |= spelling::is_half_bar(letters);
        let segment = spelling::segment(letters, &parts.options.letters);
        let entries = parts.digits.entry(name.digit).or_default();
        entries.extend(segment.map(|segment| Entry { segment, wired }));
    }
}
