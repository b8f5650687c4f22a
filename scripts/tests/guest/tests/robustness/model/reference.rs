// SPDX-License-Identifier: GPL-2.0

//! The documented interface as plain data, with no bus, no chip and no time.

use std::{collections::BTreeSet, mem};

use guest_tests::{of_line, Element, Lcd, Wiring};
use lcd_sim::{Bias, Blink, Glass, Mode, Part};
use rules::{number::Outcome, shapes, text, Typesetter};

use crate::calls::{E2BIG, EFBIG, EINVAL, ERANGE};

/// The items of `blink_chars`: a cell, and `.`, `:` or nothing.
pub(super) type BlinkChars = BTreeSet<(usize, &'static str)>;

/// A write, by its meaning.
#[derive(Clone, Debug)]
pub(super) enum Change {
    Message(usize, Vec<u8>),
    Number(usize, Vec<u8>),
    AlignRight(usize, bool),
    ScrollStep(usize, u32),
    Font(usize, Vec<u8>),
    BlinkChars(usize, BlinkChars),
    Mode(Mode),
    Bias(Bias),
    Enable(bool),
    Blink(Blink),
    Alternate(bool),
    Bank(usize),
    WriteBank(Option<usize>),
    Ram(usize, Vec<u8>),
    Refresh(u32),
    /// The icons are counted first, and then the bar graphs.
    Led(usize, usize),
}

#[derive(Clone, Debug, Default)]
struct Line {
    messages: [Vec<u8>; 2],
    /// A bank that has a number has no message.
    numbers: [Option<Vec<u8>>; 2],
    aligns_right: bool,
    positions: [usize; 2],
    /// The message came while scrolling was off, which has not been on since.
    parked: [bool; 2],
    scroll_step: u32,
    font: Vec<u8>,
    blink_chars: BlinkChars,
}

#[derive(Clone, Debug)]
pub(super) struct Led {
    pub(super) label: String,
    pub(super) elements: Vec<Element>,
    brightness: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Reference {
    pub(super) part: Part,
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
    pub(super) leds: Vec<Led>,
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
        let led = |label: &str, elements: &[Element]| Led {
            label: label.into(),
            elements: elements.into(),
            brightness: 0,
        };
        let icons = wiring.icons.iter().map(|i| led(&i.label, &[i.element]));
        let bar_graphs = wiring.bar_graphs.iter().map(|b| led(&b.label, &b.elements));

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
            leds: icons.chain(bar_graphs).collect(),
            pictures: [vec![0; lcd.columns()], vec![0; lcd.columns()]],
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
        &self.lines[line].messages[self.written_bank()]
    }

    /// Makes a change, or refuses it with an error number.
    pub(super) fn apply(&mut self, change: &Change) -> Result<(), i32> {
        match change.clone() {
            Change::Message(line, written) => self.set_message(line, text::trim(&written))?,
            Change::Number(line, written) => self.set_number(line, &written)?,
            Change::AlignRight(line, right) => self.set_align(line, right),
            Change::ScrollStep(line, step) => self.set_scroll_step(line, step),
            Change::Font(line, font) => {
                self.lines[line].font = font;
                (0..2).for_each(|bank| self.draw(line, bank));
            }
            Change::BlinkChars(line, cells) => {
                let is_missing = |&item: &_| self.blinking(line, item).is_empty();
                refuse_if(cells.iter().any(is_missing), EINVAL)?;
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
            Change::Led(led, brightness) => {
                self.leds[led].brightness = brightness.min(self.leds[led].elements.len());
                self.draw_led(led);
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
            all.push((
                of_line(number, "number"),
                [self.number(number), b"\n"].concat(),
            ));
            words.extend([
                (
                    of_line(number, "align"),
                    ["left", "right"][usize::from(line.aligns_right)].into(),
                ),
                (
                    of_line(number, "pattern"),
                    shapes::pattern(&self.wiring.lines[number]),
                ),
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
            // A minus does not blink while the LED on its element is on.
            let steady = self.lit_by_leds();
            for (number, line) in self.lines.iter().enumerate() {
                let listed = line
                    .blink_chars
                    .iter()
                    .flat_map(|&i| self.blinking(number, i));
                paint(&mut rest, listed.filter(|e| !steady.contains(e)), &[]);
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
        refuse_if(text::characters(message).is_none(), EINVAL)?;

        let bank = self.written_bank();
        if self.lines[line].numbers[bank].take().is_some() || self.message(line) != message {
            self.lines[line].messages[bank] = message.into();
            self.rewind(line, bank);
        }
        self.draw(line, bank);
        Ok(())
    }

    fn set_number(&mut self, line: usize, written: &[u8]) -> Result<(), i32> {
        let (bank, outcome) = (self.written_bank(), self.typesetter(line).number(written));
        refuse_if(outcome == Outcome::Invalid, EINVAL)?;

        self.set_message(line, b"")?;
        if outcome != Outcome::Empty {
            self.lines[line].numbers[bank] = Some(written.into());
            self.draw(line, bank);
        }
        refuse_if(matches!(outcome, Outcome::TooLarge(_)), ERANGE)
    }

    /// What `number` reads as.
    fn number(&self, line: usize) -> &[u8] {
        let is_shown = |n: &&[u8]| matches!(self.typesetter(line).number(n), Outcome::Shown(_));
        let number = self.lines[line].numbers[self.written_bank()].as_deref();
        text::without_ending(number.filter(is_shown).unwrap_or_default())
    }

    /// Only a message that moves is drawn again.
    fn set_align(&mut self, line: usize, right: bool) {
        let before = [0, 1].map(|bank| self.text(line, bank));
        self.lines[line].aligns_right = right;
        for (bank, before) in before.into_iter().enumerate() {
            if !self.lines[line].messages[bank].is_empty() && self.text(line, bank) != before {
                self.draw(line, bank);
            }
        }
    }

    /// A message, with the blanks that `align` puts before it.
    fn text(&self, line: usize, bank: usize) -> Vec<char> {
        let text = text::characters(&self.lines[line].messages[bank]).unwrap();
        match self.lines[line].aligns_right {
            true => self.typesetter(line).to_the_right(&text),
            false => text,
        }
    }

    /// The elements of an item of `blink_chars`.
    fn blinking(&self, line: usize, (cell, mark): (usize, &str)) -> Vec<Element> {
        match (self.wiring.lines[line].get(cell), mark) {
            (None, _) => Vec::new(),
            (Some(digit), ".") => digit.elements(&["dp"]),
            (Some(digit), ":") => digit.elements(&["colon"]),
            (Some(digit), _) => digit.0.iter().map(|s| s.1).collect(),
        }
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
            let text = self.text(line, bank);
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
        let mut elements = segments.chain(self.leds.iter().flat_map(|led| led.elements.clone()));
        let undriven = elements.any(|(_, row)| usize::from(row) >= mode.backplanes());
        refuse_if(self.described && undriven, EINVAL)?;
        if mode == self.mode {
            return Ok(());
        }

        self.mode = mode;
        if !self.described {
            for bank in 0..2 {
                let owned = self.elements(0);
                paint(&mut self.pictures[bank], owned, &[]);
                self.rewind(0, bank);
            }
            self.wiring = Wiring::example(mode, self.columns());
            let cells = self.wiring.lines[0].len();
            self.lines[0].blink_chars.retain(|&(cell, _)| cell < cells);
        }
        for column in self.pictures.iter_mut().flatten() {
            *column &= (1 << mode.backplanes()) - 1;
        }
        for line in 0..self.lines.len() {
            (0..2).for_each(|bank| self.draw(line, bank));
        }
        (0..self.leds.len()).for_each(|led| self.draw_led(led));
        Ok(())
    }

    fn elements(&self, line: usize) -> Vec<Element> {
        let segments = self.wiring.lines[line].iter().flat_map(|digit| &digit.0);
        segments.map(|s| s.1).collect()
    }

    fn lit_by_line(&self, line: usize, bank: usize) -> Vec<Element> {
        let (typesetter, state) = (self.typesetter(line), &self.lines[line]);
        match state.numbers[bank].as_ref().map(|n| typesetter.number(n)) {
            Some(Outcome::Shown(text) | Outcome::TooLarge(text)) => typesetter.light(&text),
            _ => typesetter.frame(&self.text(line, bank), state.positions[bank]),
        }
    }

    fn lit_by_leds(&self) -> Vec<Element> {
        let lit = self.leds.iter().map(|led| &led.elements[..led.brightness]);
        lit.flatten().copied().collect()
    }

    fn draw(&mut self, line: usize, bank: usize) {
        let asked = [self.lit_by_line(line, bank), self.lit_by_leds()].concat();
        let owned = self.elements(line);
        paint(&mut self.pictures[bank], owned, &asked);
    }

    fn draw_led(&mut self, led: usize) {
        for bank in 0..2 {
            let mut asked = self.lit_by_leds();
            asked.extend((0..self.lines.len()).flat_map(|line| self.lit_by_line(line, bank)));
            paint(
                &mut self.pictures[bank],
                self.leds[led].elements.clone(),
                &asked,
            );
        }
    }
}

/// A list as `blink_chars` gives it, such as `0-1,2:,4`.
fn ranges(items: &BlinkChars) -> String {
    let counts = |&(cell, mark): &(usize, &str)| mark.is_empty() || !items.contains(&(cell, ""));
    let items = Vec::from_iter(items.iter().copied().filter(counts));
    let runs = items.chunk_by(|a, b| a.1.is_empty() && *b == (a.0 + 1, ""));
    let runs = runs.map(|run| match run {
        [first, .., last] => format!("{}-{}", first.0, last.0),
        _ => format!("{}{}", run[0].0, run[0].1),
    });
    Vec::from_iter(runs).join(",")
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
