// SPDX-License-Identifier: GPL-2.0

//! Decodes UTF-8 into the characters that a font knows.

/// The plain letter of each character from U+00C0 to U+017F, or `_` if it has none.
const PLAIN_LETTERS: &[u8; 192] = b"\
    AAAAAA_CEEEEIIII_NOOOOO_OUUUUY__aaaaaa_ceeeeiiii_nooooo_ouuuuy_y\
    AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIi__JjKk_LlLlLlL\
    lLlNnNnNn___OoOoOo__RrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZz_";

/// Decodes the character that `bytes` starts with, unless that is ASCII or not valid.
fn beyond_ascii(bytes: &[u8]) -> Option<(char, &[u8])> {
    let (first, rest) = match bytes {
        // The degree sign of Latin-1. No UTF-8 character starts with this byte.
        [0xb0, rest @ ..] => return Some(('°', rest)),
        _ => bytes.split_at_checked(bytes.first()?.leading_ones() as usize)?,
    };

    Some((core::str::from_utf8(first).ok()?.chars().next()?, rest))
}

/// Whether a text is UTF-8 with no NUL.
pub(super) fn is_valid(mut text: &[u8]) -> bool {
    loop {
        text = match text {
            [] => return true,
            [1..=0x7f, rest @ ..] => rest,
            _ => match beyond_ascii(text) {
                Some((_, rest)) => rest,
                None => return false,
            },
        };
    }
}

/// Drops the combining accents, U+0300 to U+036F, that a text starts with.
pub(super) fn without_accents(mut text: &[u8]) -> &[u8] {
    while let [0xcc, _, rest @ ..] | [0xcd, ..=0xaf, rest @ ..] = text {
        text = rest;
    }
    text
}

/// Splits a valid text into what its first cell shows, and the rest.
///
/// `℃`, `℉` and `ß` take two cells. Their last byte stays in the rest, and stands for the second.
#[inline(always)]
pub(super) fn split_first(text: &[u8]) -> Option<(char, &[u8])> {
    Some(match text {
        [byte @ ..=0x7f, rest @ ..] => (char::from(*byte), rest),
        [0xe2, 0x84, 0x83 | 0x89, ..] => ('°', &text[2..]),
        [0x83, rest @ ..] => ('C', rest),
        [0x89, rest @ ..] => ('F', rest),
        [0xc3, 0x9f, ..] | [0x9f, ..] => ('s', &text[1..]),
        _ => beyond_ascii(text).map(|(character, rest)| (twin(character), rest))?,
    })
}

/// The character of ASCII that stands in for another, if one does.
fn twin(character: char) -> char {
    match character {
        '\u{a0}' => ' ',
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        '\u{2018}'..='\u{201b}' => '\'',
        '\u{201c}'..='\u{201f}' => '"',
        '\u{c0}'..='\u{17f}' => match PLAIN_LETTERS[character as usize - 0xc0] {
            b'_' => character,
            letter => letter.into(),
        },
        _ => character,
    }
}
