// SPDX-License-Identifier: GPL-2.0

//! Finds the table in a text.
//!
//! Nothing says how the text is divided into cells, which way round the table is, or where its
//! header is. So each way is tried, and the reading that puts the most segments under commons is
//! taken. If that one has a fault, it is the error: a worse reading would blame a good cell.

mod aligned;
mod body;
mod delimited;
mod elements;
mod header;
mod html;
mod markup;
mod numbered;
mod stream;
mod surroundings;

use crate::cell::{Cell, Kind};
use crate::spelling;
use crate::table::Table;
use anyhow::{anyhow, ensure, Result};
use body::Reading;

/// The table of the largest cascade has about 6000.
const MAX_CELLS: usize = 20_000;

/// A longer text is divided by delimiters or not at all. The largest table, aligned, takes 60 KiB.
const MAX_ALIGNED_BYTES: usize = 256 << 10;

/// Reads the table of a text. `backplane_of` gives the backplane that `--wire` puts a pin on.
pub(crate) fn find(
    text: &str,
    backplane_of: impl Fn(&str) -> Option<usize>,
    report: &mut Vec<String>,
) -> Result<Table> {
    let text = markup::strip(text);
    let fields = text.split(delimited::DELIMITERS).flat_map(str::lines);
    ensure!(
        fields.filter(|field| !field.trim().is_empty()).count() <= MAX_CELLS
            && text.to_ascii_lowercase().matches("<t").count() <= MAX_CELLS
            && text.split_whitespace().count() <= 5 * MAX_CELLS,
        "the file has more than the limit of {MAX_CELLS} cells"
    );
    let all_segments = count_segments(&text);

    let mut best: Option<Reading> = None;
    let mut segment = None;
    for (mut cells, is_delimited) in splits(&text) {
        let mut warnings = surroundings::remove_other_tables(&mut cells, &text);
        warnings.extend(numbered::recognise_commons(&mut cells, &backplane_of));
        let Some(mut reading) = best_reading(&cells) else {
            segment = segment.or(cells.into_iter().find(|cell| cell.kind == Kind::Segment));
            continue;
        };
        reading.warnings.extend(warnings);
        // Delimiters are surer than spaces, which would also divide a cell such as "1B 1C".
        let has_most = 2 * reading.segments >= all_segments && reading.table.cells().count() > 0;
        if is_delimited && has_most && reading.problem.is_none() {
            best = Some(reading);
            break;
        }
        if best.as_ref().is_none_or(|best| reading.beats(best)) {
            best = Some(reading);
        }
    }

    match (best, segment) {
        (Some(reading), _) => {
            report.extend(reading.warnings);
            reading.problem.map_or(Ok(reading.table), Err)
        }
        (None, Some(cell)) => Err(cell.error(body::NO_COMMONS)),
        (None, None) => Err(anyhow!(
            "there is no pin table: no row or column names commons such as COM1, and no cell \
             looks like a segment such as 1A"
        )),
    }
}

/// About how many segments a text names.
fn count_segments(text: &str) -> usize {
    let words = text.split(|c: char| !c.is_alphanumeric() && !matches!(c, '-' | '_' | '.'));
    words.filter(|word| spelling::is_like_segment(word)).count()
}

/// The cells of a text in each way that it may be divided, and whether that is by delimiters.
fn splits(text: &str) -> impl Iterator<Item = (Vec<Cell>, bool)> + '_ {
    let html = regex!(r"(?i)<t[dh][ >]").is_match(text);
    let html = html.then(|| html::split(text));
    let delimiters = delimited::DELIMITERS.into_iter();
    let delimiters = delimiters.filter(|&delimiter| text.contains(delimiter));
    let delimited = delimiters.map(|delimiter| delimited::split(text, delimiter));
    let is_short = text.len() <= MAX_ALIGNED_BYTES && text.split_whitespace().count() <= MAX_CELLS;
    let methods = aligned::METHODS.into_iter().filter(move |_| is_short);
    let aligned = methods.map(|method| aligned::split(text, method));
    let stream = std::iter::once_with(|| stream::split(text));

    let delimited = html.into_iter().chain(delimited).map(|cells| (cells, true));
    let all = delimited.chain(aligned.chain(stream).map(|cells| (cells, false)));
    all.filter(|(cells, _)| cells.len() <= MAX_CELLS)
}

/// Tries every header, with a pin in each row and with one in each column.
fn best_reading(cells: &[Cell]) -> Option<Reading> {
    let mut readings = Vec::new();
    for as_rows in [true, false] {
        let strips = header::strips(cells, as_rows);
        if let Some(list) = elements::read(&strips) {
            return Some(list);
        }
        let headers = header::candidates(&strips);
        readings.extend(headers.into_iter().map(|h| body::read(&strips, h)));
    }
    let better = |best: Reading, next: Reading| if next.beats(&best) { next } else { best };
    readings.into_iter().reduce(better)
}
