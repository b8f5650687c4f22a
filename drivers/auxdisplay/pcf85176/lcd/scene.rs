// SPDX-License-Identifier: GPL-2.0

//! The scene: the content and the settings that the user has asked for.
//!
//! It does not depend on what the chips hold, or on what they can do by themselves.

mod blink_list;
mod canvas;
mod compose;
mod line;
mod page;
mod settings;
mod ticker;

pub(crate) use line::Line;
pub(crate) use settings::{
    Align,
    Settings,
    WriteBank, //
};
pub(crate) use ticker::{
    earlier,
    Millis,
    Ticker, //
};

use super::{
    cascade::Cascade,
    command::{
        Bank,
        Mode, //
    },
    font::DefaultFonts,
    glass::{
        Digits,
        Element, //
    },
    Error,
    Result, //
};
use crate::heap::{
    self,
    List, //
};
use canvas::Canvas;
use compose::Recipe;

/// An icon, or a bar graph if it has several elements.
struct Icon {
    elements: List<Element>,
    brightness: u32,
}

/// The content and the settings of one display.
///
/// Lines and icons are numbered in the order in which they were added, and the methods expect
/// numbers that exist.
pub(crate) struct Scene {
    pub(crate) settings: Settings,
    cascade: Cascade,
    mode: Mode,
    /// The only line is the data sheets' example, which changes with the mode.
    is_example: bool,
    lines: List<Line>,
    icons: List<Icon>,
    canvas: Canvas,
    /// Bank 1 has been written to or shown.
    uses_banks: bool,
    /// Times the blinking that the chips cannot do.
    blink_ticker: Ticker,
    second_half: bool,
    /// How the last frame was composed.
    recipe: Option<Recipe>,
}

impl Scene {
    /// Creates a blank display with no glass.
    pub(crate) fn new(cascade: Cascade, mode: Mode) -> Result<Self> {
        Ok(Self {
            settings: Settings::default(),
            cascade,
            mode,
            is_example: false,
            lines: List::new(),
            icons: List::new(),
            canvas: Canvas::new(cascade.columns())?,
            uses_banks: false,
            blink_ticker: Ticker::default(),
            second_half: false,
            recipe: None,
        })
    }

    /// Adds a line, whose elements must be within the RAM and the mode.
    pub(crate) fn add_line(&mut self, digits: Digits, fonts: DefaultFonts<'_>) -> Result {
        heap::push(&mut self.lines, Line::new(digits, fonts)?)
    }

    /// Adds the data sheets' example glass as the only line.
    pub(crate) fn add_example(&mut self, fonts: DefaultFonts<'_>) -> Result {
        self.is_example = true;
        self.add_line(Digits::example(self.mode, self.cascade.columns())?, fonts)
    }

    /// Adds an icon or a bar graph, whose elements must be within the RAM and the mode.
    pub(crate) fn add_icon(&mut self, elements: List<Element>, brightness: u32) -> Result {
        heap::push(
            &mut self.icons,
            Icon {
                elements,
                brightness,
            },
        )?;
        self.set_icon(self.icons.len() - 1, brightness);
        Ok(())
    }

    pub(crate) fn cascade(&self) -> &Cascade {
        &self.cascade
    }

    pub(crate) fn lines(&self) -> &[Line] {
        &self.lines
    }

    pub(crate) fn mode(&self) -> Mode {
        self.mode
    }

    /// Changes the mode, unless the glass has elements that it would not drive.
    pub(crate) fn set_mode(&mut self, mode: Mode) -> Result {
        if mode == self.mode {
            return Ok(());
        }
        if self.is_example {
            let digits = Digits::example(mode, self.cascade.columns())?;

            self.lines[0].rewire(&mut self.canvas, digits)?;
        } else if (self.lines.iter().flat_map(|line| line.digits().elements()))
            .chain(
                self.icons
                    .iter()
                    .flat_map(|icon| icon.elements.iter().copied()),
            )
            .any(|element| element.mask & mode.rows() == 0)
        {
            return Err(Error::Invalid);
        }

        self.mode = mode;
        for column in self.canvas.columns_mut(0..self.cascade.columns()) {
            column.lit = column.lit.map(|lit| lit & mode.rows());
        }
        for line in self.lines.iter_mut() {
            line.redraw(&mut self.canvas);
        }
        for icon in self.icons.iter() {
            self.canvas.draw_icon(&icon.elements, icon.brightness);
        }
        Ok(())
    }

    fn write_bank(&self) -> Bank {
        match self.settings.write_bank {
            WriteBank::Shown => self.settings.bank,
            WriteBank::Fixed(bank) => bank,
        }
    }

    pub(crate) fn message(&self, line: usize) -> &[u8] {
        self.lines[line].message(self.write_bank())
    }

    pub(crate) fn set_message(&mut self, line: usize, input: &[u8]) -> Result {
        let bank = self.write_bank();

        self.lines[line].set_message(&mut self.canvas, bank, input)?;
        self.uses_banks |= bank == Bank::One;
        Ok(())
    }

    pub(crate) fn number(&self, line: usize) -> &[u8] {
        self.lines[line].number(self.write_bank())
    }

    /// Returns whether the number fits. If it does not, dashes have replaced what the line showed.
    pub(crate) fn set_number(&mut self, line: usize, input: &[u8]) -> Result<bool> {
        let bank = self.write_bank();
        let fits = self.lines[line].set_number(&mut self.canvas, bank, input)?;

        self.uses_banks |= bank == Bank::One;
        Ok(fits)
    }

    pub(crate) fn set_align(&mut self, line: usize, align: Align) {
        self.lines[line].set_align(&mut self.canvas, align);
    }

    pub(crate) fn set_font(&mut self, line: usize, table: &[u8]) -> Result {
        self.lines[line].set_font(&mut self.canvas, table)
    }

    pub(crate) fn set_scroll_step_ms(&mut self, line: usize, ms: u32) {
        self.lines[line].set_scroll_step_ms(&mut self.canvas, ms);
    }

    /// Takes a list of cells such as `0-1,4,2:`.
    pub(crate) fn set_blinking(&mut self, line: usize, list: &[u8]) -> Result {
        self.lines[line].set_blinking(&mut self.canvas, list)
    }

    pub(crate) fn set_icon(&mut self, icon: usize, brightness: u32) {
        let icon = &mut self.icons[icon];

        icon.brightness = brightness;
        self.canvas.draw_icon(&icon.elements, brightness);
    }

    /// The picture, as a mask of backplanes for each column.
    pub(crate) fn ram(&self) -> impl Iterator<Item = u8> + '_ {
        let bank = self.write_bank();

        (self.canvas.columns().iter()).map(move |column| column.lit[bank.index()])
    }

    /// Sets all elements of the columns from `first` on.
    pub(crate) fn write_ram(&mut self, first: usize, data: &[u8]) -> Result {
        let bank = self.write_bank();
        let end = (first.checked_add(data.len()))
            .filter(|&end| end <= self.cascade.columns())
            .ok_or(Error::PastTheEnd)?;

        if data.iter().any(|byte| byte & !self.mode.rows() != 0) {
            return Err(Error::Invalid);
        }
        for (column, &byte) in self.canvas.columns_mut(first..end).iter_mut().zip(data) {
            column.lit[bank.index()] = byte;
        }
        for line in self.lines.iter_mut() {
            line.forget_drawn(bank);
        }
        self.uses_banks |= bank == Bank::One;
        Ok(())
    }
}
