// SPDX-License-Identifier: GPL-2.0

//! Turns a panel's table of pins against commons into a device-tree description.
//!
//! The bytes become text (`text`), cells (`grid`), pins (`table`), elements (`wiring`), digits
//! and icons (`glass`), and at last source (`dts`).

/// A regular expression that is compiled once.
macro_rules! regex {
    ($pattern:literal) => {{
        static REGEX: std::sync::LazyLock<regex_lite::Regex> =
            std::sync::LazyLock::new(|| regex_lite::Regex::new($pattern).unwrap());
        &*REGEX
    }};
}

mod dts;
mod glass;
mod grid;
mod meaning;
mod options;
mod table;
mod text;
mod wiring;

use anyhow::Result;
use lcd_glass::Display;
pub use options::Options;
pub use text::read;

/// What a table describes.
#[derive(Debug)]
pub struct Conversion {
    /// The display, as the driver will see it.
    pub display: Display,
    /// The overlay, or the node's contents if the output is a `.dtsi` file.
    pub source: String,
    /// How the table was read, a sentence each, for the user to check.
    pub report: Vec<String>,
}

/// Converts the bytes of a table. An error in a cell names its row and column.
pub fn convert(bytes: &[u8], options: &Options) -> Result<Conversion> {
    options.check()?;

    let mut report = Vec::new();
    let text = text::decode(bytes, options.encoding)?;
    let table = table::find(&text.text, &mut report)?;
    if text.is_guess {
        for (_, cell) in table.pins.iter().flat_map(|pin| &pin.cells) {
            text::check_guess(cell, &mut report)?;
        }
    }
    let wiring = wiring::connect(&table, options, &mut report)?;
    let glass = glass::assemble(&wiring.cells, options, &mut report)?;
    let node = dts::node(&glass, wiring.backplanes, options);

    Ok(Conversion {
        source: dts::source(&node, options, &mut report),
        display: Display::from_node(node)?,
        report,
    })
}
