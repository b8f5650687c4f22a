// SPDX-License-Identifier: GPL-2.0

//! The documented interface as plain data, with no bus, no chip and no time.

use std::mem;

use guest_tests::{of_line, Element, Lcd, Wiring};
use lcd_sim::{Bias, Blink, Glass, Mode};
use rules::{number::Outcome, shapes, text};

use super::line::{BlinkChars, Line};
use crate::calls::{E2BIG, EFBIG, EINVAL, ERANGE};

/// A write, by its meaning.
#[derive(Clone, Debug)]
pub(super) enum Change {
    Message(usize, Vec<u8>),
    Number(usize, Vec<u8>),
    AlignRight(usize, bool),
    ScrollStep(usize, u32),
    ScrollMode(usize, &'static str),
    Format(usize, Vec<u8>),
    /// One that never runs out by itself; see [`Reference::expire`].
    Timeout(usize, u32),
    Font(usize, Vec<u8>),
    BlinkChars(usize, BlinkChars),
    Mode(Mode),
    Bias(Bias),
    Enable(bool),
    Blink(Blink),
    BlinkPeriod(u32),
    Alternate(bool),
    Bank(usize),
    WriteBank(Option<usize>),
    Ram(usize, Vec<u8>),
    Refresh(u32),
    /// The icons are counted first, and then the bar graphs.
    Led(usize, usize),
    /// Every LED, which only the device can do.
    AllLeds(usize),
    /// A line on the device.
    Update(Vec<Change>),
}

#[derive(Clone, Debug)]
pub(super) struct Led {
    pub(super) label: String,
    pub(super) elements: Vec<Element>,
    brightness: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Reference {
    pub(super) lcd: Lcd,
    pub(super) wiring: Wiring,
    pub(super) mode: Mode,
    bias: Bias,
    enabled: bool,
    blink: Blink,
    blink_period: u32,
    alternate: bool,
    bank: usize,
    write_bank: Option<usize>,
    refresh: u32,
    lines: Vec<Line>,
    pub(super) leds: Vec<Led>,
    pictures: [Vec<u8>; 2],
}

impl Reference {
    /// A display that was just probed. It knows no font until one is written.
    pub(super) fn new(lcd: &Lcd) -> Self {
        let mode = lcd.mode.unwrap_or(Mode::Mux4);
        let wiring = lcd.wiring_in(mode);
        let led = |label: &str, elements: &[Element]| Led {
            label: label.into(),
            elements: elements.into(),
            brightness: 0,
        };
        let icons = wiring.icons.iter().map(|i| led(&i.label, &[i.element]));
        let bar_graphs = wiring.bar_graphs.iter().map(|b| led(&b.label, &b.elements));

        Self {
            lcd: lcd.clone(),
            mode,
            bias: Bias::Third,
            enabled: true,
            blink: Blink::Off,
            blink_period: 0,
            alternate: false,
            bank: 0,
            write_bank: None,
            refresh: 0,
            lines: wiring
                .lines
                .iter()
                .map(|digits| Line::new(digits))
                .collect(),
            leds: icons.chain(bar_graphs).collect(),
            pictures: [0; 2].map(|_| vec![0; lcd.columns_in(mode)]),
            wiring,
        }
    }

    pub(super) fn columns(&self) -> usize {
        self.pictures[0].len()
    }

    pub(super) fn is_fourteen(&self, line: usize) -> bool {
        shapes::is_fourteen(&self.wiring.lines[line])
    }

    pub(super) fn message(&self, line: usize) -> &[u8] {
        self.lines[line].message(self.written_bank())
    }

