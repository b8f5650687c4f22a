// SPDX-License-Identifier: GPL-2.0

//! Turns a panel's table of pins against commons into a device-tree description.
//!
//! The bytes become text (`text`), a table of pins (`layout`), elements (`wiring`), bars, marks and
//! icons (`naming`), lines of digits (`glass`), and at last source (`dts`). A step that has to
//! guess adds a warning that quotes the cell and gives the option that settles it. Where no option
//! helps, the user mends the table as `grid` writes it.

/// A regular expression that is compiled once.
macro_rules! regex {
    ($pattern:literal) => {{
        static REGEX: std::sync::LazyLock<regex_lite::Regex> =
            std::sync::LazyLock::new(|| regex_lite::Regex::new($pattern).unwrap());
        &*REGEX
    }};
}

/// Returns an error that quotes a cell, and goes on with a formatted cause.
macro_rules! refuse {
    ($cell:expr, $($cause:tt)+) => { return Err($cell.error(format!($($cause)+))) };
}

macro_rules! refuse_if {
    ($condition:expr, $($rest:tt)+) => { if $condition { refuse!($($rest)+) } };
}

mod cell;
mod dts;
mod given;
mod glass;
mod grid;
mod layout;
mod naming;
mod options;
mod spelling;
mod table;
mod text;
mod wiring;
mod words;

use anyhow::{anyhow, ensure, Context, Result};
use lcd_glass::Display;
pub use options::Options;
pub use text::read;
use wiring::Wires;

const ASSUMED_VDD: &str =
    "warning: the chip's pin \"VLCD\" is taken as tied to VDD, so that it is \
    never driven; say so with --shared-pin vdd, or give --shared-pin resistor if it is on one, \
    --shared-pin open if on nothing, or --shared-pin segment if on the glass";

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
    describe(bytes, options).map_err(|error| anyhow!("{error:#}\n{}", options.way_on()))
}

/// What can be made of a table, as plain CSV with a question mark for what cannot.
pub fn grid(bytes: &[u8], options: &Options) -> String {
    let wires = || Wires::new(options).unwrap_or_default();
    let text = text::decode(bytes, options.encoding);
    let reading = text.and_then(|(text, _)| layout::find(&text, wires()));
    grid::write(&reading.unwrap_or_default())
}

fn describe(bytes: &[u8], options: &Options) -> Result<Conversion> {
    let (text, is_guess) = text::decode(bytes, options.encoding)?;
    let reading = layout::find(&text, Wires::new(options)?)?;
    let (mut table, mut report) = (reading.table, reading.report);
    reading.problem.map_or(Ok(()), Err)?;
    ensure!(
        !table.commons.is_empty(),
        "there is no pin table, and so no segment and no icon: no row or column names commons \
         such as COM1, and no row has segments such as 1A"
    );
    report.extend((!reading.left_out.is_empty()).then(|| options.way_on()));
    for cell in table.cells().filter(|_| is_guess) {
        text::check_guess(cell, &mut report)?;
    }
    given::apply(&mut table, options)?;
    let (backplanes, cells) = wiring::connect(&table, &reading.wires, options, &mut report)?;
    let mut parts = naming::Parts {
        options,
        report: &mut report,
        digits: Default::default(),
        half: None,
        marks: Vec::new(),
        icons: Vec::new(),
    };
    naming::sort(&table, &cells, &mut parts)?;
    if parts.digits.len() > 1 && options.digits_from.is_none() && options.lines.is_empty() {
        parts.report.extend(text::remark_on_direction(&text));
    }
    let glass = glass::assemble(parts)?;
    let node = dts::node(&glass, backplanes, options);
    report.extend((options.shared_pin() != options.shared_pin).then(|| ASSUMED_VDD.into()));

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
    let (part, is_given) = (options.part, options.shared_pin.is_some());
    ensure!(
        part.has_shared_pin() || !is_given,
        "the {part} has no shared pin"
    );
    Display::from_node(dts::chips(options))
        .context("the options for the hardware do not fit together")?;
    Ok(())
}
