// SPDX-License-Identifier: GPL-2.0

//! A few 7-segment glyphs, spelled out, as the kernel's default font draws them.

/// The segments of a character, such as `"bc"` for `1`. Panics if it is not one of the few.
pub fn glyph(character: char) -> &'static str {
    match character {
        ' ' => "",
        '-' => "g",
        '_' => "d",
        '0' | 'O' => "abcdef",
        '1' | 'I' => "bc",
        '2' => "abdeg",
        '3' => "abcdg",
        '4' => "bcfg",
        '5' | 'S' => "acdfg",
        '6' => "acdefg",
        '7' => "abc",
        '8' | 'B' => "abcdefg",
        '9' => "abcdfg",
        'A' => "abcefg",
        'C' => "adef",
        'E' => "adefg",
        'F' => "aefg",
        'H' => "bcefg",
        'L' => "def",
        'P' => "abefg",
        'U' => "bcdef",
        'b' => "cdefg",
        'c' => "deg",
        'd' => "bcdeg",
        'h' => "cefg",
        'n' => "ceg",
        'o' => "cdeg",
        'r' => "eg",
        't' => "defg",
        'u' => "cde",
        '°' => "abfg",
        _ => panic!("the tests' font has no {character:?}"),
    }
}

/// The segment names of each cell of a text.
///
/// This is a notation, not the driver's rules: `.` and `:` always belong to the cell before them,
/// so a dot in a cell of its own is written `" ."`.
pub fn cells(text: &str) -> Vec<Vec<&'static str>> {
    let mut cells: Vec<Vec<_>> = Vec::new();
    for character in text.chars() {
        match (character, cells.last_mut()) {
            ('.', Some(cell)) => cell.push("dp"),
            (':', Some(cell)) => cell.push("colon"),
            _ => cells.push(glyph(character).matches(|_| true).collect()),
        }
    }
    cells
}

/// A character as a byte of `map_seg7`: bit 0 for `a`, up to bit 6 for `g`.
pub fn bits(character: char) -> u8 {
    let segments = glyph(character).bytes();
    segments.map(|segment| 1 << (segment - b'a')).sum()
}