    /// Makes a change, or refuses it with an error number.
    pub(super) fn apply(&mut self, change: &Change) -> Result<(), i32> {
        match change.clone() {
            Change::Message(line, written) => self.set_message(line, text::trim(&written))?,
            Change::Number(line, written) => self.set_number(line, &written)?,
            Change::AlignRight(line, right) => self.set_align(line, right),
            Change::ScrollStep(line, step) => self.set_scroll_step(line, step),
            Change::ScrollMode(line, mode) => self.set_scroll_mode(line, mode),
            Change::Format(line, written) => self.set_format(line, &written)?,
            Change::Timeout(line, timeout) => self.lines[line].timeout = timeout,
            Change::Font(line, font) => {
                self.lines[line].font = font;
                (0..2).for_each(|bank| self.draw(line, bank));
            }
            Change::BlinkChars(line, cells) => {
                let is_missing = |&item: &_| self.lines[line].blinking(item).is_empty();
                refuse_if(cells.iter().any(is_missing), EINVAL)?;
                self.lines[line].blink_chars = cells;
            }
            Change::Mode(mode) => self.set_mode(mode)?,
            Change::Bias(bias) => self.bias = bias,
            Change::Enable(enabled) => self.enabled = enabled,
            Change::Blink(blink) => self.blink = blink,
            Change::BlinkPeriod(period) => {
                refuse_if(period != 0 && !(100..=60000).contains(&period), EINVAL)?;
                self.blink_period = period;
            }
            Change::Alternate(alternate) => self.alternate = alternate,
            Change::Bank(bank) => self.bank = bank,
            Change::WriteBank(bank) => self.write_bank = bank,
            Change::Ram(offset, bytes) => {
                refuse_if(offset + bytes.len() > self.columns(), EFBIG)?;
                let undriven = |byte: &u8| byte & !self.mode.full_column() != 0;
                refuse_if(bytes.iter().any(undriven), EINVAL)?;
                let picture = &mut self.pictures[self.written_bank()];
                picture[offset..][..bytes.len()].copy_from_slice(&bytes);
            }
            Change::Refresh(period) => self.refresh = period,
            Change::Led(led, brightness) => {
                self.leds[led].brightness = brightness.min(self.leds[led].elements.len());
                self.draw_led(led);
            }
            Change::AllLeds(level) => {
                (0..self.leds.len()).try_for_each(|led| self.apply(&Change::Led(led, level)))?
            }
            Change::Update(fields) => self.update(&fields)?,
        }
        Ok(())
    }

    /// All or none, in a bank of the line's own choice.
    fn update(&mut self, fields: &[Change]) -> Result<(), i32> {
        let mut after = self.clone();
        let mut numbers = Vec::new();

        after.write_bank = None;
        for field in fields {
            refuse_if(!matches!(after.apply(field), Ok(()) | Err(ERANGE)), EINVAL)?;
            if let Change::Number(line, _) = field {
                numbers.push((*line, after.written_bank()));
            }
        }
        after.write_bank = self.write_bank;
        *self = after;

        let overflows = |&(line, bank): &(usize, usize)| self.lines[line].overflows(bank);
        refuse_if(numbers.iter().any(overflows), ERANGE)
    }

    /// The time of a line's texts is up.
    pub(super) fn expire(&mut self, line: usize) {
        for bank in 0..2 {
            let page = &mut self.lines[line].pages[bank];
            if !page.written.is_empty() && !mem::replace(&mut page.expired, true) {
                self.draw(line, bank);
            }
        }
    }

    /// Every attribute that can be read back, with its content.
    pub(super) fn attributes(&self) -> Vec<(String, Vec<u8>)> {
        let write_bank = self.write_bank.map_or("shown", |bank| ["0", "1"][bank]);
        let blink_mode = ["normal", "alternate"][usize::from(self.alternate)];
        let words = [
            ("mode".into(), self.mode.to_string()),
            ("bias".into(), self.bias.to_string()),
            ("enable".into(), u8::from(self.enabled).to_string()),
            ("blink".into(), self.blink.to_string()),
            ("blink_mode".into(), blink_mode.into()),
            ("blink_period_ms".into(), self.blink_period.to_string()),
            ("bank".into(), self.bank.to_string()),
            ("write_bank".into(), write_bank.into()),
            ("refresh_ms".into(), self.refresh.to_string()),
        ];
        let mut all = vec![("ram".into(), self.pictures[self.written_bank()].clone())];

        for (number, line) in self.lines.iter().enumerate() {
            for (name, content) in line.attributes(self.written_bank()) {
                all.push((of_line(number, name), [&content[..], b"\n"].concat()));
            }
        }
        for led in &self.leds {
            let path = format!("/sys/class/leds/{}/brightness", led.label);
            all.push((path, format!("{}\n", led.brightness).into()));
        }
        let with_newline = |(name, word): (String, String)| (name, (word + "\n").into_bytes());
        all.extend(words.into_iter().map(with_newline));
        all
    }

