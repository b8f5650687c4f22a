// SPDX-License-Identifier: GPL-2.0

//! Finds the table among the cells, whichever way round it is and in however many blocks.

use crate::grid::{self, Cell, DELIMITERS};
use crate::meaning::{self, Common};
use anyhow::{bail, Result};
use std::collections::{BTreeMap, BTreeSet};

/// Titles and notes may be longer.
const MAX_CELL_BYTES: usize = 200;

/// What the table says of one pin of the glass.
#[derive(Debug, Default)]
pub(crate) struct Pin {
    pub(crate) name: Option<Cell>,
    pub(crate) output: Option<Cell>,
    /// Those that are not blank.
    pub(crate) cells: Vec<(Common, Cell)>,
}

#[derive(Debug, Default)]
pub(crate) struct Table {
    /// Each with its heading.
    pub(crate) commons: BTreeMap<Common, Cell>,
    pub(crate) pins: Vec<Pin>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Heading {
    Pin,
    Output,
    Common(Common),
}

impl Heading {
    fn of(cell: &Cell) -> Option<Self> {
        let text = cell.text.to_ascii_lowercase();
        let words = text.replace(|c: char| !c.is_alphanumeric(), "");
        if let Some(common) = Common::named(&text) {
            Some(Self::Common(common))
        } else if regex!(r"^(lcd|glass|com)?(pin|pad)s?(no|nr|num|number|com)?$|^no$")
            .is_match(&words)
        {
            Some(Self::Pin)
        } else {
            let output = regex!(r"^(chip|driver)?outputs?$|^(chip|driver)pins?$");
            output.is_match(&words).then_some(Self::Output)
        }
    }
}

/// A pin's cells or the headings, by their place along the row, or down the column.
type Strip<'a> = BTreeMap<usize, &'a Cell>;

/// The cells as rows or as columns.
fn strips(cells: &[Cell], as_rows: bool) -> Vec<Strip<'_>> {
    let mut strips = BTreeMap::<_, Strip<'_>>::new();
    for cell in cells {
        let (strip, place) = match as_rows {
            true => (cell.row, cell.column),
            false => (cell.column, cell.row),
        };
        strips.entry(strip).or_default().insert(place, cell);
    }
    strips.into_values().collect()
}

fn is_header(strip: &Strip<'_>) -> bool {
    let headings: Vec<_> = strip.values().filter_map(|c| Heading::of(c)).collect();
    let is_common = |heading: &Heading| matches!(heading, Heading::Common(_));
    headings.iter().any(is_common) && !headings.iter().all(is_common)
}

/// Reads the table of a CSV text.
pub(crate) fn find(text: &str, report: &mut Vec<String>) -> Result<Table> {
    let mut best = (0, Vec::new());
    for delimiter in DELIMITERS.into_iter().filter(|&d| text.contains(d)) {
        let cells = grid::split(text, delimiter)?;
        let headings = cells.iter().filter_map(Heading::of).count();
        if headings > best.0 {
            best = (headings, cells);
        }
    }

    // The outputs pass for a header if BP0 is among them, but they have S0 and the like too.
    let (rows, columns) = (strips(&best.1, true), strips(&best.1, false));
    let numbers_in_header = |strips: &[Strip<'_>]| {
        let header = strips.iter().find(|strip| is_header(strip))?;
        let number = regex!(r"(?i)^(\d+:)?(s|seg)? ?\d+(\.0+)?$");
        Some(header.values().filter(|c| number.is_match(&c.text)).count())
    };
    match (numbers_in_header(&rows), numbers_in_header(&columns)) {
        (None, None) => bail!(
            "there is no header: no row or column has both Pin or Output, and commons such as \
             COM1, in cells divided by commas, semicolons or tabs"
        ),
        (Some(across), Some(down)) if across == down => {
            bail!("both a row and a column look like the header; number the pins")
        }
        (Some(across), down) if down.is_none_or(|down| across < down) => read(&rows, report),
        _ => read(&columns, report),
    }
}

/// The headings of one block of pins, by place.
type Block = BTreeMap<usize, Heading>;

fn read(strips: &[Strip<'_>], report: &mut Vec<String>) -> Result<Table> {
    let mut table = Table::default();
    let mut strips = strips.iter().skip_while(|s| !is_header(s)).peekable();

    while let Some(header) = strips.next() {
        let blocks = blocks(header, &mut table)?;
        let places: BTreeMap<_, _> = (blocks.iter().enumerate())
            .flat_map(|(index, block)| block.iter().map(move |(&p, &h)| (p, (index, h))))
            .collect();
        let mut ignored = BTreeSet::new();

        while let Some(strip) = strips.next_if(|strip| !is_header(strip)) {
            let mut pins = BTreeMap::<_, Pin>::new();
            for (place, &cell) in strip {
                if cell.is_runaway {
                    return Err(cell.error("runs over several rows; is a quote not closed?"));
                }
                if let Some(&(block, heading)) = places.get(place) {
                    if cell.text.len() > MAX_CELL_BYTES {
                        return Err(cell.error(format!("is over {MAX_CELL_BYTES} bytes long")));
                    }
                    pins.entry(block).or_default().add(heading, cell);
                } else if meaning::is_nothing(&cell.text) {
                    continue;
                } else if meaning::is_like_segment(&cell.text) {
                    return Err(cell.error("looks like a segment, but no common heads it"));
                } else if places.range(..place).next().is_none() {
                    // A title, or the numbers of the rows.
                    continue;
                } else if header.contains_key(place) {
                    ignored.insert(place);
                } else {
                    return Err(cell.error("has no heading"));
                }
            }
            table.pins.extend(pins.into_values());
        }
        report.extend(ignored.into_iter().map(|place| {
            header[place].warning("is not Pin, Output or a common, so its cells are ignored")
        }));
    }
    Ok(table)
}

/// Cuts a header into blocks: a heading that comes again begins the next.
fn blocks(header: &Strip<'_>, table: &mut Table) -> Result<Vec<Block>> {
    let mut blocks = Vec::new();
    let mut block = Block::new();
    let mut seen = BTreeSet::new();
    for (&place, &cell) in header {
        let Some(heading) = Heading::of(cell) else {
            continue;
        };
        if !seen.insert(heading) {
            blocks.push(std::mem::take(&mut block));
            seen = BTreeSet::from([heading]);
        }
        block.insert(place, heading);
        if let Heading::Common(common) = heading {
            table.commons.entry(common).or_insert_with(|| cell.clone());
        }
    }
    blocks.push(block);

    // A block cut short by a repeated heading leaves the next without a part.
    for block in blocks.iter().skip(1) {
        if !is_header(&block.keys().map(|&place| (place, header[&place])).collect()) {
            let first = block.keys().next().expect("a heading began the block");
            return Err(header[first].error("is a heading twice"));
        }
    }
    Ok(blocks)
}

impl Pin {
    fn add(&mut self, heading: Heading, cell: &Cell) {
        match heading {
            Heading::Pin => self.name = Some(cell.clone()),
            Heading::Output => self.output = Some(cell.clone()),
            Heading::Common(_) if meaning::is_nothing(&cell.text) => {}
            Heading::Common(common) => self.cells.push((common, cell.clone())),
        }
    }
}
