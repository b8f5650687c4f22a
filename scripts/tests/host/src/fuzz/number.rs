// SPDX-License-Identifier: GPL-2.0

//! Any number on any line: the glass reads as the correctly rounded value, or as dashes.

use rules::{number::Outcome, shapes, text};

use super::{line::Line, Input};
use crate::lcd::Error;

/// Writes a number over a message, reads the glass, and compares that with exact arithmetic.
fn check(line: &mut Line, written: &[u8]) -> Outcome {
    line.display
        .set("message", b"-8.:8.:8.:8.:8.:8.:8.:8.:8")
        .unwrap();

    let before = (line.lit(), line.display.get("message"));
    let result = line.display.set("number", written);
    let outcome = line.rules().number(written);
    let blank = " ".repeat(line.digits.len());
    let (fits, reading, read_back) = match &outcome {
        Outcome::Invalid => {
            assert_eq!(result, Err(Error::Invalid), "{}", written.escape_ascii());
            assert_eq!((line.lit(), line.display.get("message")), before);
            return outcome;
        }
        Outcome::Empty => (true, &blank, &b""[..]),
        Outcome::TooLarge(dashes) => (false, dashes, &b""[..]),
        Outcome::Shown(reading) => (true, reading, text::without_ending(written)),
    };

    assert_eq!(
        (result, &shapes::read(&line.digits, &line.lit())),
        (Ok(fits), reading),
        "{} on {:?}",
        written.escape_ascii(),
        line.digits,
    );
    assert_eq!(line.display.get("number"), read_back);

    // The same number again puts out the raw elements that have come on its line since.
    line.display.set("ram", [0b1111; 40]).unwrap();
    line.display.set("number", written).unwrap();
    assert_eq!(&shapes::read(&line.digits, &line.lit()), reading);
    line.display.set("ram", [0; 40]).unwrap();
    assert_eq!(line.display.get("message"), b"");
    assert_eq!(
        line.display.scene.advance(0),
        None,
        "a number never scrolls"
    );
    outcome
}

/// Fuzzes the parser, the rounding and the layout of numbers.
pub fn number(input: &[u8]) {
    let mut input = Input(input);

    check(&mut Line::new(&mut input.rng()), input.0);
}

#[test]
fn random_numbers_read_as_exact_arithmetic_says() {
    let mut counts = [0; 4];

    for seed in 0..1000 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut line = Line::new(rng);

        for _ in 0..20 {
            let written = rules::random::number(rng, line.digits.len());

            counts[match check(&mut line, written.as_bytes()) {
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
