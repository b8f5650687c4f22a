// SPDX-License-Identifier: GPL-2.0

//! Turns the scene into the state that the chips should hold. They blink by themselves if they can.

use super::{
    canvas::Column,
    earlier,
    line::Line,
    settings::BlinkMode,
    Millis,
    Scene, //
};
use crate::lcd::controller::{
    Bank,
    Blink,
    Drive,
    Frame, //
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

/// How a column of the canvas becomes a column of the frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Recipe {
    /// The bank that the user has chosen to show, which is the first picture.
    front: Bank,
    /// The second picture is the first without the blinking cells, and not the other bank.
    blinks_cells: bool,
    /// Until bank 1 is first used, a flashing icon is not worth writing twice.
    spares_icons: bool,
    /// The second picture goes into the chips' bank 0.
    is_swapped: bool,
}

impl Recipe {
    fn apply(self, column: &Column) -> [u8; 2] {
        let (first, back) = (
            column.lit[self.front.index()],
            column.lit[self.front.other().index()],
        );
        let second = match self {
            Self {
                blinks_cells: true, ..
            } => first & !column.blinking(),
            Self {
                spares_icons: true, ..
            } => back & !column.icons,
            _ => back,
        };

        if self.is_swapped {
            [second, first]
        } else {
            [first, second]
        }
    }
}

impl Scene {
    fn effect(&self) -> Effect {
        let lists_cells = || self.lines.iter().any(|line| !line.blinking.is_empty());

        match (self.settings.blink, self.settings.blink_mode) {
            (Blink::Off, _) => Effect::Steady,
            (_, BlinkMode::Alternate) => Effect::OtherBank,
            (_, BlinkMode::Normal) if lists_cells() => Effect::Cells,
            (_, BlinkMode::Normal) => Effect::Dark,
        }
    }

    /// Whether the chips make an effect by themselves.
    fn is_by_chip(&self, effect: Effect) -> bool {
        let blinks = self.chips.part().blinks && self.settings.blink_period_ms == 0;

        match effect {
            Effect::Steady => false,
            Effect::Dark => blinks,
            // A page scrolls only while it is seen, and the chips do not tell when that is.
            Effect::OtherBank if self.lines.iter().any(Line::scrolls) => false,
            Effect::Cells | Effect::OtherBank => blinks && self.chips.has_banks(self.settings.mode),
        }
    }

    /// Expires, scrolls and blinks as far as is due, and returns when something next is.
    ///
    /// What cannot be seen stands still, and so costs neither bus traffic nor wake-ups.
    pub(crate) fn advance(&mut self, now: Millis) -> Option<Millis> {
        // A timer may be an eighth late, so one for an expiry is set that much early.
        let expiry = self.expire(now).map(|expiry| expiry - (expiry - now) / 8);
        let (settings, effect) = (self.settings, self.effect());
        let half_period = match settings.blink {
            Blink::Off => 0,
            _ if !settings.enabled || self.is_by_chip(effect) => 0,
            _ if settings.blink_period_ms != 0 => settings.blink_period_ms / 2,
            Blink::Fast => 250,
            Blink::Medium => 500,
            Blink::Slow => 1000,
        };

        self.second_half &= half_period != 0;
        self.second_half ^= self.blink_ticker.poll(now, half_period);

        let is_flipped = self.second_half && effect == Effect::OtherBank;
        let shown = if is_flipped {
            settings.bank.other()
        } else {
            settings.bank
        };
        let mut next = earlier(expiry, self.blink_ticker.due());

        for line in self.lines.iter_mut() {
            let seen = settings.enabled.then_some(shown);

            next = earlier(next, line.scroll(&mut self.canvas, seen, now));
        }
        next
    }

    /// Puts dashes in place of what is too old by `now`, and returns when something next will be.
    pub(crate) fn expire(&mut self, now: Millis) -> Option<Millis> {
        let lines = self.lines.iter_mut().filter(|line| line.timeout_ms != 0);

        lines
            .filter_map(|line| line.expire(&mut self.canvas, now))
            .min()
    }

    /// Goes back to the first half of a blink, in which everything shows.
    pub(crate) fn restart_blink(&mut self) {
        self.second_half = false;
        self.blink_ticker.reset();
    }

    /// Says what the chips should hold now. `frame` has to be the same one each time.
    pub(crate) fn compose(&mut self, frame: &mut Frame) {
        let (settings, effect) = (self.settings, self.effect());
        let (front, is_by_chip) = (settings.bank, self.is_by_chip(effect));
        let has_two_pictures = matches!(effect, Effect::Cells | Effect::OtherBank);
        let shows_second = self.second_half && has_two_pictures;
        // With banks each picture has its place, and without them bank 0 is all that shows.
        let (is_swapped, shown) = if self.chips.has_banks(settings.mode) {
            (
                front == Bank::One,
                if shows_second { front.other() } else { front },
            )
        } else {
            (shows_second, Bank::Zero)
        };

        self.uses_banks |= front == Bank::One || effect == Effect::OtherBank;

        let recipe = Recipe {
            front,
            blinks_cells: effect == Effect::Cells,
            spares_icons: !self.uses_banks,
            is_swapped,
        };
        let mut touched = self.canvas.take_touched();

        if self.recipe.replace(recipe) != Some(recipe) {
            touched = 0..self.chips.width();
        }

        let drawn = &self.canvas.columns()[touched.clone()];
        for (column, drawn) in frame.columns_mut(touched).iter_mut().zip(drawn) {
            *column = recipe.apply(drawn);
        }
        frame.drive = Drive {
            mode: settings.mode,
            bias: settings.bias,
            contrast: settings.contrast,
            enabled: settings.enabled && !(self.second_half && effect == Effect::Dark),
            blink: if is_by_chip {
                settings.blink
            } else {
                Blink::Off
            },
            alternates: is_by_chip && has_two_pictures,
            shown,
        };
    }
}
