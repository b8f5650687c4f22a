// SPDX-License-Identifier: GPL-2.0

//! The outputs of the chips, and the pins that `--wire` puts on them.

use crate::options::{self, Options};
use crate::words::{self, Common};
use anyhow::{anyhow, ensure, Context, Result};
use std::collections::BTreeMap;

pub(super) const MAX_BACKPLANES: usize = 4;

/// What a pin of the glass is connected to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Output {
    Column(usize),
    Backplane(usize),
    Open,
}

/// The output of each pin in `--wire`, by its [`pin_key`].
pub(super) type Wires = BTreeMap<String, Output>;

impl Output {
    /// An error continues a sentence that begins with the text.
    pub(super) fn parse(text: &str, options: &Options) -> Result<Self> {
        if words::is_nothing(text) {
            return Ok(Self::Open);
        }
        if let Some(number) = words::backplane(text) {
            ensure!(number < MAX_BACKPLANES, "is beyond the last backplane, BP3");
            return Ok(Self::Backplane(number));
        }
        let found = words::output(text).or_else(|| Some((None, words::number(text)?)));
        let (chip, number) = found.context("is not a chip output such as S12, 1:S12 or BP0")?;

        let (width, chips) = (options.part.columns(), &options.subaddresses);
        let (first, count) = match chip {
            None => (0, width * chips.len()),
            Some(chip) => {
                let place = chips.iter().position(|&subaddress| subaddress == chip);
                let place = place.context("is on a chip that is not in --subaddresses")?;
                (place * width, width)
            }
        };
        ensure!(
            number < count,
            "is beyond the last output, S{}; see --part and --subaddresses",
            count - 1
        );
        Ok(Self::Column(first + number))
    }
}

/// A pin's name without the differences that a spreadsheet makes, as in `07` or `7.0`.
pub(super) fn pin_key(name: &str) -> String {
    match words::number(name) {
        Some(number) => number.to_string(),
        None => name.to_ascii_uppercase().replace(' ', ""),
    }
}

/// The keys of `wires` that a label names: all of it, or else its words, as in `1, 40` or
/// `5 (PA1)`.
pub(super) fn keys_in(label: &str, wires: &Wires) -> Vec<String> {
    let whole = pin_key(label);
    if wires.contains_key(&whole) {
        return vec![whole];
    }
    // The 1 of "COM 1" or "P1.3" is no pin.
    let label = regex!(r"(?i)\b(com|common|bp|seg)[ -](\d)").replace_all(label, "$1$2");
    let keys = label
        .split([' ', ',', '/', '&', '(', ')', '-', ':'])
        .map(pin_key);
    keys.filter(|key| wires.contains_key(key) && Common::named(key).is_none())
        .collect()
}

pub(super) fn wires(options: &Options) -> Result<Wires> {
    let mut wires = Wires::new();
    for item in &options.wire {
        let mut add = || {
            let (pins, outputs) = item.split_once('=').context("expected PINS=OUTPUTS")?;
            let (pins, mut outputs) = (options::expand(pins)?, options::expand(outputs)?);
            if matches!(&outputs[..], [only] if words::is_nothing(only)) {
                outputs.resize(pins.len(), outputs[0].clone());
            }
            ensure!(
                pins.len() == outputs.len(),
                "there are {} pins and {} outputs",
                pins.len(),
                outputs.len()
            );
            for (pin, text) in pins.iter().zip(outputs) {
                let output = Output::parse(&text, options).map_err(|e| anyhow!("{text} {e}"))?;
                let old = wires.insert(pin_key(pin), output);
                ensure!(old.is_none(), "pin {pin} is there twice");
            }
            Ok(())
        };
        add().with_context(|| format!("--wire {item}"))?;
    }
    Ok(wires)
}