    /// The picture in each half of the blink period, as wide as the simulator gives it.
    pub(super) fn phases(&self) -> [Vec<u8>; 2] {
        self.phases_in_mode().map(|mut phase| {
            phase.resize(self.lcd.columns(), 0);
            phase
        })
    }

    fn phases_in_mode(&self) -> [Vec<u8>; 2] {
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
            // A minus does not blink while the LED on its element is on.
            let steady = self.lit_by_leds();
            for line in &self.lines {
                let listed = line.blink_chars.iter().flat_map(|&i| line.blinking(i));
                paint(&mut rest, listed.filter(|e| !steady.contains(e)), &[]);
            }
            rest
        };
        [shown, other]
    }

    /// Whether the driver has to make the blinking itself, by a timer.
    pub(super) fn blinks_by_timer(&self) -> bool {
        let whole = !self.alternate && self.blinks_whole();
        let part = self.lcd.chip.part;
        let has_banks = part.has_banks() && self.mode.has_banks();
        let by_chip = part.has_blink() && self.blink_period == 0 && (whole || has_banks);
        self.enabled && self.blink != Blink::Off && !by_chip
    }

    pub(super) fn blinks_fast(&self) -> bool {
        self.blink == Blink::Fast && self.blink_period <= 500
    }

    /// Whether one chip, which starts at a column, shows what it should.
    pub(super) fn agrees_with(&self, chip: &Glass, column: usize) -> bool {
        let width = chip.phases[0].len();
        let [first, second] = self.phases().map(|phase| phase[column..][..width].to_vec());

        let by_timer = [&first, &second].map(|half| chip.phases.iter().all(|phase| phase == half));
        let by_chip =
            (first == second || chip.blink == self.blink) && chip.phases == [first, second];
        // The driver takes the turns over from the chips for as long as a page moves.
        let scrolls = self
            .lines
            .iter()
            .any(|line| line.scrolls(0) || line.scrolls(1));
        let picture = match self.blinks_by_timer() {
            true => by_timer.contains(&true),
            false => by_chip || (self.alternate && scrolls && by_timer.contains(&true)),
        };
        picture && (chip.mode, chip.bias) == (self.mode, self.bias)
    }

    fn blinks_whole(&self) -> bool {
        self.lines.iter().all(|line| line.blink_chars.is_empty())
    }

    fn written_bank(&self) -> usize {
        self.write_bank.unwrap_or(self.bank)
    }

    fn set_message(&mut self, line: usize, message: &[u8]) -> Result<(), i32> {
        refuse_if(message.len() > 4000, E2BIG)?;
        refuse_if(text::characters(message).is_none(), EINVAL)?;
        self.set_page(line, message, false);
        Ok(())
    }

    fn set_number(&mut self, line: usize, written: &[u8]) -> Result<(), i32> {
        match self.lines[line].outcome(written) {
            Outcome::Invalid => return Err(EINVAL),
            Outcome::Empty => self.set_page(line, b"", false),
            _ => self.set_page(line, written, true),
        }
        refuse_if(self.lines[line].overflows(self.written_bank()), ERANGE)
    }

    fn set_page(&mut self, line: usize, written: &[u8], is_number: bool) {
        let bank = self.written_bank();
        let page = &mut self.lines[line].pages[bank];

        page.expired = false;
        if (&*page.written, page.is_number) != (written, is_number) {
            (page.written, page.is_number) = (written.into(), is_number);
            self.lines[line].rewind(bank);
        }
        self.draw(line, bank);
    }

    fn set_format(&mut self, line: usize, written: &[u8]) -> Result<(), i32> {
        let format = self.lines[line].typesetter().format(written);
        self.lines[line].format = (text::trim(written).into(), format.ok_or(EINVAL)?);
        for bank in 0..2 {
            if self.lines[line].pages[bank].is_number {
                self.draw(line, bank);
            }
        }
        Ok(())
    }

