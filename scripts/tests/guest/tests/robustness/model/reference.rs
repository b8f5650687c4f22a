// SPDX-License-Identifier: GPL-2.0

//! The documented interface as plain data, with no bus, no chip and no time.

use std::{collections::BTreeSet, mem};

use guest_tests::{of_line, Element, Lcd, Wiring};
use lcd_sim::{Bias, Blink, Glass, Mode, Part};

use super::text::{self, Typesetter};
use crate::calls::{E2BIG, EFBIG, EINVAL};

/// A write, by its meaning.
#[derive(Clone, Debug)]
pub(super) enum Change {
    Message(usize, Vec<u8>),
    ScrollStep(usize, u32),
    Font(usize, Vec<u8>),
    BlinkChars(usize, BTreeSet<usize>),
    Mode(Mode),
    Bias(Bias),
    Enable(bool),
    Blink(Blink),
    Alternate(bool),
    Bank(usize),
    WriteBank(Option<usize>),
    Ram(usize, Vec<u8>),
    Refresh(u32),
    Icon(usize, bool),
}

#[derive(Clone, Debug, Default)]
struct Line {
    messages: [Vec<u8>; 2],
    positions: [usize; 2],
    /// The message came while scrolling was off, which has not been on since.
    parked: [bool; 2],
    scroll_step: u32,
    font: Vec<u8>,
    blink_chars: BTreeSet<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Reference {
    part: Part,
    described: bool,
    pub(super) wiring: Wiring,
    pub(super) mode: Mode,
    bias: Bias,
    enabled: bool,
    blink: Blink,
    alternate: bool,
    bank: usize,
    write_bank: Option<usize>,
    refresh: u32,
    lines: Vec<Line>,
    icons: Vec<bool>,
    pictures: [Vec<u8>; 2],
}

impl Reference {
    /// A display that was just probed. It knows no font until one is written.
    pub(super) fn new(lcd: &Lcd) -> Self {
        let mode = lcd.mode.unwrap_or(Mode::Mux4);
        let example = || Wiring::example(mode, lcd.columns());
        let wiring = lcd.wiring.clone().unwrap_or_else(example);
        let line = Line {
            scroll_step: 500,
            ..Line::default()
        };
        Self {
            part: lcd.chip.part,
            described: lcd.wiring.is_some(),
            mode,
            bias: Bias::Third,
            enabled: true,
            blink: Blink::Off,
            alternate: false,
            bank: 0,
            write_bank: None,
            refresh: 0,
            lines: vec![line; wiring.lines.len()],
            icons: vec![false; wiring.icons.len()],
            pictures: [vec![0; lcd.columns()], vec![0; lcd.columns()]],
            wiring,
        }
    }

    pub(super) fn columns(&self) -> usize {
        self.pictures[0].len()
    }

    pub(super) fn is_fourteen(&self, line: usize) -> bool {
        let mut segments = self.wiring.lines[line].iter().flat_map(|digit| &digit.0);
        segments.any(|(name, _)| text::segment_names(true)[6..].contains(&&**name))
    }

    pub(super) fn message(&self, line: usize) -> &[u8] {
        &self.lines[line].messages[self.written_bank()]
    }

    /// Makes a change, or refuses it with an error number.
    pub(super) fn apply(&mut self, change: &Change) -> Result<(), i32> {
        match change.clone() {
            Change::Message(line, written) => self.set_message(line, text::trim(&written))?,
            Change::ScrollStep(line, step) => self.set_scroll_step(line, step),
            Change::Font(line, font) => {
                self.lines[line].font = font;
                (0..2).for_each(|bank| self.draw(line, bank));
            }
            Change::BlinkChars(line, cells) => {
                let beyond = cells.last() >= Some(&self.wiring.lines[line].len());
                refuse_if(beyond, EINVAL)?;
                self.lines[line].blink_chars = cells;
            }
            Change::Mode(mode) => self.set_mode(mode)?,
            Change::Bias(bias) => self.bias = bias,
            Change::Enable(enabled) => self.enabled = enabled,
            Change::Blink(blink) => self.blink = blink,
            Change::Alternate(alternate) => self.alternate = alternate,
            Change::Bank(bank) => self.bank = bank,
            Change::WriteBank(bank) => self.write_bank = bank,
            Change::Ram(offset, bytes) => {
                refuse_if(offset + bytes.len() > self.columns(), EFBIG)?;
                let undriven = |byte: &u8| byte >> self.mode.backplanes() != 0;
                refuse_if(bytes.iter().any(undriven), EINVAL)?;
                let picture = &mut self.pictures[self.written_bank()];
                picture[offset..][..bytes.len()].copy_from_slice(&bytes);
            }
            Change::Refresh(period) => self.refresh = period,
            Change::Icon(icon, lit) => {
                self.icons[icon] = lit;
                self.draw_icon(icon);
            }
        }
        Ok(())
    }

