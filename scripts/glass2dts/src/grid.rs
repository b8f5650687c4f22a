// SPDX-License-Identifier: GPL-2.0

//! Writes a table as the plain CSV that is read best, for the user to mend.

use crate::cell::Cell;
use crate::layout::Reading;
use crate::table::Pin;
use crate::wiring::Output;
use crate::words::{self, Common};

/// What stands for a common and for an output that the table does not tell.
pub(crate) const UNKNOWN_COMMON: &str = "COM?";
pub(crate) const UNKNOWN_OUTPUT: &str = "S?";

pub(crate) fn write(reading: &Reading) -> String {
    let Reading { table, wires, .. } = reading;
    let name = |(common, heading): (&Common, &Cell)| match common.0 {
        Some(number) if heading.text != UNKNOWN_COMMON => format!("COM{number}"),
        Some(_) => UNKNOWN_COMMON.into(),
        None => "COM".into(),
    };
    let text = |cell: &Option<Cell>| cell.as_ref().map_or(String::new(), |c| c.text.clone());
    let has_digits = table.pins.iter().any(|pin| pin.digit.is_some());
    let mut header = vec!["Pin".to_string(), "Output".into()];
    header.extend(has_digits.then(|| "Digit".into()));
    header.extend(table.commons.iter().map(name));
    header.extend(table.commons.is_empty().then(|| UNKNOWN_COMMON.into()));
    let width = header.len();

    let row = |pin: &Pin| {
        let wire = wires.of(pin).first().map(|(_, wire)| *wire);
        let own = pin.common(matches!(wire, Some(Output::Backplane(_))));
        let own = own.and_then(|(common, _)| table.common(common));
        let mut output = wire.map_or(text(&pin.output), |wire| wire.to_string());
        if output.is_empty() && own.is_none() && pin.content().next().is_some() {
            output = UNKNOWN_OUTPUT.into();
        }
        let mut row = vec![text(&pin.name), output];
        row.extend(has_digits.then(|| pin.digit.map_or(String::new(), |n| n.to_string())));
        for (common, heading) in &table.commons {
            row.push(match pin.cells.iter().find(|(other, _)| other == common) {
                _ if own == Some(*common) => name((common, heading)),
                Some((_, cell)) if own.is_none() || !cell.kind.is_common() => cell.text.clone(),
                _ => String::new(),
            });
        }
        [row, pin.others.iter().map(text).collect()].concat()
    };
    let left_out = |line: &Cell| [vec![String::new(); width], vec![line.text.clone()]].concat();
    let mut rows = Vec::from_iter(table.pins.iter().map(row));
    rows.extend(reading.left_out.iter().map(left_out));
    for index in width..rows.iter().map(Vec::len).max().unwrap_or(0) {
        let is_segment =
            |pin: &Pin| Some(pin.others.get(index - width)?.as_ref()?.kind.is_segment());
        let is_astray =
            reading.problem.is_some() && table.pins.iter().any(|pin| is_segment(pin) == Some(true));
        header.push(if is_astray { UNKNOWN_COMMON } else { "Remarks" }.into());
    }

    let line = |row: &Vec<String>| Vec::from_iter(row.iter().map(|c| field(c))).join(",") + "\n";
    let csv = String::from_iter([header].iter().chain(&rows).map(line));
    // Without the mark, Excel reads the file in the local code page.
    format!("{}{csv}", if csv.is_ascii() { "" } else { "\u{feff}" })
}

/// Puts an apostrophe before what a spreadsheet would take for a formula, a date or a number, and
/// quotes around what it might divide.
fn field(cell: &str) -> String {
    let at_risk = regex!(
        r"(?i)^[-=+@#$€£(.]|^\d[\d.,:/ %+-]*(e[+-]?\d+| [ap]m?)?$|^(true|false)$|^(\d+[ /-]?)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ /-]?\d*$"
    );
    let is_number = words::number(cell).is_some_and(|number| number.to_string() == cell);
    let mark = "'".repeat(usize::from(at_risk.is_match(cell) && !is_number));
    match cell.contains([',', ';', '"', '|']) {
        true => format!("\"{mark}{}\"", cell.replace('"', "\"\"")),
        false => mark + cell,
    }
}
