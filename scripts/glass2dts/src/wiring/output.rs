// SPDX-License-Identifier: GPL-2.0

//! The outputs of the chips, and the pins that `--wire` puts on them.

use crate::cell::Cell;
use crate::options::{self, Options};
use crate::table::Pin;
use crate::words::{self, Common};
use anyhow::{anyhow, ensure, Context, Result};
use lcd_glass::Part;
use std::collections::BTreeMap;
use std::fmt;

/// What a pin of the glass is connected to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Output {
    /// `S0` is column 0 in any mode, as it is for the driver and for `lcd-wire`.
    Column(usize),
    /// `SEG4` is the chip's pin. In 1:8 it is column 0, since the pins before it are commons.
    Seg(usize),
    Backplane(usize),
    Open,
}

impl Output {
    /// An error continues a sentence that begins with the text.
    pub(super) fn parse(text: &str, options: &Options) -> Result<Self> {
        if words::is_nothing(text) {
            return Ok(Self::Open);
        }
        if let Some(number) = words::backplane(text) {
            let last = most_backplanes(options.part) - 1;
            ensure!(number <= last, "is beyond the last backplane, BP{last}");
            return Ok(Self::Backplane(number));
        }
        let found = words::output(text).or_else(|| Some((None, words::number(text)?)));
        let (chip, number) = found.context("is not a chip output such as S12, 1:S12 or BP0")?;
        let (widths, chips) = (widths(options), &options.subaddresses);
        let place = |chip| chips.iter().position(|&subaddress| subaddress == chip);
        let (first, count): (usize, usize) = match chip.map(place) {
            None => (0, widths.iter().sum()),
            Some(Some(place)) => (widths[..place].iter().sum(), widths[place]),
            Some(None) => anyhow::bail!("is on a chip that is not in --subaddresses"),
        };
        let advice = "give another --part, or a cascade's --subaddresses";
        let cause = format!("is beyond the last output, S{}", count - 1);
        ensure!(number < count, "{cause}; {advice}");
        match words::says_seg(text) {
            true => Ok(Self::Seg(first + number)),
            false => Ok(Self::Column(first + number)),
        }
    }

    pub(super) fn number(self) -> usize {
        match self {
            Self::Column(number) | Self::Seg(number) | Self::Backplane(number) => number,
            Self::Open => 0,
        }
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Column(number) => write!(f, "S{number}"),
            Self::Seg(number) => write!(f, "SEG{number}"),
            Self::Backplane(number) => write!(f, "BP{number}"),
            Self::Open => write!(f, "NC"),
        }
    }
}

pub(super) fn most_backplanes(part: Part) -> usize {
    part.backplanes().last().copied().unwrap_or(1)
}

/// The number of outputs of each chip.
pub(super) fn widths(options: &Options) -> Vec<usize> {
    let mut widths = options.columns.clone();
    widths.resize(options.subaddresses.len(), options.part.columns());
    widths
}

/// A pin's name without the differences that a spreadsheet makes, as in `07` or `7.0`.
pub(super) fn pin_key(name: &str) -> String {
    let other = || name.to_ascii_uppercase().replace(' ', "");
    words::number(name).map_or_else(other, |number| number.to_string())
}

/// The `--wire` that puts each pin on a column, unless a name does not go into an option.
pub(crate) fn wire_option<'a>(pins: impl Iterator<Item = (&'a Cell, usize)>) -> Option<String> {
    let pins = Vec::from_iter(pins.map(|(name, column)| (pin_key(&name.text), column)));
    let follows = |(one, column): &(String, usize), (next, then): &(String, usize)| {
        let range = options::expand(&format!("{one}-{next}")).unwrap_or_default();
        range == [one.as_str(), next]
            && (one.len(), one) < (next.len(), next)
            && column + 1 == *then
    };
    let item = |run: &[(String, usize)]| match run {
        [(first, from), .., (last, to)] => format!("{first}-{last}=S{from}-S{to}"),
        _ => format!("{}=S{}", run[0].0, run[0].1),
    };
    let items = Vec::from_iter(pins.chunk_by(follows).map(item)).join(",");
    let is_plain = |(key, _): &(String, usize)| regex!(r"^\w[\w.:/]*$").is_match(key);
    pins.iter().all(is_plain).then(|| format!("--wire {items}"))
}

/// The output of each pin in `--wire`, by its [`pin_key`].
#[derive(Default)]
pub(crate) struct Wires(pub(super) BTreeMap<String, Output>);

impl Wires {
    pub(crate) fn new(options: &Options) -> Result<Self> {
        let mut wires = Self::default();
        for item in &options.wire {
            wires.add(item, options).context(format!("--wire {item}"))?;
        }
        Ok(wires)
    }

    fn add(&mut self, item: &str, options: &Options) -> Result<()> {
        let (pins, outputs) = item.split_once('=').context("expected PINS=OUTPUTS")?;
        let (pins, mut outputs) = (options::expand(pins)?, options::expand(outputs)?);
        if matches!(&outputs[..], [only] if words::is_nothing(only)) {
            outputs.resize(pins.len(), outputs[0].clone());
        }
        let (left, right) = (pins.len(), outputs.len());
        ensure!(left == right, "there are {left} pins and {right} outputs");
        for (pin, text) in pins.iter().zip(outputs) {
            let output = Output::parse(&text, options).map_err(|e| anyhow!("{text} {e}"))?;
            let old = self.0.insert(pin_key(pin), output);
            ensure!(old.is_none(), "pin {pin} is there twice");
        }
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The pins that a label names: all of it, or else its words, as in `1, 40` or `5 (PA1)`.
    pub(crate) fn named(&self, label: &Cell) -> Vec<(String, Output)> {
        let entry = |key: String| self.0.get(&key).map(|&output| (key, output));
        if let Some(whole) = entry(pin_key(&label.text)) {
            return vec![whole];
        }
        // The 1 of "COM 1" or "P1.3" is no pin.
        let text = regex!(r"(?i)\b(com|common|bp|seg)[ -](\d)").replace_all(&label.text, "$1$2");
        let words = text.split([' ', ',', '/', '&', '(', ')', '-', ':']);
        let words = words.filter(|word| Common::named(word).is_none());
        words.map(pin_key).filter_map(entry).collect()
    }

    pub(crate) fn of(&self, pin: &Pin) -> Vec<(String, Output)> {
        pin.name.iter().flat_map(|name| self.named(name)).collect()
    }
}