    /// Every attribute that can be read back, with its content.
    pub(super) fn attributes(&self) -> Vec<(String, Vec<u8>)> {
        let write_bank = self.write_bank.map_or("shown", |bank| ["0", "1"][bank]);
        let blink_mode = ["normal", "alternate"][usize::from(self.alternate)];
        let mut words = vec![
            ("mode".into(), self.mode.to_string()),
            ("bias".into(), self.bias.to_string()),
            ("enable".into(), u8::from(self.enabled).to_string()),
            ("blink".into(), self.blink.to_string()),
            ("blink_mode".into(), blink_mode.into()),
            ("bank".into(), self.bank.to_string()),
            ("write_bank".into(), write_bank.into()),
            ("refresh_ms".into(), self.refresh.to_string()),
        ];
        let mut all = vec![("ram".into(), self.pictures[self.written_bank()].clone())];

        for (number, line) in self.lines.iter().enumerate() {
            let cells = self.wiring.lines[number].len();
            let message = [self.message(number), b"\n"].concat();
            all.push((of_line(number, "message"), message));
            words.extend([
                (of_line(number, "num_chars"), cells.to_string()),
                (of_line(number, "blink_chars"), ranges(&line.blink_chars)),
                (
                    of_line(number, "scroll_step_ms"),
                    line.scroll_step.to_string(),
                ),
            ]);
        }
        let with_newline = |(name, word): (String, String)| (name, (word + "\n").into_bytes());
        all.extend(words.into_iter().map(with_newline));
        all
    }

    /// The picture in each half of the blink period.
    pub(super) fn phases(&self) -> [Vec<u8>; 2] {
        let dark = vec![0; self.columns()];
        if !self.enabled {
            return [dark.clone(), dark];
        }
        let shown = self.pictures[self.bank].clone();
        let other = if self.blink == Blink::Off {
            shown.clone()
        } else if self.alternate {
            self.pictures[1 - self.bank].clone()
        } else if self.blinks_whole() {
            dark
        } else {
            let mut rest = shown.clone();
            for (line, digits) in self.lines.iter().zip(&self.wiring.lines) {
                for &cell in &line.blink_chars {
                    paint(&mut rest, digits[cell].0.iter().map(|s| s.1), false);
                }
            }
            rest
        };
        [shown, other]
    }

    /// Whether the driver has to make the blinking itself, by a timer.
    pub(super) fn blinks_by_timer(&self) -> bool {
        let whole = !self.alternate && self.blinks_whole();
        let by_chip = self.part.has_blink() && (whole || self.mode.has_banks());
        self.enabled && self.blink != Blink::Off && !by_chip
    }

    pub(super) fn blinks_fast(&self) -> bool {
        self.blink == Blink::Fast
    }

    /// Whether one chip, which starts at a column, shows what it should.
    pub(super) fn agrees_with(&self, chip: &Glass, column: usize) -> bool {
        let width = chip.phases[0].len();
        let [first, second] = self.phases().map(|phase| phase[column..][..width].to_vec());

        let picture = if self.blinks_by_timer() {
            chip.phases == [first.clone(), first] || chip.phases == [second.clone(), second]
        } else {
            (first == second || chip.blink == self.blink) && chip.phases == [first, second]
        };
        picture && (chip.mode, chip.bias) == (self.mode, self.bias)
    }

    fn blinks_whole(&self) -> bool {
        self.lines.iter().all(|line| line.blink_chars.is_empty())
    }

