// SPDX-License-Identifier: GPL-2.0

//! Helpers of several test files.

use clap::Parser;
use glass2dts::{Conversion, Options};
use lcd_glass::Glass;

/// Converts a table with some options. The source must compile to what the tool reported.
pub(crate) fn convert(table: impl AsRef<[u8]>, options: &str) -> Result<Conversion, String> {
    let arguments = ["glass2dts", "table"].into_iter();
    let options = Options::try_parse_from(arguments.chain(options.split_whitespace()));
    let options = options.map_err(|error| error.to_string())?;
    let conversion = glass2dts::convert(table.as_ref(), &options).map_err(|e| format!("{e:#}"))?;

    let compiled = lcd_glass::parse(&conversion.source).unwrap();
    assert_eq!(compiled[0].described, conversion.display.described);
    Ok(conversion)
}

/// A glass in short, such as `a=0.0 b=0.1 | a=1.0 / a=2.0 / lcd::BAT=3.0`: bars divide the
/// digits, and slashes the lines and the icons.
pub(crate) fn sketch(glass: &Glass) -> String {
    let item = |name: &str, e: lcd_glass::Element| format!("{name}={}.{}", e.column, e.backplane);
    let digit = |digit: &lcd_glass::Digit| {
        Vec::from_iter(digit.segments.iter().map(|&(s, e)| item(s.name(), e))).join(" ")
    };
    let line = |line: &lcd_glass::Line| Vec::from_iter(line.digits.iter().map(digit)).join(" | ");
    let icons = glass.icons.iter().map(|i| item(&i.name, i.element));
    Vec::from_iter(glass.lines.iter().map(line).chain(icons)).join(" / ")
}

/// The sketch of a table's glass.
pub(crate) fn glass(table: impl AsRef<[u8]>, options: &str) -> String {
    let text = String::from_utf8_lossy(table.as_ref()).into_owned();
    let conversion = convert(table, options).unwrap_or_else(|error| panic!("{error}\n{text}"));
    sketch(&conversion.display.described.unwrap())
}
