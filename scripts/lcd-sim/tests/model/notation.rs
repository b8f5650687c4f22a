// SPDX-License-Identifier: GPL-2.0

//! Messages and pictures, written as short texts.

use std::collections::BTreeSet;

use lcd_sim::{Bias, Blink, Bus, Chip, ChipConfig, ChipId, Mode, Part, Rule, SharedPin};

/// Lit elements, as (column, backplane).
pub(crate) type Elements = BTreeSet<(usize, usize)>;

/// Reads `3:12 8-9:0`: backplanes 1 and 2 of column 3, and backplane 0 of columns 8 and 9.
pub(crate) fn elements(list: &str) -> Elements {
    let mut elements = Elements::new();
    for item in list.split_whitespace() {
        let (columns, backplanes) = item.split_once(':').unwrap();
        let (first, last) = columns.split_once('-').unwrap_or((columns, columns));
        for column in first.parse().unwrap()..=last.parse().unwrap() {
            elements.extend(backplanes.bytes().map(|b| (column, usize::from(b - b'0'))));
        }
    }
    elements
}

/// Chips that have just been switched on.
pub(crate) struct Chips {
    pub(crate) bus: Bus,
    address: u8,
    pub(crate) ids: Vec<ChipId>,
}

impl Chips {
    pub(crate) fn new(part: Part, address: u8, subaddresses: &[u8]) -> Self {
        Self::like(ChipConfig::new(part, address), subaddresses)
    }

    /// As [`Self::new`], with chips that drop what passes their last column.
    pub(crate) fn discarding(part: Part, address: u8, subaddresses: &[u8]) -> Self {
        let config = ChipConfig {
            discards_overflow: true,
            ..ChipConfig::new(part, address)
        };
        Self::like(config, subaddresses)
    }

    /// One chip at its own address, as awkward as it may be.
    pub(crate) fn one(part: Part) -> Self {
        Self::new(part, part.address(), &[0])
    }

    /// As [`Self::one`], on a board where the power-on reset works.
    pub(crate) fn on_a_board(part: Part, shared_pin: SharedPin) -> Self {
        let config = ChipConfig {
            resets_itself: true,
            shared_pin,
            ..ChipConfig::new(part, part.address())
        };
        Self::like(config, &[0])
    }

    pub(crate) fn like(config: ChipConfig, subaddresses: &[u8]) -> Self {
        let mut bus = Bus::new();
        let add = |&subaddress: &u8| bus.add(config.clone().subaddress(subaddress));
        let ids = subaddresses.iter().map(add).collect();
        let address = config.address;
        Self { bus, address, ids }
    }

    /// Sends messages in hexadecimal, with `;` between them. `FF*5` is five bytes.
    pub(crate) fn send(mut self, messages: &str) -> Self {
        for message in messages.split(';') {
            let bytes = message.split_whitespace().flat_map(|word| {
                let (byte, count) = word.split_once('*').unwrap_or((word, "1"));
                vec![u8::from_str_radix(byte, 16).unwrap(); count.parse().unwrap()]
            });
            self.bus.write(self.address, &Vec::from_iter(bytes));
        }
        self
    }

    /// The first chip.
    pub(crate) fn chip(&self) -> &Chip {
        self.bus.chip(self.ids[0])
    }

    /// Asserts that just these rules were broken, in this order, and forgets them.
    #[track_caller]
    pub(crate) fn broke(mut self, rules: &[Rule]) -> Self {
        let violations = self.bus.take_violations();
        let mut broken = Vec::from_iter(violations.iter().map(|v| v.rule));
        broken.dedup();
        assert_eq!(broken, rules, "{violations:?}");
        self
    }

    /// What is lit in the first columns, which are those that were written.
    pub(crate) fn lit(&self, columns: usize) -> Elements {
        let picture = &self.bus.glass(&self.ids).phases[0];
        let all = (0..columns).flat_map(|column| (0..8).map(move |row| (column, row)));
        all.filter(|&(column, row)| (picture[column] >> row) & 1 == 1)
            .collect()
    }

    #[track_caller]
    pub(crate) fn assert_settings(&self, mode: Mode, bias: Bias, blink: Blink) {
        let glass = self.bus.glass(&self.ids);
        assert_eq!((glass.mode, glass.bias, glass.blink), (mode, bias, blink));
        assert!(glass.enabled);
    }

    /// The glass is steady and at 1/3 bias, and just these elements are lit in its first columns.
    #[track_caller]
    pub(crate) fn assert_shows(&self, mode: Mode, columns: usize, lit: &str) {
        self.assert_settings(mode, Bias::Third, Blink::Off);
        assert_eq!(self.lit(columns), elements(lit));
    }
}
