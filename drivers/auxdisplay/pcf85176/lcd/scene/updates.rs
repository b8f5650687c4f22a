// SPDX-License-Identifier: GPL-2.0

//! Updates as lines of text, such as `leds/degc=1 number=21.5 line1/message="DOOR 2"`.

use super::{
    attributes::{
        Attribute,
        Parser,
        LINE, //
    },
    change::{
        Change,
        Field,
        Outcome, //
    },
    settings::{
        Setting,
        WriteBank, //
    },
    value,
    Millis,
    Scene, //
};
use crate::{
    heap::{
        self,
        List, //
    },
    lcd::{
        require,
        text,
        Error,
        Result, //
    }, //
};

/// The longest line, without its LF.
const MAX_LINE: usize = 8192;

/// Puts lines together, however they are split up when they are written.
pub(crate) struct Lines {
    buffer: List<u8>,
    /// Of the line so far, or `None` while the rest of one that is too long is dropped.
    length: Option<usize>,
}

impl Lines {
    pub(crate) fn new() -> Result<Self> {
        Ok(Self {
            buffer: heap::filled(0, MAX_LINE)?,
            length: Some(0),
        })
    }

    /// Whether some text waits for the end of its line.
    pub(crate) fn has_text(&self) -> bool {
        self.length.is_some_and(|length| length > 0)
    }

    /// Takes some more text. `each` gets every line that this ends or makes too long.
    pub(crate) fn push(&mut self, text: &[u8], mut each: impl FnMut(Result<&mut [u8]>)) {
        for piece in text.split_inclusive(|&byte| byte == b'\n') {
            let bare = piece.strip_suffix(b"\n").unwrap_or(piece);

            if let Some(start) = self.length.take() {
                match self.buffer.get_mut(start..start + bare.len()) {
                    Some(room) => {
                        room.copy_from_slice(bare);
                        self.length = Some(start + bare.len());
                    }
                    None => each(Err(Error::TooLong)),
                }
            }
            if bare.len() < piece.len() {
                if let Some(length) = self.length.replace(0) {
                    each(Ok(&mut self.buffer[..length]));
                }
            }
        }
    }
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// Undoes the escapes in what follows an opening quote, in place. Returns the length of the value,
/// and that of what it was made from, with the closing quote.
fn unquote(text: &mut [u8]) -> Option<(usize, usize)> {
    let (mut length, mut used) = (0, 0);

    loop {
        (text[length], used) = match text[used..] {
            [b'"'] | [b'"', b' ' | b'\t', ..] => return Some((length, used + 1)),
            [b'\\', byte @ (b'"' | b'\\'), ..] => (byte, used + 2),
            [] | [b'"' | b'\\', ..] => return None,
            [byte, ..] => (byte, used + 1),
        };
        length += 1;
    }
}

/// A field as it is written, and its name and value unless it has none.
type Words<'a> = (&'a [u8], Option<(&'a [u8], &'a [u8])>);

/// Splits a line into its first field, if there is one, and the rest.
fn split_field(line: &mut [u8]) -> Option<(Words<'_>, &mut [u8])> {
    let start = line.iter().position(|byte| !is_blank(byte))?;
    let text = &mut line[start..];
    let word = text.iter().position(is_blank).unwrap_or(text.len());
    let equals = text[..word].iter().position(|&byte| byte == b'=');
    let (value, end) = match equals.map(|equals| (equals + 1, &mut text[equals + 1..])) {
        Some((at, [b'"', quoted @ ..])) => match unquote(quoted) {
            Some((length, used)) => (Some(at + 1..at + 1 + length), at + 1 + used),
            None => (None, at),
        },
        Some((at, _)) => (Some(at..word), word),
        None => (None, word),
    };
    let (field, rest) = text.split_at_mut(end);
    let field = &*field;
    let words = equals
        .zip(value)
        .map(|(equals, value)| (&field[..equals], &field[value]));

    Some(((field, words), rest))
}

impl Scene {
    /// Makes the changes that a line asks for, all or none. It has no LF, and may be overwritten.
    pub(crate) fn update_from<'a>(&mut self, line: &'a mut [u8], now: Millis) -> Outcome<'a> {
        let mut line = match line {
            [line @ .., b'\r'] => line,
            line => line,
        };
        // Each line starts with this, so that no program can take another's bank.
        let mut bank = WriteBank::Shown;
        let field = |name, (line, change), bank| Field {
            name,
            change,
            line,
            bank: Some(bank),
        };

        if !line.is_empty() && !line.contains(&b'=') {
            let name: &[u8] = b"message";

            return match require(!self.lines.is_empty()).and(text::check(line)) {
                Ok(text) => self.update(&[field(name, (0, Change::Message(text)), bank)], now),
                Err(error) => Outcome::Refused(name, error),
            };
        }

        let mut fields = List::new();
        while let Some(((name, words), rest)) = split_field(line) {
            let parsed = words.map_or(Err(Error::Invalid), |(path, value)| self.parse(path, value));
            let result = match parsed {
                Ok((_, Change::Setting(Setting::WriteBank(new)))) => {
                    bank = new;
                    Ok(())
                }
                // One field alone needs no list.
                Ok(parsed) if fields.is_empty() && rest.is_empty() => {
                    return self.update(&[field(name, parsed, bank)], now)
                }
                _ => parsed.and_then(|parsed| heap::push(&mut fields, field(name, parsed, bank))),
            };

            if let Err(error) = result {
                return Outcome::Refused(name, error);
            }
            line = rest;
        }
        self.update(&fields, now)
    }

    /// Returns the line that a field is for, and its change.
    fn parse<'a>(&self, path: &'a [u8], value: &'a [u8]) -> Result<(usize, Change<'a>)> {
        if let Some(name) = path.strip_prefix(b"leds/") {
            return Ok((0, Change::Icons(name, value::number(value)?)));
        }

        let (line, attribute) = self.attribute_at(path).ok_or(Error::Invalid)?;
        require(matches!(attribute.parser, Parser::Text(_)))?;
        Ok((line, attribute.parse(0, value)?))
    }

    /// Finds an attribute, and its line, by its path from the display's folder.
    fn attribute_at(&self, path: &[u8]) -> Option<(usize, &'static Attribute)> {
        let is = |name| move |attribute: &&Attribute| attribute.name.to_bytes() == name;
        let Some(rest) = path.strip_prefix(b"line") else {
            return Some((0, self.attributes(0).find(is(path))?));
        };
        let (number, name) = rest.split_at(rest.iter().position(|&byte| byte == b'/')?);
        let line = match number {
            [b'0'] | [b'1'..=b'9', ..] => value::number(number).ok()? as usize,
            _ => return None,
        };

        Some((line, LINE.iter().find(is(&name[1..]))?)).filter(|_| line < self.lines.len())
    }
}
