// SPDX-License-Identifier: GPL-2.0

//! Tables as people paste them: one of each kind in `pasted/`, and mixed ones in `styles/`.

mod common;

use common::{convert, warned_cells, wiring};
use std::fs;
use std::path::{Path, PathBuf};

fn here(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests")
        .join(path)
}

/// A table, and what must come of it.
#[derive(Default)]
struct Case<'a> {
    name: &'a str,
    table: String,
    options: &'a str,
    /// As [`common::wiring`] writes it.
    wiring: &'a str,
    /// The cells that the warnings quote, all of them.
    warns: &'a str,
    /// Part of the error, if there must be one.
    refuses: &'a str,
    /// Options that the warnings must print, and that leave the wiring with no warning.
    settles: &'a str,
    /// An option that the warnings must print, though it changes the wiring.
    advises: &'a str,
}

impl<'a> Case<'a> {
    /// Reads a name, lines of `key: value`, and after `---` the table, if it is in no file.
    fn parse(text: &'a str) -> Self {
        let (head, table) = text.split_once("\n---\n").unwrap_or((text, ""));
        let mut lines = head.lines();
        let mut case = Self {
            name: lines.next().unwrap(),
            table: table.into(),
            ..Self::default()
        };
        if table.is_empty() {
            case.table = fs::read_to_string(here("pasted").join(case.name)).unwrap();
        }
        for line in lines {
            match line.split_once(": ").unwrap() {
                ("options", value) => case.options = value,
                ("wiring", value) => case.wiring = value,
                ("warns", value) => case.warns = value,
                ("refuses", value) => case.refuses = value,
                ("settles", value) => case.settles = value,
                ("advises", value) => case.advises = value,
                _ => panic!("{line}"),
            }
        }
        case
    }

    /// Says what is wrong, and otherwise gives the report.
    fn run(&self, options: &str, warns: &str) -> Result<String, String> {
        let conversion = match convert(&self.table, options) {
            Ok(conversion) => conversion,
            Err(error) if self.refuses.is_empty() || !error.contains(self.refuses) => {
                return Err(error)
            }
            Err(error) => return Ok(error),
        };
        let (wiring, report) = (wiring(&conversion), conversion.report.join("\n"));
        match wiring == self.wiring && warned_cells(&conversion).join(", ") == warns {
            true => Ok(report),
            false => Err(format!("{wiring}\n{report}")),
        }
    }

    fn check(&self) -> Result<(), String> {
        let report = self.run(self.options, self.warns)?;
        if !report.contains(self.advises) {
            return Err(format!("{} is not in:\n{report}", self.advises));
        }
        if self.settles.is_empty() {
            return Ok(());
        }
        if let Some(option) = self
            .settles
            .split("--")
            .find(|o| !report.contains(o.trim()))
        {
            return Err(format!("--{option} is not in:\n{report}"));
        }
        self.run(&format!("{} {}", self.options, self.settles), "")
            .map(drop)
    }
}

/// Checks the cases of a file, each of which begins with `===`, and gives their number.
fn check_all(file: &str) -> usize {
    let text = fs::read_to_string(here(file)).unwrap();
    let cases = Vec::from_iter(text.split("\n=== ").skip(1).map(Case::parse));
    let failure = |case: &Case<'_>| Some(format!("=== {}\n{}\n", case.name, case.check().err()?));
    let failures = String::from_iter(cases.iter().filter_map(failure));
    assert!(!cases.is_empty() && failures.is_empty(), "\n{failures}");
    cases.len()
}

#[test]
fn one_table_of_each_kind() {
    let files = fs::read_dir(here("pasted")).unwrap().count();
    assert_eq!(check_all("pasted.txt"), files);
}

#[test]
fn data_sheets() {
    check_all("styles/data-sheets.txt");
}

#[test]
fn source_code() {
    check_all("styles/source-code.txt");
}

#[test]
fn spreadsheets() {
    check_all("styles/spreadsheets.txt");
}

#[test]
fn web_pages() {
    check_all("styles/web-pages.txt");
}
