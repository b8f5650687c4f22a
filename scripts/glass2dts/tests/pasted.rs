// SPDX-License-Identifier: GPL-2.0

//! Tables as people paste them: one of each kind in `pasted/`, and mixed ones in `styles/`.

mod common;

use common::{convert, convert_only, grid, warned_cells, wiring};
use regex_lite::Regex;
use std::collections::BTreeSet;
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
    /// Options that the warnings or the error must print, and that leave the wiring with no warning.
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

    /// The wiring, unless the table is refused, and all that is said.
    fn run(&self, more: &str) -> (Option<String>, String) {
        match convert_only(&self.table, &format!("{} {more}", self.options)) {
            Ok(conversion) => (Some(wiring(&conversion)), conversion.report.join("\n")),
            Err(error) => (None, error),
        }
    }

    fn expect(&self, more: &str, warns: &str) -> Result<(), String> {
        let conversion = convert(&self.table, &format!("{} {more}", self.options))?;
        let (wiring, report) = (wiring(&conversion), conversion.report.join("\n"));
        match wiring == self.wiring && warned_cells(&conversion).join(", ") == warns {
            true => Ok(()),
            false => Err(format!("{wiring}\n{report}")),
        }
    }

    fn check(&self) -> Result<(), String> {
        let (wiring, said) = self.run("");
        if self.refuses.is_empty() {
            self.expect("", self.warns)?;
        } else if wiring.is_some() || !said.contains("\n--grid grid.csv writes") {
            return Err(format!("{wiring:?}\n{said}"));
        }
        let mut needed = self.settles.split("--").chain([self.advises, self.refuses]);
        match needed.find(|words| !said.contains(words.trim())) {
            Some(words) => Err(format!("{words} is not in:\n{said}")),
            None if self.settles.is_empty() => Ok(()),
            None => self.expect(self.settles, ""),
        }
    }

    /// The grid means what the table does, with the same options and without `--wire`. That of a
    /// refused table is refused too, until it is mended.
    fn check_grid(&self) -> Result<(), String> {
        let grid = grid(&self.table, self.options);
        let unwired = Regex::new(r"--wire \S+").unwrap().replace(self.options, "");
        let wanted = self.run("").0;
        for options in [self.options, &unwired]
            .iter()
            .take(1 + wanted.iter().len())
        {
            let read = convert_only(&grid, options).map(|conversion| wiring(&conversion));
            if read.as_ref().ok() != wanted.as_ref() {
                return Err(format!("{options}\n{grid}{read:?}"));
            }
        }
        Ok(())
    }

    /// A line for each option that is offered, with what it changes in the wiring. A refusal that
    /// follows must be one of a further fault, and its first option is added.
    fn offers(&self) -> String {
        let option = r"--[a-z-]+ (?:'[^']*'|[^\s;]*[^\s;,)])";
        let pattern = Regex::new(&format!("{option}(?: {option})*")).unwrap();
        let offers = |said: &str| {
            let found = pattern
                .find_iter(said)
                .map(|found| found.as_str().to_string());
            let is_offer = |text: &String| !text.starts_with("--grid") && text != "--wire names";
            Vec::from_iter(found.filter(is_offer))
        };
        let (before, said) = self.run("");
        let line = |mut offer: String| {
            let (mut after, mut last) = self.run(&offer);
            while after.is_none() {
                let next = offers(&last)
                    .into_iter()
                    .next()
                    .filter(|next| last != said && !offer.contains(next));
                offer = format!(
                    "{offer} {}",
                    next.unwrap_or_else(|| panic!("{}: {offer}: {last}", self.name))
                );
                (after, last) = self.run(&offer);
            }
            format!(
                "{offer}: {}\n",
                changes(before.as_deref().unwrap_or(""), &after.unwrap())
            )
        };
        match String::from_iter(BTreeSet::from_iter(offers(&said)).into_iter().map(line)) {
            lines if lines.is_empty() => lines,
            lines => format!("=== {}\n{lines}", self.name),
        }
    }
}

/// The columns of a wiring that differ from another's, with a dot for each that does not.
fn changes(before: &str, after: &str) -> String {
    let mut before = before.split('|').map(str::trim);
    let columns = after.split('|').map(str::trim);
    let columns = columns.map(|column| {
        if before.next() == Some(column) {
            "."
        } else {
            column
        }
    });
    match Vec::from_iter(columns) {
        columns if columns.iter().all(|&column| column == ".") && before.next().is_none() => {
            "the same".into()
        }
        columns => columns.join(" | "),
    }
}

/// The text of the files of cases, each of which begins with `===`.
fn files() -> Vec<String> {
    let styles = fs::read_dir(here("styles")).unwrap();
    let mut paths = Vec::from_iter(styles.map(|entry| entry.unwrap().path()));
    paths.push(here("pasted.txt"));
    paths.sort();
    paths
        .iter()
        .map(|path| fs::read_to_string(path).unwrap())
        .collect()
}

fn cases(files: &[String]) -> impl Iterator<Item = Case<'_>> {
    files
        .iter()
        .flat_map(|text| text.split("\n=== ").skip(1).map(Case::parse))
}

fn check_all(check: fn(&Case<'_>) -> Result<(), String>) {
    let failure = |case: Case<'_>| Some(format!("=== {}\n{}\n", case.name, check(&case).err()?));
    let failures = String::from_iter(cases(&files()).filter_map(failure));
    assert!(failures.is_empty(), "\n{failures}");
}

#[test]
fn each_table_gives_its_wiring_and_its_warnings() {
    let in_files = cases(&files())
        .filter(|case| case.name.ends_with(".txt"))
        .count();
    assert_eq!(in_files, fs::read_dir(here("pasted")).unwrap().count());
    check_all(|case| case.check());
}

#[test]
fn the_grid_of_each_table_means_the_same() {
    check_all(|case| case.check_grid());
}

#[test]
fn each_option_that_a_message_offers_gives_the_wiring_in_offers_txt() {
    let found = String::from_iter(cases(&files()).map(|case| case.offers()));
    let expected = fs::read_to_string(here("offers.txt")).unwrap();
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("offers.txt");
    fs::write(&path, &found).unwrap();
    assert!(
        expected.ends_with(&format!("\n\n{found}")),
        "compare {path:?}"
    );
}
