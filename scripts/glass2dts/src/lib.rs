// SPDX-License-Identifier: GPL-2.0

//! Turns a panel's table of pins against commons into a device-tree description.
//!
//! The bytes become text (`text`), a table of pins (`layout`), elements (`wiring`), bars, marks and
//! icons (`naming`), lines of digits (`glass`), and at last source (`dts`). A step that has to
//! guess adds a warning that quotes the cell and gives the option that settles it.

/// A regular expression that is compiled once.
macro_rules! regex {
    ($pattern:literal) => {{
        static REGEX: std::sync::LazyLock<regex_lite::Regex> =
            std::sync::LazyLock::new(|| regex_lite::Regex::new($pattern).unwrap());
        &*REGEX
    }};
}

mod cell;
mod dts;
mod given;
mod glass;
mod layout;
mod naming;
mod options;
mod spelling;
mod table;
mod text;
mod wiring;
mod words;

use anyhow::{ensure, Context, Result};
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
    check(options)?;

    let mut report = Vec::new();
    let text = text::decode(bytes, options.encoding)?;
    let backplane_of = wiring::backplane_finder(options)?;
    let mut table = layout::find(&text.text, backplane_of, &mut report)?;
    if text.is_guess {
        for cell in table.cells() {
            text::check_guess(cell, &mut report)?;
        }
    }
    given::apply(&mut table, options)?;
    let wiring = wiring::connect(&table, options, &mut report)?;
    let parts = naming::sort(&table, &wiring.cells, options, &mut report)?;
    if parts.digits.len() > 1 && options.digits_from.is_none() && options.lines.is_empty() {
        report.extend(text::remark_on_direction(&text.text));
    }
    let glass = glass::assemble(parts, options, &mut report)?;
    let node = dts::node(&glass, wiring.backplanes, options);

    Ok(Conversion {
        source: dts::source(&node, options, &mut report),
        display: Display::from_node(node)?,
        report,
    })
}

/// Checks the options against each other.
fn check(options: &Options) -> Result<()> {
    ensure!(
        !options.wants_contents() || (options.board.is_none() && options.bus.is_none()),
        "a .dtsi file has no bus; for --board or --bus, write a .dtso file"
    );
    Display::from_node(dts::chips(options))
        .context("--part, --address and --subaddresses do not fit together")?;
    Ok(())
}
