// SPDX-License-Identifier: GPL-2.0

//! Turns the scene into the state that the chips should hold. They blink by themselves if they can.

use super::{
    canvas::Column,
    earlier,
    Millis,
    Scene, //
};
use crate::lcd::{
    command::{
        Bank,
        Blink,
        BlinkMode,
        BlinkSelect,
        Mode,
        ModeSet, //
    },
    ram::{
        self,
        overlap,
        Frame, //
    }, //
};

/// What the glass shows in the second half of a blink.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    /// The same: nothing blinks.
    Steady,
    /// Nothing.
    Dark,
    /// All but what `blink_chars` lists.
    Cells,
    /// The other bank.
    OtherBank,
}

/// How a column of the canvas becomes a column of RAM.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Recipe {
    mode: Mode,
    /// The bank that the user has chosen to show.
    front: Bank,
    /// The second picture is the first without the blinking cells, and not the other bank.
    blinks_cells: bool,
    /// It is the second picture's turn.
    swapped: bool,
    /// Until bank 1 is first used, a flashing icon is not worth writing twice.
    spares_icons: bool,
}

impl Recipe {
    fn apply(self, column: &Column) -> ram::Column {
        let (front, back, rows) = (self.front, self.front.other(), self.mode.rows());
        let first = column.lit[front.index()];
        let second = match self.blinks_cells {
            true => first & !column.blinking(),
            false => column.lit[back.index()],
        };

        if !self.mode.has_banks() {
            return ram::Column::new(if self.swapped { second } else { first }, rows);
        }

        let free = if self.spares_icons {
            second & column.icons
        } else {
            0
        };
        ram::Column::new(
            (first << front.first_row()) | (second << back.first_row()),
            (rows << front.first_row()) | ((rows & !free) << back.first_row()),
        )
    }
}

impl Scene {
    fn effect(&self) -> Effect {
        let lists_cells = || self.lines.iter().any(|line| !line.blinking().is_empty());

        match (self.settings.blink, self.settings.blink_mode) {
            (Blink::Off, _) => Effect::Steady,
            (_, BlinkMode::Alternate) => Effect::OtherBank,
            (_, BlinkMode::Normal) if lists_cells() => Effect::Cells,
            (_, BlinkMode::Normal) => Effect::Dark,
        }
    }

    /// The blink-select with which the chips make the effect by themselves, if they can.
    fn chip_blink(&self, effect: Effect) -> Option<BlinkSelect> {
        let mode = match effect {
            Effect::Steady => return Some(BlinkSelect::OFF),
            _ if !self.cascade.part().blinks => return None,
            Effect::Dark => BlinkMode::Normal,
            Effect::Cells | Effect::OtherBank if self.mode.has_banks() => BlinkMode::Alternate,
            Effect::Cells | Effect::OtherBank => return None,
        };

        Some(BlinkSelect {
            mode,
            frequency: self.settings.blink,
        })
    }

    /// Scrolls and blinks as far as is due, and returns when something next is.
    ///
    /// What cannot be seen stands still, and so costs neither bus traffic nor wake-ups.
    pub(crate) fn advance(&mut self, now: Millis) -> Option<Millis> {
        let (settings, effect) = (self.settings, self.effect());
        let half_period = match settings.blink {
            _ if !settings.enabled || self.chip_blink(effect).is_some() => 0,
            Blink::Off => 0,
            Blink::Fast => 250,
            Blink::Medium => 500,
            Blink::Slow => 1000,
        };

        self.second_half &= half_period != 0;
        self.second_half ^= self.blink_ticker.poll(now, half_period);

        let mut next = self.blink_ticker.due();
        for bank in Bank::BOTH {
            let visible =
                settings.enabled && (bank == settings.bank || effect == Effect::OtherBank);

            for line in self.lines.iter_mut() {
                let due = line.advance(&mut self.canvas, bank, visible, now);

                next = earlier(next, due);
            }
        }
        next
    }

    /// Goes back to the first half of a blink, in which everything shows.
    pub(crate) fn restart_blink(&mut self) {
        self.second_half = false;
        self.blink_ticker.reset();
    }

    /// Says what the chips should hold now. `frame` has to be the same one each time.
    pub(crate) fn compose(&mut self, frame: &mut Frame) {
        let (settings, effect) = (self.settings, self.effect());
        let (front, back) = (settings.bank, settings.bank.other());
        let swapped = self.second_half && matches!(effect, Effect::Cells | Effect::OtherBank);
        let has_banks = self.mode.has_banks();

        self.uses_banks |= front == Bank::One || effect == Effect::OtherBank;

        let recipe = Recipe {
            mode: self.mode,
            front,
            blinks_cells: effect == Effect::Cells,
            swapped,
            spares_icons: !self.uses_banks && effect != Effect::Cells,
        };
        let mut touched = self.canvas.take_touched();

        if self.recipe.replace(recipe) != Some(recipe) {
            touched = 0..self.cascade.columns();
        }
        for (slot, chip) in self.cascade.user_columns().enumerate() {
            let columns = overlap(&touched, &chip);

            if !columns.is_empty() {
                let first = slot * chip.len() + columns.start - chip.start;

                frame.fill(
                    first,
                    self.canvas.columns()[columns]
                        .iter()
                        .map(|c| recipe.apply(c)),
                );
            }
        }

        frame.mode_set = ModeSet {
            mode: self.mode,
            bias: settings.bias,
            enabled: settings.enabled && !(self.second_half && effect == Effect::Dark),
        };
        frame.shown = match (has_banks, swapped) {
            (false, _) => Bank::Zero,
            (true, false) => front,
            (true, true) => back,
        };
        frame.blink = self.chip_blink(effect).unwrap_or(BlinkSelect::OFF);
    }
}
