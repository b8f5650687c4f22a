// SPDX-License-Identifier: GPL-2.0

//! The chips of one display, and what they can do by themselves.
//!
//! Users count *columns* in the order in which they list the chips. Data runs on by rising
//! subaddress, and so do the *locations* of the chips at one address.

use super::{
    Mode,
    Part, //
};
use core::ops::Range;

/// How many chips can share one I2C address. Higher subaddresses are at the second address.
pub(crate) const CHIPS_PER_ADDRESS: usize = 8;
pub(crate) const MAX_CHIPS: usize = 2 * CHIPS_PER_ADDRESS;

/// The darkest setting of a part that can lower its drive voltage.
pub(crate) const MAX_CONTRAST: u8 = 15;

/// What the pin is wired to that can be either VLCD or the last segment output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SharedPin {
    Vdd,
    /// A resistor to VDD.
    Resistor,
    Open,
    Segment,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Chip {
    subaddress: u8,
    width: u8,
    first_column: u16,
    first_location: u16,
}

impl Chip {
    /// The level of the pins A2 to A0.
    pub(super) fn pins(self) -> u8 {
        self.subaddress % CHIPS_PER_ADDRESS as u8
    }

    pub(super) fn columns(self) -> Range<usize> {
        self.first_column.into()..usize::from(self.first_column) + usize::from(self.width)
    }

    pub(super) fn locations(self) -> Range<usize> {
        self.first_location.into()..usize::from(self.first_location) + usize::from(self.width)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Chips {
    /// A part that has one must be told.
    pub(crate) shared_pin: Option<SharedPin>,
    pub(crate) has_external_clock: bool,
    part: Part,
    /// By rising subaddress.
    list: [Chip; MAX_CHIPS],
    count: usize,
    /// Some are narrower than `part`.
    is_mixed: bool,
}

impl Chips {
    /// Takes the subaddress and the width of each chip, in the order of their columns.
    ///
    /// Returns `None` unless there are some, at different subaddresses that the part can have.
    pub(crate) fn new(part: Part, chips: impl Iterator<Item = (usize, usize)>) -> Option<Self> {
        let mut by_subaddress = [None; MAX_CHIPS];
        let mut first_column = 0;

        for (subaddress, width) in chips {
            let chip = Chip {
                subaddress: subaddress as u8,
                width: width as u8,
                first_column,
                first_location: 0,
            };
            let is_taken = by_subaddress.get_mut(subaddress)?.replace(chip).is_some();

            if is_taken || subaddress % CHIPS_PER_ADDRESS >= part.subaddresses {
                return None;
            }
            first_column += u16::from(chip.width);
        }

        let none = Self {
            shared_pin: None,
            has_external_clock: false,
            part,
            list: Default::default(),
            count: 0,
            is_mixed: false,
        };
        none.with(by_subaddress.into_iter().flatten())
    }

    /// The same board, with other chips.
    fn with(&self, list: impl Iterator<Item = Chip>) -> Option<Self> {
        let mut chips = Self {
            count: 0,
            is_mixed: false,
            ..*self
        };

        for mut chip in list {
            chip.first_location = chips.width() as u16;
            chips.is_mixed |= usize::from(chip.width) != self.part.columns;
            chips.list[chips.count] = chip;
            chips.count += 1;
        }
        (chips.count > 0).then_some(chips)
    }

    /// The chips at the first address, and those at the second, if there are any.
    pub(crate) fn by_address(&self) -> [Option<Self>; 2] {
        [0, 1].map(|address| {
            let is_there =
                |chip: &Chip| usize::from(chip.subaddress) / CHIPS_PER_ADDRESS == address;

            self.with(self.list().iter().copied().filter(is_there))
        })
    }

    pub(crate) fn part(&self) -> &Part {
        &self.part
    }

    /// The most columns that they have in any mode.
    pub(crate) fn width(&self) -> usize {
        self.list().last().map_or(0, |chip| chip.locations().end)
    }

    /// How many columns of RAM they have in a mode. In 1:8, four segment outputs are backplanes.
    pub(crate) fn columns(&self, mode: Mode) -> usize {
        self.width() - mode.backplanes().saturating_sub(4)
    }

    /// How many of those reach the glass.
    pub(crate) fn glass_columns(&self, mode: Mode) -> usize {
        self.columns(mode)
            - usize::from(self.shared_pin.is_some_and(|pin| pin != SharedPin::Segment))
    }

    /// Whether they can set their drive voltage.
    pub(crate) fn has_contrast(&self) -> bool {
        matches!(self.shared_pin, Some(SharedPin::Open | SharedPin::Segment))
    }

    /// Whether the RAM has room for a second picture.
    pub(crate) fn has_banks(&self, mode: Mode) -> bool {
        self.part.has_banks && mode.backplanes() <= 2
    }

    /// The length that an adapter must be able to send, without the address byte.
    pub(crate) fn shortest_transfer(&self) -> usize {
        self.part.commands.shortest_transfer(self)
    }

    pub(super) fn list(&self) -> &[Chip] {
        &self.list[..self.count]
    }

    pub(super) fn is_mixed(&self) -> bool {
        self.is_mixed
    }

    /// The place in the list of the chip that has a location.
    pub(super) fn at(&self, location: usize) -> usize {
        self.list()
            .partition_point(|chip| chip.locations().end <= location)
    }

    /// The chip that stays selected after a run that ends at `end`, if that is certain.
    pub(super) fn within(&self, end: usize) -> Option<usize> {
        let index = self.at(end);

        (self.list().get(index)?.locations().start != end).then_some(index)
    }

    /// The first location of the chip that may take what passes the chip with a location.
    ///
    /// No data sheet says whether the subaddress counter goes from the last subaddress to 0.
    pub(super) fn successor(&self, location: usize) -> Option<usize> {
        let pins = (self.list[self.at(location)].pins() + 1) % self.part.subaddresses as u8;
        let chip = self.list().iter().find(|chip| chip.pins() == pins)?;

        Some(chip.locations().start)
    }

    /// The locations around one that a single run may write.
    ///
    /// Each chip follows the data pointer by its own width. So a run has to end at the width of a
    /// narrower one, which would otherwise take the rest.
    pub(super) fn stretch(&self, location: usize) -> Range<usize> {
        let (list, index) = (self.list(), self.at(location));
        let own = list[index].locations();

        if self.is_mixed || !self.part.runs_on {
            let edges = list.iter().map(|chip| own.start + usize::from(chip.width));
            let start = edges.clone().filter(|&edge| edge <= location).max();
            let end = edges.filter(|&edge| edge > location).min();

            return start.unwrap_or(own.start)..end.unwrap_or(own.end);
        }

        let runs = list.chunk_by(|chip, next| chip.subaddress + 1 == next.subaddress);
        runs.map(|run| run[0].locations().start..run[run.len() - 1].locations().end)
            .find(|stretch| stretch.contains(&location))
            .unwrap_or(own)
    }
}
