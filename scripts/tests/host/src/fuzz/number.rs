// SPDX-License-Identifier: GPL-2.0

//! Any number on any line: the glass reads as the correctly rounded value, or as dashes.

use rules::{
    number::{last_line, Outcome},
    Format,
};

use std::collections::BTreeSet;

use super::{line::Line, Input};
use crate::lcd::Error;

/// Writes a number over a message, reads the glass, and compares that with exact arithmetic.
fn check(line: &mut Line, format: &Format, written: &[u8]) -> Outcome {
    line.display
        .set("message", b"-8.:8.:8.:8.:8.:8.:8.:8.:8")
        .unwrap();

    let before = (line.lit(), line.display.get("message"));
    let result = line.display.set("number", written);
    let outcome = line.rules().formatted(format, written);
    let lit = |reading| {
        Vec::from_iter(BTreeSet::from_iter(
            line.rules().light_formatted(format, reading),
        ))
    };
    let (fits, reading, read_back) = match &outcome {
        Outcome::Invalid => {
            assert_eq!(result, Err(Error::Invalid), "{}", written.escape_ascii());
            assert_eq!((line.lit(), line.display.get("message")), before);
            return outcome;
        }
        Outcome::Empty => (true, Vec::new(), &b""[..]),
        Outcome::TooLarge(dashes) => (false, lit(dashes), &b""[..]),
        Outcome::Shown(reading) => (true, lit(reading), last_line(written)),
    };

    assert_eq!(
        (result, &line.lit()),
        (Ok(fits), &reading),
        "{} as {format:?} on {:?}",
        written.escape_ascii(),
        line.digits,
    );
    assert_eq!(line.display.get("number"), read_back);

    // The same number again puts out the raw elements that have come on its line since.
    line.display.set("ram", [0b1111; 40]).unwrap();
    line.display.set("number", written).unwrap();
    let own = BTreeSet::from_iter(
        line.digits
            .iter()
            .flat_map(|digit| digit.0.iter().map(|wire| wire.1)),
    );
    assert!(line
        .lit()
        .into_iter()
        .filter(|element| own.contains(element))
        .eq(reading));
    line.display.set("ram", [0; 40]).unwrap();
    assert_eq!(line.display.get("message"), b"");
    assert_eq!(
        line.display.scene.advance(0),
        None,
        "a number never scrolls"
    );
    outcome
}

/// Writes a format, and returns what the line has then.
fn set_format(line: &mut Line, written: &[u8]) -> Format {
    let format = line
        .rules()
        .format(written)
        .filter(|_| written.len() <= 4000);

    line.display.set("format", "").unwrap();
    assert_eq!(
        line.display.set("format", written).is_ok(),
        format.is_some(),
        "{}",
        written.escape_ascii()
    );
    format.unwrap_or_default()
}

/// Fuzzes the parsers, the rounding and the layout of numbers.
pub fn number(input: &[u8]) {
    let mut input = Input(input);
    let mut line = Line::new(&mut input.rng());
    let format = set_format(&mut line, input.some(16));

    check(&mut line, &format, input.0);
}

#[test]
fn random_numbers_read_as_exact_arithmetic_says() {
    let mut counts = [0; 4];

    for seed in 0..1000 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut line = Line::new(rng);

        for round in 0..30 {
            let written = if round < 20 {
                String::new()
            } else {
                rules::random::format(rng)
            };
            let format = set_format(&mut line, written.as_bytes());
            let written = rules::random::write_to_number(rng, line.digits.len());

            counts[match check(&mut line, &format, written.as_bytes()) {
                Outcome::Invalid => 0,
                Outcome::Empty => 1,
                Outcome::TooLarge(_) => 2,
                Outcome::Shown(_) => 3,
            }] += 1;
        }
    }
    println!("invalid, empty, too large, shown: {counts:?}");
    assert!(counts.iter().all(|&count| count > 0) && counts[3] > 10_000);
}
