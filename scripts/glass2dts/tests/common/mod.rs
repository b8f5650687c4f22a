// SPDX-License-Identifier: GPL-2.0

//! Helpers of several test files.

// No test file uses them all.
#![allow(dead_code)]

use clap::Parser;
use glass2dts::{Conversion, Options};
use lcd_glass::Glass;

fn parse(options: &str) -> Result<Options, String> {
    let arguments = ["glass2dts", "table"].into_iter();
    let words = options
        .split_whitespace()
        .map(|word| word.trim_matches('\''));
    Options::try_parse_from(arguments.chain(words)).map_err(|error| error.to_string())
}

/// Converts a table with some options.
pub(crate) fn convert_only(table: impl AsRef<[u8]>, options: &str) -> Result<Conversion, String> {
    glass2dts::convert(table.as_ref(), &parse(options)?).map_err(|e| format!("{e:#}"))
}

/// What `--grid` writes.
pub(crate) fn grid(table: impl AsRef<[u8]>, options: &str) -> String {
    glass2dts::grid(table.as_ref(), &parse(options).unwrap())
}

/// Converts a table, and sees that the source compiles to what the tool reported.
pub(crate) fn convert(table: impl AsRef<[u8]>, options: &str) -> Result<Conversion, String> {
    let conversion = convert_only(table, options)?;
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

/// What each element lights, such as `1a 1b - [BAT] | 2b+2c`: bars divide the columns, and spaces
/// the backplanes. The digits count from 1, from the left and on from line to line.
pub(crate) fn wiring(conversion: &Conversion) -> String {
    let glass = conversion.display.described.as_ref().unwrap();
    let digits = glass.lines.iter().flat_map(|line| &line.digits).zip(1..);
    let segments = digits.flat_map(|(digit, number)| {
        let segments = digit.segments.iter();
        segments.map(move |&(segment, element)| (element, format!("{number}{}", segment.name())))
    });
    let icons = glass.icons.iter();
    let icons = icons.map(|icon| (icon.element, format!("[{}]", &icon.name["lcd::".len()..])));

    let mut columns: Vec<[Vec<String>; 8]> = Vec::new();
    for (element, name) in segments.chain(icons) {
        columns.resize_with(columns.len().max(element.column + 1), Default::default);
        columns[element.column][element.backplane].push(name);
    }
    let column = |cells: &[Vec<String>; 8]| {
        let cell = |names: &Vec<String>| match names.is_empty() {
            true => "-".into(),
            false => names.join("+"),
        };
        let cells = cells.each_ref().map(cell).join(" ");
        cells.trim_end_matches([' ', '-']).to_string()
    };
    Vec::from_iter(columns.iter().map(column))
        .join(" | ")
        .trim()
        .into()
}

/// What each warning quotes first. Warnings in a row that quote the same count once.
pub(crate) fn warned_cells(conversion: &Conversion) -> Vec<&str> {
    let warnings = conversion
        .report
        .iter()
        .filter(|s| s.starts_with("warning: "));
    let mut cells = Vec::from_iter(warnings.map(|s| s.split('"').nth(1).unwrap()));
    cells.dedup();
    cells
}
