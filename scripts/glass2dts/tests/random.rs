// SPDX-License-Identifier: GPL-2.0

//! Prints random glass in random layouts, and reads it back.

mod common;

use fastrand::Rng;

const SEEDS: std::ops::Range<u64> = 0..300;

/// Some of these look like outputs, and some like segments.
const ICONS: [&str; 12] = [
    "BAT", "kWh", "°C", "%", "T1", "T2", "S1", "S2", "S3", "S4", "X1", "Hold",
];

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// What an element lights: as the table prints it, and as [`common::wiring`] does.
#[derive(Clone)]
struct Element {
    printed: String,
    meant: String,
}

/// The elements of each pin, by common.
type Pins = Vec<Vec<Option<Element>>>;

fn random_glass(rng: &mut Rng, commons: usize) -> Pins {
    let style = pick(rng, &["#@", "@#", "#-@", "@_#", "D#_@", "DIG#@"]);
    let (first, is_upper) = (rng.usize(0..2), rng.bool());
    let segment = |digit: usize, printed: &str, meant: &str| {
        // Marks with the number last may be counted in other ways, so they prove nothing.
        let style = if printed.len() > 1 && style.starts_with('@') {
            "#@"
        } else {
            style
        };
        let printed = style
            .replace('#', &(digit + first).to_string())
            .replace('@', printed);
        Some(Element {
            printed: if is_upper {
                printed.to_uppercase()
            } else {
                printed
            },
            meant: meant.replace('#', &(digit + 1).to_string()),
        })
    };

    let digits = rng.usize(2..5);
    let mut elements = Vec::new();
    for digit in 0..digits {
        if digit == 0 && rng.u8(..4) == 0 {
            elements.push(segment(0, "bc", "#b+#c"));
        } else {
            let bars = ["a", "b", "c", "d", "e", "f", "g"];
            elements.extend(bars.map(|bar| segment(digit, bar, &format!("#{bar}"))));
        }
        for (printed, meant) in [("dp", "#dp"), ("col", "#colon")] {
            if digit + 1 < digits && rng.bool() {
                elements.push(segment(digit, printed, meant));
            }
        }
    }
    let count = rng.usize(..6);
    for name in rng.choose_multiple(ICONS, count) {
        let (printed, meant) = (name.into(), format!("[{name}]"));
        elements.push(Some(Element { printed, meant }));
    }
    elements.resize(elements.len() + rng.usize(..commons), None);
    if rng.bool() {
        rng.shuffle(&mut elements);
    }
    elements.resize(elements.len().next_multiple_of(commons), None);
    elements.chunks(commons).map(<[_]>::to_vec).collect()
}

fn meant(pins: &Pins) -> String {
    let pin = |pin: &Vec<Option<Element>>| {
        let cells = pin
            .iter()
            .map(|cell| cell.as_ref().map_or("-", |e| &e.meant));
        Vec::from_iter(cells)
            .join(" ")
            .trim_end_matches([' ', '-'])
            .to_string()
    };
    Vec::from_iter(pins.iter().map(pin))
        .join(" | ")
        .trim_end_matches([' ', '|'])
        .trim()
        .into()
}

