// SPDX-License-Identifier: GPL-2.0

//! Random glass, text and icons: exactly the expected elements are lit.

use fastrand::Rng;
use guest_tests::{font, of_line, Digit, Element, Guest, Lcd, Wiring};
use lcd_sim::{Mode, Part};

use crate::common::{elements, glyph14, switch, FOURTEEN, SEVEN};

/// Segments may be missing, tied to another or in two pieces.
fn random_digit(rng: &mut Rng, names: &str, free: &mut Vec<Element>) -> Digit {
    let mut segments: Vec<(&str, Element)> = Vec::new();

    for name in names.split(' ').chain(["dp", "colon"]) {
        let is_mark = matches!(name, "dp" | "colon");
        let pieces = match rng.u8(..12) {
            // This one tells the driver that the line has 14 segments.
            _ if name == "g1" => 1,
            0..=3 if is_mark => 0,
            0 if !segments.is_empty() => 0,
            1 => 2,
            _ => 1,
        };
        for _ in 0..pieces {
            let tied = rng.choice(&segments).filter(|_| rng.u8(..12) == 0);
            let element = tied.map_or_else(|| free.pop().unwrap(), |&(_, element)| element);
            segments.push((name, element));
        }
    }
    rng.shuffle(&mut segments);
    Digit::new(segments)
}

fn random_glass(rng: &mut Rng, columns: usize, mode: Mode) -> Wiring {
    let mut free = Vec::from_iter(elements(columns, mode));
    let mut wiring = Wiring::default();
    rng.shuffle(&mut free);

    for n in 0..rng.usize(1..=4) {
        wiring = wiring.icon(&format!("icon{n}"), free.pop().unwrap());
    }
    for _ in 0..rng.usize(1..=2) {
        let names = [SEVEN, SEVEN, FOURTEEN][rng.usize(..3)];
        let mut digits = Vec::new();
        for _ in 0..rng.usize(2..=5) {
            if free.len() < 2 * (names.split(' ').count() + 2) {
                break;
            }
            digits.push(random_digit(rng, names, &mut free));
        }
        wiring.lines.extend(Some(digits).filter(|d| !d.is_empty()));
    }
    wiring
}

/// A text that fits a line, and the segments of each cell by the documented rules.
fn random_text(rng: &mut Rng, digits: &[Digit]) -> (String, Vec<Vec<&'static str>>) {
    let has = |cell: usize, name| digits[cell].has(name);
    let is_fourteen = has(0, "g1");
    let alphabet = Vec::from_iter(match is_fourteen {
        true => "038ABKMWZ*+- °€...,::".chars(),
        false => "0123456789AbCdEFHLP- °€......,,::::".chars(),
    });
    let whole_glyph = |character| match character {
        '€' => vec![],
        _ if is_fourteen => glyph14(character),
        '.' | ',' => vec!["e"],
        ':' => vec!["d", "g"],
        _ => font::cells(&character.to_string()).concat(),
    };

    let glyph = |cell: usize, character| match (character, whole_glyph(character)) {
        ('0'..='7' | '9', bars) if !digits[cell].can_draw(&bars) => vec![],
        (_, bars) => bars,
    };

    let (mut text, mut cells) = (String::new(), Vec::<Vec<_>>::new());
    for _ in 0..rng.usize(..=3 * digits.len()) {
        let character = alphabet[rng.usize(..alphabet.len())];
        let mark = match character {
            '.' | ',' => Some("dp"),
            ':' => Some("colon"),
            _ => None,
        };

        match (mark, cells.len()) {
            (Some(mark), n @ 1..) if has(n - 1, mark) && !cells[n - 1].contains(&mark) => {
                cells[n - 1].push(mark);
            }
            (_, n) if n == digits.len() => break,
            (Some(mark), n) if has(n, mark) => cells.push(vec![mark]),
            (_, n) => cells.push(glyph(n, character)),
        }
        text.push(character);
    }
    (text, cells)
}

fn try_glass(seed: u64, part: Part, mode: Mode) {
    let rng = &mut Rng::with_seed(seed);
    let mut lcd = Lcd::new(part).mode(mode).seed(seed);
    if !part.is_pce() {
        let mut subaddresses = Vec::from_iter(0..8);
        rng.shuffle(&mut subaddresses);
        lcd = lcd.subaddresses(subaddresses.drain(..rng.usize(1..=3)));
    }
    let columns = lcd.columns();
    let wiring = random_glass(rng, columns, mode);
    println!("seed {seed}, {part}, {mode}\n{}", wiring.dts());

    let guest = Guest::uniprocessor();
    let display = guest.attach(&lcd.wiring(wiring.clone()));
    let mut lines = vec![vec![]; wiring.lines.len()];
    let mut icons = vec![vec![]; wiring.icons.len()];

    for _ in 0..12 {
        let is_text = !lines.is_empty() && rng.u8(..4) != 0;
        if is_text {
            let line = rng.usize(..lines.len());
            let (text, cells) = random_text(rng, &wiring.lines[line]);
            println!("line {line}: {text:?}");
            display.set(&of_line(line, "message"), text);
            lines[line] = wiring.segments(line, &cells);
        } else {
            let n = rng.usize(..icons.len());
            let on = icons[n].is_empty();
            switch(&guest, &wiring.icons[n].label, on);
            icons[n] = Vec::from_iter(on.then_some(wiring.icons[n].element));
        }

        let lit = [lines.concat(), icons.concat()].concat();
        match is_text {
            true => display.assert_lit(lit),
            false => display.wait_for(&Wiring::picture(columns, lit)),
        }
    }
}

#[test]
fn the_glass_shows_exactly_the_expected_elements() {
    let cases = Part::MAIN.map(|part| Mode::ALL.map(|mode| (part, mode)));

    for ((part, mode), seed) in cases.concat().into_iter().zip(1..) {
        try_glass(seed, part, mode);
    }
}
