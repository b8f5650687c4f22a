// SPDX-License-Identifier: GPL-2.0

//! The ways in which data sheets spell commons, segments and nothing.

use crate::grid::Cell;
use anyhow::Result;
use lcd_glass::Segment;

/// A common by its number. That of static glass may have none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Common(pub(crate) Option<usize>);

impl Common {
    pub(crate) fn named(text: &str) -> Option<Self> {
        let pattern = regex!(r"(?i)^(?:com|common|bp|backplane)[ ._#-]*(\d{1,3})?$");
        let number = pattern.captures(text)?.get(1);
        Some(Self(number.and_then(|n| n.as_str().parse().ok())))
    }
}

/// What a cell lights.
#[derive(Debug, PartialEq)]
pub(crate) enum Meaning {
    Segments {
        digit: usize,
        /// More than one if they are tied together.
        segments: Vec<Segment>,
        /// The cell ends in `*`: another has the same name.
        is_piece: bool,
    },
    Icon(String),
}

/// The user's names for segments, in lower case.
type Letters<'a> = &'a [(String, Segment)];

pub(crate) fn is_nothing(text: &str) -> bool {
    let dashes = regex!(r"^[-\u2010-\u2015\u2212\u2500_/\\ ]+$");
    dashes.is_match(text) || regex!(r"(?i)^(n[./ ]?c\.?|n/a|n\.a\.|none|null)$").is_match(text)
}

pub(crate) fn is_like_segment(text: &str) -> bool {
    segments(&text.to_ascii_lowercase(), &[]).is_some()
}

/// Reads a cell that is not blank. Where another reading is likely too, the report says so.
pub(crate) fn of(cell: &Cell, letters: Letters<'_>, report: &mut Vec<String>) -> Result<Meaning> {
    let text = cell.text.to_ascii_lowercase();
    let as_icon = || format!("if it is an icon, write icon:{}", cell.text);

    if text.contains(char::is_control) {
        return Err(cell.error("has a control character"));
    }
    if text.starts_with("icon:") {
        return match cell.text["icon:".len()..].trim() {
            "" => Err(cell.error("has no name")),
            name => Ok(Meaning::Icon(name.into())),
        };
    }
    if text == "?" {
        return Err(cell.error("is not answered yet; go on with lcd-wire, or write - for nothing"));
    }
    if regex!(r"^#[a-z/0]+[!?]$|^#n/a$|^\d+:\d\d|^[\d.,]+e[+-]\d+$").is_match(&text) {
        return Err(cell.error("looks changed by a spreadsheet; format the cells as text"));
    }

    let name = text.trim_end_matches(['*', ' ']);
    if let Some((digit, segments)) = tied(name, letters).map_err(|cause| cell.error(cause))? {
        if regex!(r"^col(on)?[ ._-]?\d").is_match(name) {
            report.push(cell.warning(format!(
                "is taken as the colon to the right of digit {digit}; {digit}COL says so for \
                 certain"
            )));
        }
        return Ok(Meaning::Segments {
            digit,
            segments,
            is_piece: name != text,
        });
    }

    if regex!(r"^\d+[ ._-]?[a-z]\d?$").is_match(name) {
        let advice = "use --letters if the data sheet has other letters than the kernel";
        return Err(cell.error(format!("names no known segment; {advice}; {}", as_icon())));
    }
    if segment(name, letters).is_some() {
        report.push(cell.warning(format!(
            "has no digit's number, so it is an icon; 2{0} would be part of digit 2, and \
             icon:{0} is an icon for certain",
            cell.text
        )));
    }
    Ok(Meaning::Icon(cell.text.clone()))
}

/// One name or several, such as `1b/1c` or `1b,c`.
fn tied(text: &str, letters: Letters<'_>) -> Result<Option<(usize, Vec<Segment>)>, &'static str> {
    if let Some(found) = segments(text, letters) {
        return Ok(Some(found));
    }

    let names = || {
        text.split(['/', ',', '+', '&', ' '])
            .filter(|n| !n.is_empty())
    };
    let Some((digit, _)) = names().find_map(|name| segments(name, letters)) else {
        return Ok(None);
    };
    let mut all = Vec::new();
    for name in names() {
        match (segments(name, letters), segment(name, letters)) {
            (Some((number, more)), _) if number == digit => all.extend(more),
            (Some(_), _) => return Err("ties two digits together, but an element has one owner"),
            (None, Some(one)) => all.push(one),
            (None, None) => {
                return Err("is part segment and part icon; icon: before it makes it an icon")
            }
        }
    }
    Ok(Some((digit, all)))
}

/// A name with its digit's number, before or after it.
fn segments(text: &str, letters: Letters<'_>) -> Option<(usize, Vec<Segment>)> {
    if let Some(found) = regex!(r"^(\d{1,4})[ ._-]?([a-z]+[12]?|[.:])$").captures(text) {
        let name = &found[2];
        // A half digit's bars come as one name, such as 1bc or 1adeg.
        let bar = |c: char| segment(&c.to_string(), letters).filter(|_| c <= 'g');
        let segments = match segment(name, letters) {
            Some(one) => vec![one],
            None => name.chars().map(bar).collect::<Option<_>>()?,
        };
        return Some((found[1].parse().ok()?, segments));
    }
    let found = regex!(r"^(?:([a-z]+[12])[ ._-]|([a-z]+)[ ._-]?)(\d{1,4})$").captures(text)?;
    let name = found.get(1).or(found.get(2))?.as_str();
    Some((found[3].parse().ok()?, vec![segment(name, letters)?]))
}

fn segment(name: &str, letters: Letters<'_>) -> Option<Segment> {
    let own = letters.iter().find(|(letter, _)| letter == name);
    own.map(|&(_, segment)| segment).or(match name {
        "p" | "dot" | "." => Some(Segment::Dp),
        "col" | ":" => Some(Segment::Colon),
        _ => Segment::named(name),
    })
}
