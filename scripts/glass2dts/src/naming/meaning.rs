// SPDX-License-Identifier: GPL-2.0

//! What one cell says, before the rest of the table is weighed.

use crate::cell::{Cell, Kind};
use crate::spelling::{self, Letters, Name};
use crate::wiring::Wired;
use anyhow::Result;
use lcd_glass::Segment;

pub(super) enum Meaning {
    /// A number with letters.
    Name(Name),
    /// A minus sign with no digit's number.
    Minus,
    /// The 1 of a half digit, in words.
    Half,
    /// One dash: nothing, or a minus sign.
    Dash,
    /// Any other text.
    Word,
    /// An icon for certain, with its name.
    Icon(String),
}

pub(super) fn of<'a>(mut wired: Wired<'a>, letters: Letters) -> Result<(Wired<'a>, Meaning)> {
    let text = wired.cell.given.as_ref().unwrap_or(&wired.cell.text);
    wired.is_piece = text.ends_with('*');
    Ok((wired, read(wired.cell, letters)?))
}

fn read(cell: &Cell, letters: Letters) -> Result<Meaning> {
    let original = cell.given.as_ref().unwrap_or(&cell.text);
    let text = original.to_ascii_lowercase();

    if cell.kind == Kind::Nothing {
        return Ok(Meaning::Dash);
    }
    if text.contains(char::is_control) || cell.text.contains(char::is_control) {
        return Err(cell.error("has a control character"));
    }
    if text == "icon" && cell.given.is_some() {
        let name = cell.text.strip_prefix("icon:").unwrap_or(&cell.text);
        return Ok(Meaning::Icon(name.trim().into()));
    }
    if text.starts_with("icon:") {
        return match original["icon:".len()..].trim() {
            "" => Err(cell.error("has no name")),
            name => Ok(Meaning::Icon(name.into())),
        };
    }
    if text == "?" {
        return Err(cell.error("is not answered yet; write what it lights, go on with lcd-wire, or say that such cells light nothing with --cell '?=NC'"));
    }
    if regex!(r"^#[a-z/0]+[!?]$|^#n/a$|^\d+:\d\d|^[\d.,]+e[+-]\d+$").is_match(&text) {
        return Err(cell.error("looks changed by a spreadsheet; format the cells as text"));
    }

    let whole = text.trim_end_matches(['*', ' ']);
    let with_remark = regex!(r"^(.+?) ?[(\[](.*\D.*)[)\]]$").captures(whole);
    let (base, remark) = with_remark.map_or((whole, ""), |found| {
        let (_, [base, remark]) = found.extract();
        (base, remark.trim())
    });
    let name = Name::parse(base, letters);
    let icon = || format!("if it is an icon, {}", cell.option("icon"));
    let name = name.map_err(|cause| cell.error(format!("{cause}; {}", icon())))?;
    let segment = |name: &Name| spelling::segment(&name.letters[0], letters);
    let is_bar = name.iter().filter_map(segment).any(spelling::is_bar);

    if (is_minus(base) || is_minus(remark)) && !is_bar {
        return Ok(Meaning::Minus);
    }
    if is_half(base) || (is_half(remark) && !is_bar) {
        return Ok(Meaning::Half);
    }
    let Some(mut name) = name else {
        return Ok(Meaning::Word);
    };
    match (segment(&name), mark_in(remark)) {
        (Some(Segment::Dp | Segment::Colon), Some(mark)) => name.letters = vec![mark.name().into()],
        (None, _) if !remark.is_empty() => return Ok(Meaning::Word),
        _ => {}
    }
    Ok(Meaning::Name(name))
}

fn is_minus(text: &str) -> bool {
    let words = regex!(r"^(minus|neg|negative|sign|polarity|-ve)([ _-]?(sign|symbol))?$");
    let sign = regex!(r"^([(\[] ?[-−–] ?[)\]]|[-−–] ?(sign|minus)|[-−–])$");
    words.is_match(text) || sign.is_match(text)
}

fn is_half(text: &str) -> bool {
    regex!(
        r#"^((leading|left|first|half|overflow|thousands?)[ _-]?["']?(1|one)["']?|(leading|half|1/2|½)[ _-]?digit|half|thousands?|b[/,+& ]*c|1)$"#
    )
    .is_match(text)
}

/// The mark that some words speak of.
pub(super) fn mark_in(text: &str) -> Option<Segment> {
    // A remark may draw it, as in "L (:)".
    let drawn = regex!(r"[(\[] ?([.:]) ?[)\]]$").captures(text);
    let text = drawn.as_ref().map_or(text, |found| &found[1]);

    let colon = regex!(r"(?i)(\b|_|\d)col(\b|_|\d)|colon|doppelpunkt|冒号|^:+$");
    let point =
        regex!(r"(?i)(\b|_|\d)(d\.?p|dot|point|punkt|comma)(\b|_|\d)|decimal|小数点|^[.p]$");
    let colon = colon.is_match(text).then_some(Segment::Colon);
    colon.or(point.is_match(text).then_some(Segment::Dp))
}
