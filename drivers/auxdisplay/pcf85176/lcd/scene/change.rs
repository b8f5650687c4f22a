// SPDX-License-Identifier: GPL-2.0

//! Changes to a scene. An *update* is a list of them, which is made whole or not at all.
//!
//! All are checked first, each against the settings that those before it would leave, and the
//! memory that they need is taken. Applying them then cannot fail.

use super::{
    blink_list::BlinkList,
    settings::{
        Align,
        ScrollMode,
        Setting,
        Settings,
        WriteBank, //
    },
    value::Word,
    Millis,
    Scene, //
};
use crate::lcd::{
    controller::{
        Bank,
        Mode, //
    },
    glass::{
        Digit,
        Digits,
        Element, //
    },
    require,
    text::format::Format,
    Error,
    Result, //
};

/// A value that has been parsed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Change<'a> {
    Setting(Setting),
    /// The backplanes of the columns from the given one on.
    Ram(usize, &'a [u8]),
    /// The brightness of the icons with this name.
    Icons(&'a [u8], u32),
    Message(&'a [u8]),
    Number(&'a [u8]),
    Format(&'a [u8]),
    TimeoutMs(u32),
    Align(Align),
    ScrollMode(ScrollMode),
    ScrollStepMs(u32),
    BlinkChars(&'a [u8]),
    Font(&'a [u8]),
}

/// A change, and where it is made.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field<'a> {
    /// What to call it if it is wrong.
    pub(crate) name: &'a [u8],
    pub(crate) change: Change<'a>,
    /// Unused by a change to the whole display.
    pub(crate) line: usize,
    /// If it is not the display's `write_bank`.
    pub(crate) bank: Option<WriteBank>,
}

/// How an update has turned out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome<'a> {
    Shown,
    /// One of its numbers does not fit, and dashes have replaced what was there.
    Overflow,
    /// The field with this name is wrong, and nothing has changed.
    Refused(&'a [u8], Error),
}

impl Scene {
    /// Makes some changes from left to right, all or none.
    pub(crate) fn update<'a>(&mut self, fields: &[Field<'a>], now: Millis) -> Outcome<'a> {
        let (before, mut settings) = (self.settings, self.settings);

        for field in fields {
            if let Err(error) = self.check(field, &mut settings) {
                return Outcome::Refused(field.name, error);
            }
        }
        fields.iter().for_each(|field| self.apply(field, now));

        // A later field may have made room for a number, or taken it away.
        settings = before;
        for field in fields {
            match field.change {
                Change::Setting(setting) => settings.set(setting),
                Change::Number(_)
                    if self.lines[field.line].overflows(settings.resolve(field.bank)) =>
                {
                    return Outcome::Overflow
                }
                _ => {}
            }
        }
        Outcome::Shown
    }

    /// Changes `settings` as the field would, and nothing that can be seen in the scene.
    fn check(&mut self, field: &Field<'_>, settings: &mut Settings) -> Result {
        let (line, mode) = (field.line, settings.mode);

        match field.change {
            Change::Setting(setting) => {
                settings.set(setting);
                require(match setting {
                    Setting::Mode(mode) => {
                        mode.is_available(&self.chips) && self.is_driven_in(mode)
                    }
                    Setting::Bias(bias) => bias.is_available(&self.chips),
                    _ => true,
                })
            }
            Change::Ram(first, data) => match first.checked_add(data.len()) {
                Some(end) if end <= self.chips.columns(mode) => {
                    require(data.iter().all(|byte| byte & !mode.rows() == 0))
                }
                _ => Err(Error::PastTheEnd),
            },
            Change::Message(text) | Change::Number(text) => {
                let bank = settings.resolve(field.bank);

                self.lines[line].pages[bank.index()]
                    .text
                    .reserve(text.len())
            }
            Change::Format(text) => {
                require(
                    Format::parse(text)?
                        .field(self.cells_in(line, mode))
                        .is_some(),
                )?;
                self.lines[line].format.reserve(text.len())
            }
            Change::Icons(name, _) => {
                require(name == b"*" || self.icons.iter().any(|icon| *icon.name == *name))
            }
            Change::BlinkChars(list) => BlinkList::check(list, self.cells_in(line, mode)),
            Change::Font(table) => require(table.len() == self.lines[line].font.table().len()),
            _ => Ok(()),
        }
    }

    fn apply(&mut self, field: &Field<'_>, now: Millis) {
        let (line, bank) = (field.line, self.settings.resolve(field.bank));
        let (lines, canvas) = (&mut self.lines, &mut self.canvas);

        if let Change::Ram(..) | Change::Message(_) | Change::Number(_) = field.change {
            self.uses_banks |= bank == Bank::One;
        }
        match field.change {
            Change::Setting(Setting::Mode(mode)) => self.set_mode(mode),
            Change::Setting(setting) => self.settings.set(setting),
            Change::Ram(first, data) => {
                for (column, &byte) in canvas
                    .columns_mut(first..first + data.len())
                    .iter_mut()
                    .zip(data)
                {
                    column.lit[bank.index()] = byte;
                }
                lines.iter_mut().for_each(|line| line.forget_drawn(bank));
            }
            Change::Icons(name, brightness) => {
                for icon in self
                    .icons
                    .iter_mut()
                    .filter(|icon| name == b"*" || *icon.name == *name)
                {
                    icon.brightness = brightness.min(icon.max_brightness);
                    canvas.draw_icon(&icon.elements, icon.brightness);
                }
                self.has_icon_news = true;
            }
            Change::Message(text) => lines[line].set_message(canvas, bank, text, now),
            Change::Number(text) => lines[line].set_number(canvas, bank, text, now),
            Change::Format(text) => lines[line].set_format(canvas, text),
            Change::TimeoutMs(ms) => lines[line].set_timeout_ms(canvas, ms, now),
            Change::ScrollMode(mode) => lines[line].set_scroll_mode(canvas, mode),
            Change::Align(align) => lines[line].set_align(canvas, align),
            Change::ScrollStepMs(ms) => {
                lines[line].set_scroll_step_ms(canvas, ms, self.settings.bank)
            }
            Change::BlinkChars(list) => lines[line].set_blinking(canvas, list),
            Change::Font(table) => lines[line].set_font(canvas, table),
        }
    }

    /// The cells that a line would have in a mode, though not their elements.
    fn cells_in(&self, line: usize, mode: Mode) -> &[Digit] {
        let digits = &self.lines[line].digits;

        if self.is_example {
            return &digits.all()[..Digits::in_example(&self.chips, mode)];
        }
        digits.cells()
    }

    /// Whether a mode drives all of the glass.
    fn is_driven_in(&self, mode: Mode) -> bool {
        let digits = self.lines.iter().flat_map(|line| line.digits.cells());
        let is_driven = |element: &Element| {
            element.mask & mode.rows() != 0 && element.column() < self.chips.glass_columns(mode)
        };

        self.is_example
            || (digits
                .flat_map(Digit::wires)
                .all(|wire| is_driven(&wire.element))
                && self
                    .icons
                    .iter()
                    .all(|icon| icon.elements.iter().all(is_driven)))
    }

    fn set_mode(&mut self, mode: Mode) {
        if core::mem::replace(&mut self.settings.mode, mode) == mode {
            return;
        }
        if self.is_example {
            self.lines[0].rewire(&mut self.canvas, &self.chips, mode);
        }
        for (index, column) in self
            .canvas
            .columns_mut(0..self.chips.width())
            .iter_mut()
            .enumerate()
        {
            let rows = mode.rows() * u8::from(index < self.chips.columns(mode));

            column.lit = column.lit.map(|lit| lit & rows);
        }
        self.redraw();
    }
}
