// SPDX-License-Identifier: GPL-2.0

//! From a file's bytes to text.

use crate::cell::Cell;
use anyhow::{bail, ensure, Result};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, UTF_8, WINDOWS_1252};
use std::io::Read;

/// The table of the largest cascade takes about 30 KiB.
const MAX_BYTES: usize = 1 << 20;

/// The first bytes of a zip archive (.xlsx, .ods), an .xls file and a PDF.
const DOCUMENTS: [&[u8]; 3] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF"];

/// Reads a table's bytes, and gives up as soon as there are too many.
pub fn read(file: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    let is_small = bytes.len() <= MAX_BYTES;
    ensure!(is_small, "the file is larger than the limit of 1 MiB");
    Ok(bytes)
}

/// Decodes by the byte-order mark, else by the user's word, else by what the bytes allow. Also
/// says whether the file is in some code page, and nothing said which.
pub(crate) fn decode(bytes: &[u8], given: Option<&'static Encoding>) -> Result<(String, bool)> {
    if DOCUMENTS.iter().any(|magic| bytes.starts_with(magic)) {
        bail!("this is a document, not text; save the table as CSV");
    }

    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let known = marked.or(given).or_else(|| unmarked_unicode(bytes));
    let (text, encoding, is_damaged) = known.unwrap_or(WINDOWS_1252).decode(bytes);
    if is_damaged {
        let good = text.split('\u{fffd}').next().unwrap_or_default();
        let line = good.split('\n').count();
        bail!("line {line} is not valid {}", encoding.name());
    }
    ensure!(
        !text.contains('\0'),
        "this is not text in UTF-8, UTF-16 or a code page; save the table as CSV"
    );

    Ok((text.into_owned(), known.is_none()))
}

/// Judges a cell that was read as Windows-1252 for want of better.
pub(crate) fn check_guess(cell: &Cell, report: &mut Vec<String>) -> Result<()> {
    // Western words have an accent here and there. Other scripts, and damaged UTF-8, come out
    // as runs of them.
    if regex!(r"[^\x00-\x7f]{2}|[\x80-\x9f]").is_match(&cell.text) {
        let fix = "name it with --encoding, or save the table as UTF-8";
        return Err(cell.error(format!("is in an unknown code page; {fix}")));
    }
    // These few are the same in nearly all of Windows' 8-bit code pages.
    if regex!(r"[^\x00-\x7f°µ±]").is_match(&cell.text) {
        report
            .push(cell.warning("was read as Windows-1252; name another code page with --encoding"));
    }
    Ok(())
}

/// A warning, if the words around a table speak of the right-hand end.
pub(crate) fn remark_on_direction(text: &str) -> Option<String> {
    let found = regex!(r"(?i)right[ -]?most|from (the )?right|right[ -]to[ -]left").find(text)?;
    let (row, words) = (text[..found.start()].split('\n').count(), found.as_str());
    Some(format!(
        "warning: row {row} says {words:?}, but the lowest digit is taken to be on the left; \
         --digits-from left or --digits-from right settles it"
    ))
}

/// A table is mostly ASCII, so in UTF-16 about every other byte is zero.
fn unmarked_unicode(bytes: &[u8]) -> Option<&'static Encoding> {
    let is_mostly_zero = |first: usize| {
        let half = bytes.iter().skip(first).step_by(2);
        half.filter(|&&byte| byte == 0).count() > bytes.len() / 4
    };
    if is_mostly_zero(1) {
        Some(UTF_16LE)
    } else if is_mostly_zero(0) {
        Some(UTF_16BE)
    } else {
        std::str::from_utf8(bytes).is_ok().then_some(UTF_8)
    }
}