    fn written_bank(&self) -> usize {
        self.write_bank.unwrap_or(self.bank)
    }

    fn typesetter(&self, line: usize) -> Typesetter<'_> {
        Typesetter {
            digits: &self.wiring.lines[line],
            font: &self.lines[line].font,
        }
    }

    fn set_message(&mut self, line: usize, message: &[u8]) -> Result<(), i32> {
        refuse_if(message.len() > 4000, E2BIG)?;
        refuse_if(text::characters(message).contains(&'\0'), EINVAL)?;

        let bank = self.written_bank();
        if self.message(line) != message {
            self.lines[line].messages[bank] = message.into();
            self.rewind(line, bank);
        }
        self.draw(line, bank);
        Ok(())
    }

    fn rewind(&mut self, line: usize, bank: usize) {
        let line = &mut self.lines[line];
        line.positions[bank] = 0;
        line.parked[bank] = line.scroll_step == 0;
    }

    /// As in the linedisp core, a new period takes a step at once, unless it starts the scroll.
    fn set_scroll_step(&mut self, line: usize, step: u32) {
        if mem::replace(&mut self.lines[line].scroll_step, step) == step || step == 0 {
            return;
        }
        for bank in 0..2 {
            let text = text::characters(&self.lines[line].messages[bank]);
            let parked = mem::take(&mut self.lines[line].parked[bank]);
            let (typesetter, position) = (self.typesetter(line), self.lines[line].positions[bank]);
            if !parked && typesetter.scrolls(&text) {
                self.lines[line].positions[bank] = typesetter.step(&text, position);
                self.draw(line, bank);
            }
        }
    }

    fn set_mode(&mut self, mode: Mode) -> Result<(), i32> {
        let digits = self.wiring.lines.iter().flatten();
        let segments = digits.flat_map(|digit| &digit.0).map(|s| s.1);
        let mut elements = segments.chain(self.wiring.icons.iter().map(|icon| icon.element));
        let undriven = elements.any(|(_, row)| usize::from(row) >= mode.backplanes());
        refuse_if(self.described && undriven, EINVAL)?;
        if mode == self.mode {
            return Ok(());
        }

        self.mode = mode;
        if !self.described {
            for bank in 0..2 {
                self.erase(0, bank);
                self.rewind(0, bank);
            }
            self.wiring = Wiring::example(mode, self.columns());
            let cells = self.wiring.lines[0].len();
            self.lines[0].blink_chars.retain(|&cell| cell < cells);
        }
        for column in self.pictures.iter_mut().flatten() {
            *column &= (1 << mode.backplanes()) - 1;
        }
        for line in 0..self.lines.len() {
            (0..2).for_each(|bank| self.draw(line, bank));
        }
        (0..self.icons.len()).for_each(|icon| self.draw_icon(icon));
        Ok(())
    }

    fn erase(&mut self, line: usize, bank: usize) {
        let owned = self.wiring.lines[line].iter().flat_map(|digit| &digit.0);
        paint(&mut self.pictures[bank], owned.map(|s| s.1), false);
    }

    fn draw(&mut self, line: usize, bank: usize) {
        let text = text::characters(&self.lines[line].messages[bank]);
        let position = self.lines[line].positions[bank];
        let lit = self.typesetter(line).frame(&text, position);

        self.erase(line, bank);
        paint(&mut self.pictures[bank], lit, true);
    }

    fn draw_icon(&mut self, icon: usize) {
        for picture in &mut self.pictures {
            paint(picture, [self.wiring.icons[icon].element], self.icons[icon]);
        }
    }
}

/// A set in the kernel's notation, such as `0-1,4`.
pub(super) fn ranges(cells: &BTreeSet<usize>) -> String {
    let cells = Vec::from_iter(cells.iter().copied());
    let runs = cells.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    Vec::from_iter(runs).join(",")
}

fn refuse_if(wrong: bool, errno: i32) -> Result<(), i32> {
    (!wrong).then_some(()).ok_or(errno)
}

fn paint(picture: &mut [u8], elements: impl IntoIterator<Item = Element>, lit: bool) {
    for (column, row) in elements {
        picture[column] = (picture[column] & !(1 << row)) | (u8::from(lit) << row);
    }
}
