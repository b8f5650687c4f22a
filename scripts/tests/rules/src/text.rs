// SPDX-License-Identifier: GPL-2.0

//! The rules for text: which elements a message lights on a line of digits.

use std::collections::VecDeque;

use crate::{shapes, Digit, Element};

/// Each plain letter, and the small letters up to U+017F that are made of it.
const ACCENTED: &str = "aàáâãäåāăą cçćĉċč dďđ eèéêëēĕėęě gĝğġģ hĥħ iìíîïĩīĭįı jĵ kķ \
                        lĺļľŀł nñńņň oòóôõöøōŏő rŕŗř sśŝşš tţťŧ uùúûüũūŭůűų wŵ yýÿŷ zźżž";

/// What stands for a character on the glass, which may be several characters or none.
fn stand_in(character: char) -> String {
    let small = character.to_lowercase().next().unwrap();
    let family = ACCENTED.split(' ').find(|family| family.contains(small));

    match (character, family) {
        ('À'..='\u{17f}', Some(family)) if character.is_uppercase() => family[..1].to_uppercase(),
        ('À'..='\u{17f}', Some(family)) => family[..1].into(),
        ('ß', _) => "ss".into(),
        ('℃', _) => "°C".into(),
        ('℉', _) => "°F".into(),
        ('\u{300}'..='\u{36f}', _) => String::new(),
        ('−' | '\u{2010}'..='\u{2015}', _) => "-".into(),
        ('‘' | '’' | '‚' | '‛', _) => "'".into(),
        ('“' | '”' | '„' | '‟', _) => '"'.into(),
        _ => character.into(),
    }
}

/// The characters that a message is drawn as. `None` if it has to be refused.
pub fn characters(message: &[u8]) -> Option<Vec<char>> {
    let text = String::from_iter(decode(message)?.chars().map(stand_in));
    Some(text.chars().collect())
}

/// UTF-8 with no NUL, in which a lone byte 0xB0 is a degree sign.
pub(crate) fn decode(message: &[u8]) -> Option<String> {
    let mut text = String::new();

    for chunk in message.utf8_chunks() {
        text += chunk.valid();
        match chunk.invalid() {
            [] => {}
            [0xb0] => text.push('°'),
            _ => return None,
        }
    }
    (!text.contains('\0')).then_some(text)
}

/// What is left of a write without its line ending.
pub fn without_ending(written: &[u8]) -> &[u8] {
    let bare = (written.strip_suffix(b"\r\n")).or(written.strip_suffix(b"\n"));
    bare.unwrap_or(written)
}

/// What is left of a write to `message` without its byte-order mark and its line ending.
pub fn trim(written: &[u8]) -> &[u8] {
    without_ending(written.strip_prefix(b"\xef\xbb\xbf").unwrap_or(written))
}

/// A line's digits and its font, which has 1 byte a glyph for 7 segments and 2 for 14.
#[derive(Clone, Copy)]
pub struct Typesetter<'a> {
    pub digits: &'a [Digit],
    pub font: &'a [u8],
}

impl Typesetter<'_> {
    /// Whether a text needs more cells than there are.
    pub fn scrolls(&self, text: &[char]) -> bool {
        let mut rest = VecDeque::from(text.to_vec());
        for digit in self.digits {
            self.cell(digit, &mut rest, &[]);
        }
        !rest.is_empty()
    }

    /// A text as `align` = `right` has it.
    pub fn to_the_right(&self, text: &[char]) -> Vec<char> {
        let padded = (0..=self.digits.len()).map(|n| [&vec![' '; n], text].concat());
        let mut fitting = padded.filter(|padded| !self.scrolls(text) && !self.scrolls(padded));
        fitting.next_back().unwrap_or(text.into())
    }

    /// The elements of a text that has scrolled by some characters.
    pub fn frame(&self, text: &[char], position: usize) -> Vec<Element> {
        let again = if self.scrolls(text) { text } else { &[] };
        let mut rest = VecDeque::from(text[position..].to_vec());
        let cell = |digit: &Digit| digit.elements(&self.cell(digit, &mut rest, again));
        self.digits.iter().flat_map(cell).collect()
    }

    /// Where a scroll is one step later: past a character, the minus that the first cell showed
    /// with it, and the marks that any cell would fold.
    pub fn step(&self, text: &[char], position: usize) -> usize {
        let segments = self.digits.iter().flat_map(|digit| digit.0.clone());
        let any = segments.filter(|(name, _)| name != "minus" || self.digits[0].has("minus"));
        let mut rest = VecDeque::from(text[position..].to_vec());
        self.cell(&Digit(any.collect()), &mut rest, &[]);
        (text.len() - rest.len()) % text.len()
    }

    /// The positions of a text that does not wrap, from 0 to the first that shows its end.
    pub fn positions_to_the_end(&self, text: &[char]) -> Vec<usize> {
        let next = |&at: &usize| self.scrolls(&text[at..]).then(|| self.step(text, at));
        let later = |at: &usize| next(at).filter(|next| next > at);
        std::iter::successors(Some(0), later).collect()
    }

    /// The segments of a numeral, if a cell can draw it.
    pub fn numeral(&self, digit: &Digit, numeral: char) -> Option<Vec<&'static str>> {
        let has_diagonals = ["h", "j", "k", "m"].iter().any(|name| digit.has(name));
        let plain = (self.font.len() == 256 && !has_diagonals).then(|| shapes::plain(numeral));
        let mut forms = [self.glyph(numeral)].into_iter().chain(plain);
        forms.find(|bars| digit.can_draw(bars))
    }

    /// Fills a cell from `rest`, which goes on with `again` when a character is needed after it.
    fn cell(&self, digit: &Digit, rest: &mut VecDeque<char>, again: &[char]) -> Vec<&'static str> {
        let own_mark = |character: char| {
            let name = match character {
                '.' | ',' => "dp",
                ':' => "colon",
                _ => return None,
            };
            digit.has(name).then_some(name)
        };
        let mut next = || {
            if rest.is_empty() {
                rest.extend(again);
            }
            rest.pop_front().unwrap_or(' ')
        };

        let (mut names, character) = match next() {
            '-' if digit.has("minus") => (vec!["minus"], next()),
            other => (vec![], other),
        };
        names.extend(match (character, own_mark(character)) {
            (_, Some(name)) => vec![name],
            ('8', _) => self.numeral(digit, '8').unwrap_or(self.glyph('8')),
            ('0'..='9', _) => self.numeral(digit, character).unwrap_or_default(),
            _ => self.glyph(character),
        });
        while let Some(name) = rest.front().and_then(|&next| own_mark(next)) {
            if names.contains(&name) {
                break;
            }
            names.push(name);
            rest.pop_front();
        }
        names
    }

    fn glyph(&self, character: char) -> Vec<&'static str> {
        let code = match character {
            '°' => return vec!["a", "b", "f", "g", "g1", "g2"],
            'µ' => return vec!["b", "e", "f", "g", "g1", "g2"],
            '\u{a0}' => usize::from(b' '),
            _ if character.is_ascii() => character as usize,
            _ => return Vec::new(),
        };
        let width = self.font.len() / 128;
        let bytes = self.font[code * width..][..width].iter();
        let bits = bytes.fold(0, |bits, &byte| (bits << 8) | usize::from(byte));

        let names = [shapes::SEVEN, shapes::FOURTEEN][usize::from(width == 2)];
        let lit = (names.iter().enumerate()).filter(|(bit, _)| (bits >> bit) & 1 == 1);
        lit.map(|(_, &name)| name).collect()
    }
}
