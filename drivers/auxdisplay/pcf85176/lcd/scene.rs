// SPDX-License-Identifier: GPL-2.0

//! The scene: the content and the settings that the user has asked for.
//!
//! It is read and changed through [`attributes`], and does not depend on what the chips hold.

pub(crate) mod attributes;
mod blink_list;
mod canvas;
mod change;
mod compose;
mod line;
mod page;
mod scroll;
mod settings;
mod ticker;
pub(crate) mod updates;
pub(crate) mod value;

pub(crate) use change::{
    Field,
    Outcome, //
};
pub(crate) use settings::Settings;
pub(crate) use ticker::{
    earlier,
    Millis,
    Ticker, //
};

use super::{
    controller::{
        Bank,
        Blink,
        Chips, //
    },
    glass::{
        description::Setup,
        Icon, //
    },
    text::{
        self,
        font::DefaultFonts, //
    },
    Result, //
};
use crate::heap::{
    self,
    List, //
};
use canvas::Canvas;
use compose::Recipe;
use line::Line;
use settings::{
    BlinkMode,
    WriteBank, //
};

/// The content and the settings of one display.
///
/// Lines and icons are numbered as in the description, and the methods expect numbers that exist.
pub(crate) struct Scene {
    settings: Settings,
    chips: Chips,
    /// The only line is the example glass, which changes with the mode.
    is_example: bool,
    lines: List<Line>,
    icons: List<Icon>,
    /// An update has set some icon since [`Scene::take_icon_news`].
    has_icon_news: bool,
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
    pub(crate) fn new(setup: Setup, fonts: DefaultFonts<'_>) -> Result<Self> {
        let mut scene = Self {
            settings: Settings {
                mode: setup.mode,
                bias: setup.bias,
                enabled: true,
                contrast: setup.contrast,
                blink: Blink::Off,
                blink_mode: BlinkMode::Normal,
                blink_period_ms: 0,
                bank: Bank::Zero,
                write_bank: WriteBank::Shown,
                refresh_ms: setup.refresh_ms,
                retain_state_suspended: setup.retain_state_suspended,
                retain_state_shutdown: setup.retain_state_shutdown,
            },
            chips: setup.chips,
            is_example: setup.glass.is_example,
            lines: List::new(),
            icons: setup.glass.icons,
            canvas: Canvas::new(setup.chips.width())?,
            has_icon_news: false,
            uses_banks: false,
            blink_ticker: Ticker::default(),
            second_half: false,
            recipe: None,
        };

        for digits in setup.glass.lines {
            heap::push(&mut scene.lines, Line::new(digits, fonts)?)?;
        }
        scene.redraw();
        for (line, message) in scene.lines.iter_mut().zip(setup.messages) {
            let message = text::check(&message)?;

            line.pages[0].text.reserve(message.len())?;
            line.set_message(&mut scene.canvas, Bank::Zero, message, 0);
        }
        Ok(scene)
    }

    pub(crate) fn settings(&self) -> Settings {
        self.settings
    }

    pub(crate) fn line_count(&self) -> usize {
        self.lines.len()
    }

    pub(crate) fn icons(&self) -> &[Icon] {
        &self.icons
    }

    pub(crate) fn set_icon(&mut self, icon: usize, brightness: u32) {
        let icon = &mut self.icons[icon];

        icon.brightness = brightness;
        self.canvas.draw_icon(&icon.elements, brightness);
    }

    /// Tells it what an icon's LED is like.
    pub(crate) fn name_icon(
        &mut self,
        icon: usize,
        led_name: &[u8],
        max_brightness: u32,
    ) -> Result {
        let name = led_name
            .rsplit(|&byte| byte == b':')
            .next()
            .unwrap_or(led_name);

        self.icons[icon].name = heap::copied(name)?;
        self.icons[icon].max_brightness = max_brightness;
        Ok(())
    }

    pub(crate) fn take_icon_news(&mut self) -> bool {
        core::mem::take(&mut self.has_icon_news)
    }

    /// The picture in a bank, as a mask of backplanes for each column.
    fn ram(&self, bank: Bank) -> impl Iterator<Item = u8> + '_ {
        self.canvas
            .columns()
            .iter()
            .take(self.chips.columns(self.settings.mode))
            .map(move |column| column.lit[bank.index()])
    }

    fn redraw(&mut self) {
        for line in self.lines.iter_mut() {
            line.redraw(&mut self.canvas);
        }
        for icon in self.icons.iter() {
            self.canvas.draw_icon(&icon.elements, icon.brightness);
        }
    }
}
