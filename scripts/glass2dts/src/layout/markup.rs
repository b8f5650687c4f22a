// SPDX-License-Identifier: GPL-2.0

//! Removes what surrounds a pasted table: comment marks, ruled lines, and the marks of footnotes,
//! forums and wikis.

use crate::cell::Kind;
use regex_lite::Captures;
use std::collections::BTreeSet;

/// Gives the text with plain line ends. Lines keep their numbers, and words their columns. A
/// blank line becomes empty, and a ruled one a space.
pub(super) fn strip(text: &str) -> String {
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    let text: String = text.chars().filter_map(plain).collect();
    let text = regex!(r"(?i)\[/?(code|pre|font|tt|b|quote)(=[^\]]*)?\]").replace_all(&text, "");
    let mut text = regex!(r"(?i)\[(/?(table|tr|td|th))\]")
        .replace_all(&text, "<$1>")
        .into_owned();
    if regex!(r"(?m)^\{\|").is_match(&text) {
        text = regex!(r"(?m)\|\||!!|^!").replace_all(&text, "|").into();
    }
    // A spreadsheet keeps the lines of a cell between quotes.
    let wrapped = regex!(r#"(?m)(^|[,;\t])"[^",;\t]*\n[^",;\t]*""#);
    let text = wrapped.replace_all(&text, |found: &Captures<'_>| found[0].replace('\n', " "));
    let text = without_footnotes(&text);
    text.lines().map(|line| uncomment(line) + "\n").collect()
}

/// Blanks the marks that a footnote explains, and the raised ones that can only be such marks.
fn without_footnotes(text: &str) -> String {
    let note = regex!(
        r"(?m)^[ /#>]*(<sup>\w+</sup>|\[(?:\^\w+|\w)\]|\(\d\)|\d\)|[⁰¹²³⁴-⁹†‡§]+|\\?\*+)[:)]? ?[^\n|\t]*[A-Za-z][a-z]{2}[^\n|\t]*$"
    );
    let mark = regex!(
        r"(?m)([\w%°.-]+)( ?(<sup>\w+</sup>|\[(?:\^\w+|\w)\]|\(\d\)|[⁰¹²³⁴-⁹†‡§]+|\\?\*+)⁾?)([\s,;|<]|$)"
    );
    let notes = BTreeSet::from_iter(note.captures_iter(text).map(|found| found[1].to_string()));
    let text = mark.replace_all(text, |found: &Captures<'_>| {
        let (name, sign) = (&found[1], &found[3]);
        let is_raised = !sign.starts_with(['[', '(', '*', '\\']) || sign.starts_with("[^");
        // These are part of a name: m³, x², A[2], 1G* and the end of **bold**.
        let is_own = regex!(r"^([mck]?m|ft|in|s|[A-Ga-g])$").is_match(name)
            || (sign.ends_with('*') && (Kind::of(name) != Kind::Word || text.contains("**")));
        let is_long = name.len() > 2 || name.contains(|c: char| c.is_ascii_digit());
        match !is_own && (notes.contains(sign) || (is_raised && is_long)) {
            true if &found[4] != " " => format!("{name}{}", &found[4]),
            true => format!("{name}\u{a0}{}", "\u{a0}".repeat(found[2].chars().count())),
            false => found[0].into(),
        }
    });
    text.into()
}

fn plain(c: char) -> Option<char> {
    match c {
        // Soft hyphen, zero-width characters, and the end-of-file mark of DOS.
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{1a}' => None,
        // The full-width forms of ASCII.
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xfee0),
        '│' | '┃' | '║' | '¦' => Some('|'),
        '\r' => Some('\n'),
        _ => Some(c),
    }
}

fn uncomment(line: &str) -> String {
    if line.trim().is_empty() {
        return String::new();
    }
    let opening = regex!(r"^(\s*)(/\*[*!]*|//+!?|\*+/|(?:\*+|#+|>+)(?:\s|$)|(?:--|%+|') )");
    let of_assembler = regex!(r"^(\s*)(;+)(?:[^;]*$|\s[^;]*\s; [^;]*$)");
    let mut line = line.to_string();
    let is_comment = |found: &Captures<'_>| found[0].contains([' ', '\t']);
    let found = (opening.captures(&line)).or(of_assembler.captures(&line).filter(is_comment));
    if let Some(mark) = found.and_then(|found| found.get(2)) {
        let start = mark.start();
        let width = mark.as_str().trim_end().len();
        line.replace_range(start..start + width, &" ".repeat(width));
        line = regex!(r"\s*\*+/\s*$|\s\*+\s*$").replace(&line, "").into();
    }
    let is_rule = regex!(r"^[-=+:|_~*`\s\u2500-\u257f]*$").is_match(&line);
    match is_rule {
        true if line.trim().is_empty() => String::new(),
        true => " ".into(),
        false => line,
    }
}
