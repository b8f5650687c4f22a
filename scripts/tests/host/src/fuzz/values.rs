// SPDX-License-Identifier: GPL-2.0

//! Any values for the attributes: each reads back, or is refused and changes nothing.

use lcd_sim::Part as Model;

use super::{display::Display, Input};
use crate::{
    board::row,
    lcd::{controller::Frame, scene::attributes::Parser},
};

/// Values that some attribute takes, which noise would seldom hit.
pub(super) const GOOD: [&str; 20] = [
    "0",
    "1",
    "2",
    "3",
    "4",
    "8",
    "100",
    "1/2",
    "1/4",
    "shown",
    "alternate",
    "right",
    "once",
    "rewind",
    "0-1,3.",
    "%.1f",
    "P%02d",
    "-12.345",
    "nan",
    "A LONG TEXT, WHICH HAS TO SCROLL ON ANY GLASS",
];

/// Fuzzes the parsers of attribute values, and the scene behind them.
pub fn values(input: &[u8]) {
    let mut input = Input(input);
    let part = row(Model::ALL[input.pick(Model::ALL.len())]);
    let mut display = Display::new(part, None);
    let attributes = Vec::from_iter(display.scene.attributes(0));
    let mut frame = Frame::new(part.columns).unwrap();

    while !input.is_empty() {
        let attribute = attributes[input.pick(attributes.len())];
        let good = GOOD.get(input.pick(2 * GOOD.len()));
        let value = good.map_or_else(|| input.some(160), |value| value.as_bytes());
        let offset = [0, input.pick(256), usize::MAX - input.pick(256)][input.pick(3)];
        let (name, before) = (attribute.name.to_str().unwrap(), display.contents());

        if display.write(0, name, offset, value).is_err() {
            assert_eq!(display.contents(), before, "{name}");
        } else if matches!(attribute.parser, Parser::Text(_))
            && !matches!(name, "message" | "number")
        {
            // What it reads as means the same.
            let (read, after) = (display.get(name), display.contents());

            display.set(name, &read).unwrap();
            assert_eq!(display.contents(), after, "{name}");
            assert!(name != "blink_chars" || read.len() <= value.len());
        }

        let settings = display.scene.settings();
        assert!(display
            .read(0, "ram")
            .iter()
            .all(|column| column & !settings.mode.rows() == 0));
        if let Some(due) = display.scene.advance(display.now) {
            assert!(due > display.now, "the worker would spin");
            display.now = due;
        }
        display.scene.compose(&mut frame);
        // Only the columns that were drawn on are composed again; none may be left behind.
        if display.get("blink") == b"off" && display.get("write_bank") == b"shown" {
            let (shown, ram) = (frame.drive.shown.index(), display.read(0, "ram"));
            let composed = frame
                .columns_mut(0..ram.len())
                .iter()
                .map(|column| column[shown]);

            assert!(composed.eq(ram));
        }
    }
}
