// SPDX-License-Identifier: GPL-2.0

//! Removes what surrounds a pasted table: comment marks, ruled lines, and the marks of forums
//! and wikis.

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
    text.lines().map(|line| uncomment(line) + "\n").collect()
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
    let opening = regex!(r"^(\s*)(/\*[*!]*|//+!?|\*+/|(?:\*+|#+|>+)(?:\s|$))");
    let mut line = line.to_string();
    if let Some(mark) = opening.captures(&line).and_then(|found| found.get(2)) {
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
