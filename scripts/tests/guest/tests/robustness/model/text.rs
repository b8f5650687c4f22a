// SPDX-License-Identifier: GPL-2.0

//! The reference's text rules: which elements a message lights on a line of digits.

use std::iter::Peekable;

use guest_tests::{Digit, Element};

const SEVEN: &[&str] = &["a", "b", "c", "d", "e", "f", "g"];
const FOURTEEN: &[&str] = &[
    "a", "b", "c", "d", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m",
];

/// The segments of a kind of digit, in the order of the font's bits.
pub(super) fn segment_names(fourteen: bool) -> &'static [&'static str] {
    if fourteen {
        FOURTEEN
    } else {
        SEVEN
    }
}

/// The characters of a message that was taken.
pub(super) fn characters(message: &[u8]) -> Vec<char> {
    let mut characters = Vec::new();
    for chunk in message.utf8_chunks() {
        characters.extend(chunk.valid().chars());
        characters.extend(chunk.invalid().iter().map(|&byte| match byte {
            0xb0 => '°',
            _ => '\0',
        }));
    }
    characters
}

/// What is left of a write without its byte-order mark and its line ending.
pub(super) fn trim(written: &[u8]) -> &[u8] {
    let text = written.strip_prefix(b"\xef\xbb\xbf").unwrap_or(written);
    let bare = text.strip_suffix(b"\r\n").or(text.strip_suffix(b"\n"));
    bare.unwrap_or(text)
}

/// A line's digits and its font, which has 1 byte a glyph for 7 segments and 2 for 14.
pub(super) struct Typesetter<'a> {
    pub(super) digits: &'a [Digit],
    pub(super) font: &'a [u8],
}

impl Typesetter<'_> {
    /// Whether a text needs more cells than there are.
    pub(super) fn scrolls(&self, text: &[char]) -> bool {
        let mut text = text.iter().copied().peekable();
        for digit in self.digits {
            self.cell(digit, &mut text);
        }
        text.peek().is_some()
    }

    /// The elements of a text that has scrolled by some characters.
    pub(super) fn frame(&self, text: &[char], position: usize) -> Vec<Element> {
        let mut rest = text[position..].iter().copied().peekable();
        let mut lit = Vec::new();
        let wraps = self.scrolls(text);
        for digit in self.digits {
            if wraps && rest.peek().is_none() {
                rest = text.iter().copied().peekable();
            }
            lit.extend(self.cell(digit, &mut rest));
        }
        lit
    }

    /// Where a scroll is one step later: past a character, and the marks that any cell would fold.
    pub(super) fn step(&self, text: &[char], position: usize) -> usize {
        let any = Digit(self.digits.iter().flat_map(|d| d.0.clone()).collect());
        let mut rest = text[position..].iter().copied().peekable();
        self.cell(&any, &mut rest);
        (text.len() - rest.count()) % text.len()
    }

    fn cell(&self, digit: &Digit, text: &mut Peekable<impl Iterator<Item = char>>) -> Vec<Element> {
        let own_mark = |character: char| {
            let name = match character {
                '.' | ',' => "dp",
                ':' => "colon",
                _ => return None,
            };
            digit.0.iter().any(|s| s.0 == name).then_some(name)
        };

        let first = text.next().unwrap_or(' ');
        let mut names = own_mark(first).map_or_else(|| self.glyph(first), |name| vec![name]);
        while let Some(name) = text.peek().and_then(|&next| own_mark(next)) {
            if names.contains(&name) {
                break;
            }
            names.push(name);
            text.next();
        }

        let named = digit.0.iter().filter(|s| names.contains(&&*s.0));
        named.map(|s| s.1).collect()
    }

    fn glyph(&self, character: char) -> Vec<&'static str> {
        let code = match character {
            '°' => return vec!["a", "b", "f", "g", "g1", "g2"],
            'µ' => return vec!["b", "e", "f", "g", "g1", "g2"],
            '−' => usize::from(b'-'),
            _ if character.is_ascii() => character as usize,
            _ => return Vec::new(),
        };
        let width = self.font.len() / 128;
        let bytes = self.font[code * width..][..width].iter();
        let bits = bytes.fold(0, |bits, &byte| (bits << 8) | usize::from(byte));

        let names = segment_names(width == 2).iter().enumerate();
        let lit = names.filter(|(bit, _)| (bits >> bit) & 1 == 1);
        lit.map(|(_, &name)| name).collect()
    }
}
