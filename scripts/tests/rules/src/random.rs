// SPDX-License-Identifier: GPL-2.0

//! Random lines and readings, with a liking for the hard cases.

use fastrand::Rng;

/// One of some choices.
pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// A pattern for [`crate::shapes::line`], of one to `most` cells. Each takes up to 17 elements.
pub fn pattern(rng: &mut Rng, most: usize) -> String {
    let whole = pick(rng, &['8', '8', '8', '*']);
    let points = pick(rng, &[1, 2, 4]);
    let mut pattern = String::new();

    for cell in 0..rng.usize(1..=most) {
        let one_in = if cell == 0 { 2 } else { 10 };

        pattern.extend((rng.u8(..one_in) == 0).then_some('-'));
        pattern.push(match rng.u8(..one_in) {
            0 => pick(rng, &['1', '1', '1', '2', '5', '7', '+', '8']),
            _ => whole,
        });
        pattern.extend((rng.u8(..4) < points).then_some('.'));
        pattern.extend((rng.u8(..4) == 0).then_some(':'));
    }
    pattern
}

/// Something to write to `number`, for a line of so many cells. A few are not numbers.
pub fn number(rng: &mut Rng, cells: usize) -> String {
    // Nines carry, and a 4 or a 5 decides how the rest rounds.
    let alphabet = pick(rng, &["0123456789", "0123456789", "99995", "0001459", "1"]);
    let digits = |rng: &mut Rng, most: usize| {
        let most = if rng.u8(..30) == 0 { 40 } else { most };
        let count = rng.usize(..=most);
        String::from_iter((0..count).map(|_| pick(rng, alphabet.as_bytes()) as char))
    };
    let sign = |rng: &mut Rng| pick(rng, &["", "", "", "-", "-", "−", "+"]);
    let space = |rng: &mut Rng| pick(rng, &["", "", "", "", " ", "\t "]);

    let mut text = [space(rng), sign(rng)].concat() + &digits(rng, cells.min(24));
    if rng.u8(..4) != 0 {
        text += pick(rng, &[".", ".", ","]);
        text += &digits(rng, cells.min(24) + 1);
    }
    if rng.u8(..4) == 0 {
        text += &[pick(rng, &["e", "E"]), sign(rng)].concat();
        text += &match rng.u8(..8) {
            0 => digits(rng, 24),
            _ => format!("{:01$}", rng.u8(..6), rng.usize(1..3)),
        };
    }
    text += space(rng);

    if rng.u8(..16) == 0 {
        let places = Vec::from_iter(text.char_indices().map(|(place, _)| place));
        let place = rng.choice(places).unwrap_or(0);
        text.insert(place, pick(rng, &['.', ',', '-', 'e', ' ', 'x', '\0', '°']));
    }
    text
}

/// As [`number`], but some are `nan` or `inf`, and some come after a line that was refused.
pub fn write_to_number(rng: &mut Rng, cells: usize) -> String {
    let words = ["nan", "NaN", "inf", "INF", "Infinity", "infinit", "nan0"];
    let last = match rng.u8(..12) {
        0 => [pick(rng, &["", " ", "-", "+", "−"]), pick(rng, &words)].concat(),
        _ => number(rng, cells),
    };

    match rng.u8(..12) {
        0 => number(rng, cells) + pick(rng, &["\n", "\r\n", "x\n\n"]) + &last,
        _ => last,
    }
}

/// Something to write to `format`. A few are not formats.
pub fn format(rng: &mut Rng) -> String {
    let before = pick(rng, &["", "", "", "", "", "C", "F ", "C.", "1:", "%%"]);
    let after = pick(
        rng,
        &["", "", "", "°", "°C", "℉", " C", "C.", "%%", ".", "é"],
    );
    let width = pick(rng, &["", "", "", "0", "3", "02", "03", "04", "05", "012"]);
    let conversion = match rng.u8(..16) {
        0 => pick(
            rng,
            &[
                "", "s", "x", "e", "lf", ".f", ".1d", "+d", "-d", "d%d", "f%",
            ],
        ),
        _ => pick(
            rng,
            &[
                "d", "d", "f", "f", ".0f", ".1f", ".1f", ".2f", ".3f", ".12f",
            ],
        ),
    };

    match rng.u8(..12) {
        0 => String::new(),
        _ => [before, "%", width, conversion, after].concat(),
    }
}