    /// Only a message that moves is drawn again.
    fn set_align(&mut self, line: usize, right: bool) {
        let before = [0, 1].map(|bank| self.lines[line].text(bank));
        self.lines[line].aligns_right = right;
        for (bank, before) in before.into_iter().enumerate() {
            let state = &self.lines[line];
            if !state.message(bank).is_empty() && state.text(bank) != before {
                self.draw(line, bank);
            }
        }
    }

    fn set_scroll_mode(&mut self, line: usize, mode: &'static str) {
        if mem::replace(&mut self.lines[line].scroll_mode, mode) == mode {
            return;
        }
        for bank in 0..2 {
            if self.lines[line].scrolls(bank) {
                self.lines[line].rewind(bank);
                self.draw(line, bank);
            }
        }
    }

    /// As in the linedisp core, a new period takes a step at once, unless it starts the scroll.
    fn set_scroll_step(&mut self, line: usize, step: u32) {
        if mem::replace(&mut self.lines[line].scroll_step, step) == step || step == 0 {
            return;
        }
        for bank in 0..2 {
            if self.lines[line].pages[bank].expired {
                continue;
            }
            let parked = mem::take(&mut self.lines[line].pages[bank].parked);
            if !parked && bank == self.bank && self.lines[line].scrolls(bank) {
                self.lines[line].pages[bank].steps += 1;
                self.draw(line, bank);
            }
        }
    }

    fn set_mode(&mut self, mode: Mode) -> Result<(), i32> {
        let digits = self.wiring.lines.iter().flatten();
        let segments = digits.flat_map(|digit| &digit.0).map(|s| s.1);
        let mut elements = segments.chain(self.leds.iter().flat_map(|led| led.elements.clone()));
        let (columns, described) = (self.lcd.columns_in(mode), self.lcd.wiring.is_some());
        let undriven =
            elements.any(|(c, row)| c >= columns || usize::from(row) >= mode.backplanes());
        refuse_if(described && undriven, EINVAL)?;
        if mode == self.mode {
            return Ok(());
        }

        self.mode = mode;
        if !described {
            for bank in 0..2 {
                let owned = self.lines[0].elements();
                paint(&mut self.pictures[bank], owned, &[]);
                self.lines[0].rewind(bank);
            }
            self.wiring = self.lcd.wiring_in(mode);
            self.lines[0].digits = self.wiring.lines[0].clone();
            let cells = self.wiring.lines[0].len();
            self.lines[0].blink_chars.retain(|&(cell, _)| cell < cells);
        }
        for picture in &mut self.pictures {
            picture.resize(columns, 0);
            picture.iter_mut().for_each(|c| *c &= mode.full_column());
        }
        for line in 0..self.lines.len() {
            (0..2).for_each(|bank| self.draw(line, bank));
        }
        (0..self.leds.len()).for_each(|led| self.draw_led(led));
        Ok(())
    }

    fn lit_by_leds(&self) -> Vec<Element> {
        let lit = self.leds.iter().map(|led| &led.elements[..led.brightness]);
        lit.flatten().copied().collect()
    }

    fn draw(&mut self, line: usize, bank: usize) {
        let asked = [self.lines[line].lit(bank), self.lit_by_leds()].concat();
        let owned = self.lines[line].elements();
        paint(&mut self.pictures[bank], owned, &asked);
    }

    fn draw_led(&mut self, led: usize) {
        for bank in 0..2 {
            let mut asked = self.lit_by_leds();
            asked.extend(self.lines.iter().flat_map(|line| line.lit(bank)));
            paint(
                &mut self.pictures[bank],
                self.leds[led].elements.clone(),
                &asked,
            );
        }
    }
}

fn refuse_if(wrong: bool, errno: i32) -> Result<(), i32> {
    (!wrong).then_some(()).ok_or(errno)
}

/// Lights those of some elements that are in `lit`, and puts out the others.
fn paint(picture: &mut [u8], elements: impl IntoIterator<Item = Element>, lit: &[Element]) {
    for (column, row) in elements {
        let is_lit = lit.contains(&(column, row));
        picture[column] = (picture[column] & !(1 << row)) | (u8::from(is_lit) << row);
    }
}