/// A header and a row for each pin, with the options that this needs.
fn rows(rng: &mut Rng, pins: &Pins, nothing: &str) -> (Vec<Vec<String>>, String) {
    let commons = pins[0].len();
    let (stem, first) = pick(rng, &[("COM", 0), ("COM", 1), ("Com ", 1), ("BP", 0)]);
    let common = |n: usize| format!("{stem}{}", n + first);
    let mut order = Vec::from_iter(0..commons);
    if rng.bool() {
        order.reverse();
    }
    let (title, label) = pick(
        rng,
        &[
            ("Output", "S"),
            ("Segment", "SEG"),
            ("", "S"),
            ("Pin", ""),
            ("PIN NO.", ""),
            ("Broche", ""),
        ],
    );
    let is_wired = label.is_empty();

    let row = |label: String, cell: &dyn Fn(usize) -> Option<String>| {
        let cells = order.iter().map(|&n| cell(n).unwrap_or(nothing.into()));
        Vec::from_iter([label].into_iter().chain(cells))
    };
    let mut rows = vec![row(title.into(), &|n| Some(common(n)))];
    for (index, pin) in pins.iter().enumerate() {
        let label = format!("{label}{}", index + usize::from(is_wired));
        rows.push(row(label, &|n| Some(pin[n].as_ref()?.printed.clone())));
    }
    let mut options = String::new();
    if is_wired {
        options = format!("--wire 1-{}=S0-S{}", pins.len(), pins.len() - 1);
    }
    if is_wired && rng.bool() {
        for own in 0..commons {
            options += &format!(",{}=BP{own}", rows.len());
            rows.push(row(rows.len().to_string(), &|n| {
                (n == own).then(|| common(n))
            }));
        }
    }
    (rows, options)
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Delimited(&'static str),
    Markdown,
    Ruled,
    Left,
    Right,
    /// Single spaces, as from a PDF.
    Collapsed,
}

fn print(block: &[Vec<String>], format: Format) -> String {
    let width = block
        .iter()
        .flatten()
        .map(|cell| cell.chars().count())
        .max()
        .unwrap()
        + 2;
    let line = |row: &Vec<String>| {
        let padded = |pad: &dyn Fn(&String) -> String| String::from_iter(row.iter().map(pad));
        match format {
            Format::Delimited(delimiter) => row.join(delimiter),
            Format::Markdown => format!("| {} |", row.join(" | ")),
            Format::Ruled => padded(&|cell| format!("|{cell:^width$}")) + "|\n+-----+-----+",
            Format::Left => padded(&|cell| format!("{cell:width$}")),
            Format::Right => padded(&|cell| format!("{cell:>width$}")),
            Format::Collapsed => row.join(" "),
        }
    };
    let mut lines = Vec::from_iter(block.iter().map(line));
    if format == Format::Markdown {
        lines.insert(1, "|---".repeat(block[0].len()) + "|");
    }
    lines.join("\n") + "\n"
}

/// A table and its options.
fn random_layout(rng: &mut Rng, pins: &Pins) -> (String, String) {
    use Format::*;

    let delimited = Delimited(pick(rng, &[",", ";", "\t", ", "]));
    let format = pick(rng, &[delimited, Markdown, Ruled, Left, Right, Collapsed]);
    let nothings = ["--", "NC", "/", "", ""];
    let nothing = pick(rng, &nothings[..if format == Collapsed { 3 } else { 5 }]);
    let (rows, options) = rows(rng, pins, nothing);

    let is_turned = rng.bool();
    let per_block = pins.len().div_ceil(rng.usize(1..3)).max(3);
    let block = |body: &[Vec<String>]| {
        let block = [&rows[..1], body].concat();
        let column = |n: usize| Vec::from_iter(block.iter().map(|row| row[n].clone()));
        match is_turned {
            true => print(&Vec::from_iter((0..rows[0].len()).map(column)), format),
            false => print(&block, format),
        }
    };
    let table = Vec::from_iter(rows[1..].chunks(per_block).map(block)).join("\n");

    let before = pick(
        rng,
        &[
            "",
            "Pin assignment\n",
            "The glass has 4 commons, at 3 V.\n\n",
        ],
    );
    let after = pick(rng, &["", "\nSource: the data sheet, page 2\n"]);
    let mark = pick(rng, &["", "", "// ", " * ", "# "]);
    let text = format!("{before}{table}{after}");
    (
        text.lines().map(|line| format!("{mark}{line}\n")).collect(),
        options,
    )
}

#[test]
fn random_glass_in_random_layouts_is_read_back() {
    let mut failures = Vec::new();
    for seed in SEEDS {
        let mut rng = Rng::with_seed(seed);
        let commons = rng.usize(1..5);
        let pins = random_glass(&mut rng, commons);
        let (table, options) = random_layout(&mut rng, &pins);

        let read = common::convert_only(&table, &options).map(|c| common::wiring(&c));
        if read != Ok(meant(&pins)) {
            failures.push(format!("seed {seed}: {options}\n{table}{read:?}\n"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// Does to white space what editors, browsers and PDF viewers do.
fn damage(rng: &mut Rng, table: &str) -> String {
    let (kind, tab) = (rng.u8(..5), pick(rng, &["  ", "    ", "        "]));
    let line = |line: &str| match kind {
        0 => line.trim().into(),
        1 => Vec::from_iter(line.split_whitespace()).join(" "),
        2 => line.replace(tab, "\t"),
        3 => line.replace('\t', tab),
        _ => line.replacen("  ", pick(rng, &[" ", "  ", "   "]), rng.usize(..3)),
    };
    Vec::from_iter(table.trim().lines().map(line)).join("\n")
}

#[test]
fn a_table_with_damaged_white_space_is_never_silently_wrong() {
    let (mut failures, mut right) = (Vec::new(), 0);
    for seed in SEEDS {
        let mut rng = Rng::with_seed(seed);
        let commons = rng.usize(1..5);
        let pins = random_glass(&mut rng, commons);
        let (table, options) = random_layout(&mut rng, &pins);
        let table = damage(&mut rng, &table);

        if let Ok(conversion) = common::convert_only(&table, &options) {
            let read = common::wiring(&conversion);
            if read == meant(&pins) {
                right += 1;
            } else if common::warned_cells(&conversion).is_empty() {
                failures.push(format!("seed {seed}: {options}\n{table}\n{read}\n"));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(5 * right >= 4 * SEEDS.end, "only {right} are right");
}

/// Names as people word them. Each has a word that is in no other, and in no table.
const WORDED: [&str; 8] = [
    "ECO",
    "DRY",
    "Frost",
    "LOW VOLTS",
    "Time to go",
    "wifi",
    "Door is open",
    "Zz9",
];

/// Adds a row of icons to a table, or puts it in place of the last line. Gives their names too.
fn with_row_of_icons(rng: &mut Rng, table: &str, commons: usize) -> (String, Vec<&'static str>) {
    let mut lines = Vec::from_iter(table.lines().map(String::from));
    let is_row = |line: &String| {
        line.contains(char::is_numeric) && !line.contains(" the ") && !line.contains("The ")
    };
    let first = lines.iter().position(is_row).unwrap();
    let last = lines.iter().rposition(is_row).unwrap();

    let count = pick(rng, &[commons, commons, 1, 4]);
    let names = rng.choose_multiple(WORDED, count);
    let label = pick(
        rng,
        &[
            "S38",
            "SEG38",
            "38",
            "X",
            "AUX",
            "PE0 S38",
            "modes S38",
            "COM7",
            "",
        ],
    );
    let cells = [&[label], &names[..]].concat();
    let own = ["\t", "|", ";", ","]
        .into_iter()
        .find(|mark| lines[last].contains(mark));
    let gap = pick(
        rng,
        &[
            own.unwrap_or("  "),
            own.unwrap_or("   "),
            " ",
            "    ",
            "\t",
            " | ",
        ],
    );
    let mark = ["// ", " * ", "# "]
        .into_iter()
        .find(|mark| table.starts_with(mark));
    let before = pick(rng, &["", "", "", "\n", "\nSymbols:\n"]);
    let remark = pick(rng, &["", "", "  // modes"]);
    let row = format!("{before}{}{}{remark}", mark.unwrap_or(""), cells.join(gap));

    match rng.u8(..4) {
        0 => lines[last] = row,
        1 => lines.insert(rng.usize(first..=last) + 1, row),
        _ => lines.insert(last + 1, row),
    }
    (lines.join("\n"), names)
}

#[test]
fn a_row_of_icons_is_in_the_result_or_is_quoted() {
    let (mut failures, mut read) = (Vec::new(), 0);
    for seed in SEEDS {
        let mut rng = Rng::with_seed(seed);
        let commons = rng.usize(1..5);
        let pins = random_glass(&mut rng, commons);
        let (table, options) = random_layout(&mut rng, &pins);
        let (table, names) = with_row_of_icons(&mut rng, &table, commons);

        let conversion = match common::convert_only(&table, &options) {
            Ok(conversion) => conversion,
            Err(error) => {
                assert!(error.contains("--grid"), "seed {seed}: {error}");
                continue;
            }
        };
        let wiring = common::wiring(&conversion).replace('_', " ");
        // A line with no pin may be a remark, which the report quotes too.
        let has_pin = table.contains("S38") || table.contains("SEG38");
        let is_said = |s: &&String| s.starts_with("warning") || (!has_pin && s.contains("remarks"));
        let said = String::from_iter(conversion.report.iter().filter(is_said).cloned()) + &wiring;
        read += usize::from(names.iter().all(|name| wiring.contains(name)));
        if !names
            .iter()
            .flat_map(|name| name.split(' '))
            .all(|word| said.contains(word))
        {
            failures.push(format!("seed {seed}: {options}\n{table}\n{said}\n"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(read >= 10, "only {read} rows are read");
}
