// SPDX-License-Identifier: GPL-2.0

//! The table of attributes: the name of each, how it is read, and how a value for it is parsed.
//!
//! `message`, `num_chars`, `scroll_step_ms` and the fonts are the ABI of the kernel's linedisp
//! core. That core has no lock around its message, counts a dot as a cell and cannot return a bus
//! error, so it is not used.

use super::{
    change::Change,
    line::Line,
    settings::{
        Align,
        BlinkMode,
        ScrollMode,
        Setting,
        WriteBank, //
    },
    value::{
        self,
        Word, //
    },
    Scene, //
};
use crate::lcd::{
    controller::{
        Bank,
        Bias,
        Blink,
        Mode, //
        MAX_CONTRAST,
    },
    glass::Kind,
    require,
    text::{
        self,
        number::{
            self,
            Reading, //
        }, //
    },
    Error,
    Result, //
};
use core::{
    ffi::CStr,
    fmt::{
        self,
        Write, //
    }, //
};

/// How the value that is written to an attribute is parsed.
#[derive(Clone, Copy)]
pub(crate) enum Parser {
    ReadOnly,
    Text(for<'a> fn(&'a [u8]) -> Result<Change<'a>>),
    /// It also takes the offset in the file.
    Binary(for<'a> fn(usize, &'a [u8]) -> Result<Change<'a>>),
}

pub(crate) struct Attribute {
    pub(crate) name: &'static CStr,
    pub(crate) parser: Parser,
    /// It is read in pieces, at any offset, and so can be longer than a page.
    pub(crate) is_long: bool,
    print: fn(&mut Printer<'_>) -> fmt::Result,
}

impl Attribute {
    const fn read_only(name: &'static CStr, print: fn(&mut Printer<'_>) -> fmt::Result) -> Self {
        Self {
            name,
            parser: Parser::ReadOnly,
            is_long: false,
            print,
        }
    }

    const fn text(
        name: &'static CStr,
        print: fn(&mut Printer<'_>) -> fmt::Result,
        parse: for<'a> fn(&'a [u8]) -> Result<Change<'a>>,
    ) -> Self {
        Self {
            parser: Parser::Text(parse),
            ..Self::read_only(name, print)
        }
    }

    const fn binary(
        name: &'static CStr,
        print: fn(&mut Printer<'_>) -> fmt::Result,
        parse: for<'a> fn(usize, &'a [u8]) -> Result<Change<'a>>,
    ) -> Self {
        Self {
            parser: Parser::Binary(parse),
            is_long: true,
            ..Self::read_only(name, print)
        }
    }

    /// Parses what is written to it at an offset. Text has none.
    pub(crate) fn parse<'a>(&self, offset: usize, input: &'a [u8]) -> Result<Change<'a>> {
        match self.parser {
            Parser::ReadOnly => Err(Error::Invalid),
            Parser::Text(parse) => parse(input),
            Parser::Binary(parse) => parse(offset, input),
        }
    }

    /// Gives its value for a line of a scene to `put`, piece by piece. Text ends with a newline.
    pub(crate) fn read(&self, scene: &Scene, line: usize, put: &mut dyn FnMut(&[u8])) {
        // The printer takes everything.
        let _ = (self.print)(&mut Printer { scene, line, put });

        if !matches!(self.parser, Parser::Binary(_)) {
            put(b"\n");
        }
    }
}

/// What an attribute belongs to, and where its value goes.
struct Printer<'a> {
    scene: &'a Scene,
    line: usize,
    put: &'a mut dyn FnMut(&[u8]),
}

impl<'a> Printer<'a> {
    fn line(&self) -> &'a Line {
        &self.scene.lines[self.line]
    }

    fn bank(&self) -> Bank {
        self.scene.settings.resolve(None)
    }

    fn bytes(&mut self, bytes: &[u8]) -> fmt::Result {
        (self.put)(bytes);
        Ok(())
    }

    fn each(&mut self, mut bytes: impl Iterator<Item = u8>) -> fmt::Result {
        bytes.try_for_each(|byte| self.bytes(&[byte]))
    }

    fn number(&mut self, number: impl Into<u32>) -> fmt::Result {
        write!(self, "{}", number.into())
    }

    fn word(&mut self, word: impl Word) -> fmt::Result {
        self.write_str(word.name())
    }

    fn available<W: Word>(&mut self) -> fmt::Result {
        let chips = &self.scene.chips;
        let words = W::WORDS.iter().filter(|(word, _)| word.is_available(chips));

        for (index, (word, _)) in words.enumerate() {
            write!(self, "{}{}", if index == 0 { "" } else { " " }, word.name())?;
        }
        Ok(())
    }
}

impl Write for Printer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.bytes(text.as_bytes())
    }
}

/// The attribute for one of the settings: its field, its variant of [`Setting`], the method of
/// [`Printer`] that prints it, and its parser.
macro_rules! setting {
    ($name:literal, $field:ident, $variant:ident, $print:ident, $parse:expr) => {
        Attribute::text(
            $name,
            |out| out.$print(out.scene.settings.$field),
            |input| Ok(Change::Setting(Setting::$variant($parse(input)?))),
        )
    };
}

