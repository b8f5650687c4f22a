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
