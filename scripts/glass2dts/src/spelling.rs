// SPDX-License-Identifier: GPL-2.0

//! The ways in which people write a segment of a digit.

use lcd_glass::Segment;
use std::collections::{BTreeMap, BTreeSet};

/// A digit has at least so many of the bars a to g, unless it is a half digit.
pub(crate) const MOST_BARS: usize = 5;

/// The user's names for segments, in lower case.
pub(crate) type Letters<'a> = &'a [(String, Segment)];

/// Where a name has its digit's number.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Style {
    /// `1A`
    NumberFirst,
    /// `A1`
    LetterFirst,
    /// `D1-a`, with its `d`.
    Prefixed(String),
}

/// A number with letters. It may yet turn out to be an icon, as `BAT1` will.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub(crate) style: Style,
    pub(crate) digit: usize,
    /// In lower case. More than one if segments are tied together.
    pub(crate) letters: Vec<String>,
}

impl Name {
    /// Reads one name, or several such as `1b/1c` and `1b,c`. The text is in lower case. An error
    /// continues a sentence that begins with it.
    pub(crate) fn parse(text: &str, own: Letters<'_>) -> Result<Option<Self>, &'static str> {
        let whole = Self::single(text, own);
        let known = |name: &Self| name.letters.iter().all(|l| segment(l, own).is_some());
        if whole.as_ref().is_some_and(known) {
            return Ok(whole);
        }

        let pieces = text.split(['/', ',', '+', '&', ' ']);
        let pieces = pieces.filter(|piece| !piece.is_empty());
        let part = |piece| Self::single(piece, own).filter(known);
        let Some(mut tied) = pieces.clone().find_map(part) else {
            return Ok(whole);
        };
        // The h of 12/24h is no sign that a segment is meant.
        let is_doubtful = matches!(&*tied.letters[0], "h" | "i" | "j" | "k" | "l" | "m");
        tied.letters.clear();
        for piece in pieces {
            match (part(piece), segment(piece, own)) {
                (Some(name), _) if name.digit == tied.digit => tied.letters.extend(name.letters),
                (None, Some(_)) => tied.letters.push(piece.into()),
                _ if is_doubtful => return Ok(None),
                (Some(_), _) => {
                    return Err("ties two digits together, but an element has one owner")
                }
                (None, None) => return Err("is part segment and part icon"),
            }
        }
        Ok(Some(tied))
    }

    fn single(text: &str, own: Letters<'_>) -> Option<Self> {
        let mut name = split(text)?;
        let letters = &name.letters[0];
        let may_be_tied = name.style != Style::LetterFirst || letters == "bc";
        if may_be_tied && segment(letters, own).is_none() && regex!("^[a-g]+$").is_match(letters) {
            name.letters = letters.chars().map(String::from).collect();
        }
        Some(name)
    }

    pub(crate) fn new(style: Style, digit: usize, letters: impl Into<String>) -> Self {
        let letters = vec![letters.into()];
        Self {
            style,
            digit,
            letters,
        }
    }
}

fn split(text: &str) -> Option<Name> {
    // "Digit 1, segment A" and "SEG_1A" are 1A.
    let filler = regex!(r"(^|[ ._,-]+)(?:segment|seg|digit|dig|lcd)[ ._#-]*");
    let text = filler.replace_all(text, " ").replace("d.p.", "dp");
    let text = text.replace("d.p", "dp").replace("decimal point", "dp");
    // So are "1st A", "A(1)" and "A_D1".
    let text = regex!(r"^ ?(\d+)(?:st|nd|rd|th|,)[ ._-]").replace(&text, "$1 ");
    let text = regex!(r" ?[(\[](\d+)[)\]]$|[_-]d(\d+)$").replace(&text, " $1$2");
    let text = text.trim();

    let number_first = regex!(r"^(\d{1,4})(?:[ ._:-]*([a-z]+[12]?)| ?([.:-]))$");
    let letter_first = regex!(r"^(?:([a-z]+[12])[ ._-]|([a-z]+)[ ._-]?)(\d{1,4})$");
    let prefixed = regex!(r"^([a-z]{1,8})[ ._-]?(\d{1,2})[ ._:-]*([a-z]+[12]?)$");
    if let Some(found) = number_first.captures(text) {
        let letters = found.get(2).or(found.get(3))?.as_str();
        let digit = found[1].parse().ok()?;
        Some(Name::new(Style::NumberFirst, digit, letters))
    } else if let Some(found) = letter_first.captures(text) {
        let letters = found.get(1).or(found.get(2))?.as_str();
        let digit = found[3].parse().ok()?;
        Some(Name::new(Style::LetterFirst, digit, letters))
    } else {
        let found = prefixed.captures(text)?;
        let style = Style::Prefixed(found[1].into());
        Some(Name::new(style, found[2].parse().ok()?, &found[3]))
    }
}

/// The segment that some lower-case letters name.
pub(crate) fn segment(letters: &str, own: Letters<'_>) -> Option<Segment> {
    let own = own.iter().find(|(letter, _)| letter == letters);
    own.map(|&(_, segment)| segment).or(match letters {
        "p" | "dot" | "point" | "pt" | "decimal" | "." => Some(Segment::Dp),
        "col" | ":" => Some(Segment::Colon),
        "neg" | "sign" | "-" => Some(Segment::Minus),
        _ if is_half_bar(letters) => Segment::named(&letters[..1]),
        _ => Segment::named(letters),
    })
}

/// Whether the letters name half of a bar, as `a1` and `a2` do on a 16-segment digit.
pub(crate) fn is_half_bar(letters: &str) -> bool {
    matches!(letters.as_bytes(), [b'a'..=b'f', b'1' | b'2'])
}

/// Whether a segment is a stroke of the character, and not a mark beside it.
pub(crate) fn is_bar(segment: Segment) -> bool {
    !matches!(segment, Segment::Dp | Segment::Colon | Segment::Minus)
}

pub(crate) fn is_plain_bar(letters: &str) -> bool {
    regex!("^[a-g][12]?$").is_match(letters)
}

/// The segment with its digit's number that a text is, on the face of it.
pub(crate) fn name(text: &str) -> Option<Name> {
    text.find(|c: char| c.is_ascii_digit())?;
    let name = Name::parse(text.to_ascii_lowercase().trim_end_matches(['*', ' ']), &[]).ok()??;
    segment(&name.letters[0], &[]).map(|_| name)
}

/// The numbers of the digits that have most of their bars, for each style that has any.
pub(crate) fn whole_digits<'a>(
    names: impl IntoIterator<Item = &'a Name>,
) -> BTreeMap<Style, BTreeSet<usize>> {
    let mut bars = BTreeMap::<_, BTreeSet<_>>::new();
    for name in names {
        let digit = bars.entry((&name.style, name.digit)).or_default();
        digit.extend(name.letters.iter().filter(|l| is_plain_bar(l)));
    }
    let mut styles = BTreeMap::<_, BTreeSet<_>>::new();
    for ((style, digit), _) in bars.into_iter().filter(|(_, bars)| bars.len() >= MOST_BARS) {
        styles.entry(style.clone()).or_default().insert(digit);
    }
    styles
}

/// Splits a segment that has no number, such as `a`, `seg_dp` or `tens-a`, into the word for its
/// digit, if any, and its letters.
pub(crate) fn unnumbered(text: &str) -> Option<(String, String)> {
    let text = text.to_ascii_lowercase();
    let found =
        regex!(r"^(?:seg(?:ment)?[ ._-]*)?([a-z_ -]*?)[ ._-]*(dp|[a-g])$").captures(&text)?;
    Some((found[1].into(), found[2].into()))
}