/// Those of the whole display.
#[rustfmt::skip]
static DISPLAY: [Attribute; 18] = [
    setting!(c"mode", mode, Mode, word, Word::parse),
    setting!(c"bias", bias, Bias, word, Word::parse),
    setting!(c"enable", enabled, Enabled, number, value::boolean),
    setting!(c"blink", blink, Blink, word, Word::parse),
    setting!(c"blink_mode", blink_mode, BlinkMode, word, Word::parse),
    setting!(c"blink_period_ms", blink_period_ms, BlinkPeriodMs, number, parse_period),
    setting!(c"bank", bank, Bank, word, Word::parse),
    setting!(c"write_bank", write_bank, WriteBank, word, Word::parse),
    setting!(c"refresh_ms", refresh_ms, RefreshMs, number, value::number),
    setting!(c"retain_state_suspended", retain_state_suspended, RetainStateSuspended, number,
        value::boolean),
    setting!(c"retain_state_shutdown", retain_state_shutdown, RetainStateShutdown, number,
        value::boolean),
    Attribute::read_only(c"mode_available", |out| out.available::<Mode>()),
    Attribute::read_only(c"bias_available", |out| out.available::<Bias>()),
    Attribute::read_only(c"blink_available", |out| out.available::<Blink>()),
    Attribute::read_only(c"blink_mode_available", |out| out.available::<BlinkMode>()),
    Attribute::read_only(c"bank_available", |out| out.available::<Bank>()),
    Attribute::read_only(c"write_bank_available", |out| out.available::<WriteBank>()),
    Attribute::binary(
        c"ram",
        |out| out.each(out.scene.ram(out.bank())),
        |offset, input| Ok(Change::Ram(offset, input)),
    ),
];

/// Those of a display that can set its drive voltage.
static CONTRAST: [Attribute; 2] = [
    setting!(c"contrast", contrast, Contrast, number, parse_contrast),
    Attribute::read_only(c"max_contrast", |out| out.number(MAX_CONTRAST)),
];

/// Those of each line.
pub(super) static LINE: [Attribute; 12] = [
    Attribute::text(
        c"message",
        |out| out.bytes(out.line().message(out.bank())),
        |input| text::check(input).map(Change::Message),
    ),
    Attribute::text(
        c"number",
        |out| out.bytes(out.line().number(out.bank())),
        parse_number,
    ),
    Attribute::text(
        c"align",
        |out| out.word(out.line().align),
        |input| Word::parse(input).map(Change::Align),
    ),
    Attribute::text(
        c"scroll_step_ms",
        |out| out.number(out.line().scroll_step_ms),
        |input| value::number(input).map(Change::ScrollStepMs),
    ),
    Attribute::text(
        c"blink_chars",
        |out| out.line().blinking.write(out),
        |input| value::trim(input).map(Change::BlinkChars),
    ),
    Attribute::text(
        c"format",
        |out| out.bytes(&out.line().format),
        |input| {
            text::check(input)
                .map(Change::Format)
                .or(Err(Error::Invalid))
        },
    ),
    Attribute::text(
        c"timeout_ms",
        |out| out.number(out.line().timeout_ms),
        |input| value::number(input).map(Change::TimeoutMs),
    ),
    Attribute::text(
        c"scroll_mode",
        |out| out.word(out.line().scroll_mode),
        |input| Word::parse(input).map(Change::ScrollMode),
    ),
    Attribute::read_only(c"scroll_mode_available", |out| {
        out.available::<ScrollMode>()
    }),
    Attribute::read_only(c"align_available", |out| out.available::<Align>()),
    Attribute::read_only(c"num_chars", |out| {
        out.number(out.line().digits.cells().len() as u32)
    }),
    Attribute {
        is_long: true,
        ..Attribute::read_only(c"pattern", |out| out.each(out.line().digits.pattern()))
    },
];

static MAP_SEG7: Attribute = font(c"map_seg7");
static MAP_SEG14: Attribute = font(c"map_seg14");

/// A font is written whole, in one piece.
const fn font(name: &'static CStr) -> Attribute {
    Attribute::binary(
        name,
        |out| out.bytes(out.line().font.table()),
        |offset, input| require(offset == 0).map(|()| Change::Font(input)),
    )
}

fn parse_number(input: &[u8]) -> Result<Change<'_>> {
    // The end of a longer write may be missing.
    require(input.len() < value::PAGE)?;
    match number::last_line(input) {
        Some(line) => Reading::parse(line).map(|_| Change::Number(line)),
        None => Ok(Change::Message(b"")),
    }
}

fn parse_contrast(input: &[u8]) -> Result<u8> {
    let contrast = value::number(input)?;

    require(contrast <= MAX_CONTRAST.into()).map(|()| contrast as u8)
}

fn parse_period(input: &[u8]) -> Result<u32> {
    let ms = value::number(input)?;

    require(matches!(ms, 0 | 100..=60_000)).map(|()| ms)
}

impl Scene {
    /// The attributes of a line. Those of the whole display count as line 0's, even if it has none.
    pub(crate) fn attributes(
        &self,
        line: usize,
    ) -> impl Iterator<Item = &'static Attribute> + Clone + use<> {
        let own = self.lines.get(line).map(|line| {
            LINE.iter().chain([match line.digits.kind {
                Kind::Seven => &MAP_SEG7,
                Kind::Fourteen => &MAP_SEG14,
            }])
        });
        let contrast: &[_] = if self.chips.has_contrast() {
            &CONTRAST
        } else {
            &[]
        };
        let common = DISPLAY.iter().chain(contrast).filter(move |_| line == 0);

        own.into_iter().flatten().chain(common)
    }
}
