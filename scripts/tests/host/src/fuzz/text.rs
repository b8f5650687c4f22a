// SPDX-License-Identifier: GPL-2.0

//! Any message on any line: it is refused whole, or shown and scrolled by the text rules.

use std::collections::BTreeSet;

use rules::text;

use super::{line::Line, Input};

/// Fuzzes the text parser and the layout.
pub fn text(input: &[u8]) {
    let mut input = Input(input);
    let mut line = Line::new(&mut input.rng());
    let align = ["left", "right"][input.pick(2)];
    let (written, message) = (input.0, text::trim(input.0));

    line.display.set("align", align).unwrap();
    line.display.set("message", b"old").unwrap();

    let result = line.display.set("message", written);
    let Some(mut characters) = text::characters(message).filter(|_| message.len() <= 4000) else {
        assert!(result.is_err());
        assert_eq!(line.display.get("message"), b"old");
        return;
    };

    assert_eq!(
        (result, line.display.get("message")),
        (Ok(true), message.into())
    );
    if align == "right" {
        characters = line.rules().to_the_right(&characters);
    }

    // It scrolls exactly if something is left over. The first steps are compared, and the last.
    let scrolls = line.rules().scrolls(&characters);
    let (mut now, mut position, mut rounds) = (0, 0, 0);

    while rounds < 2 {
        let due = line.display.scene.advance(now);

        assert_eq!(due.is_some(), scrolls);
        if position < 20 || position + 20 > characters.len() {
            let expected = BTreeSet::from_iter(line.rules().frame(&characters, position));
            assert_eq!(line.lit(), Vec::from_iter(expected), "at {position}");
        }
        let Some(due) = due else { break };
        rounds += usize::from(position == 0);
        (now, position) = (due, line.rules().step(&characters, position));
    }
}

#[test]
fn every_letter_accent_quote_and_dash_is_drawn_as_the_rules_say() {
    let characters = ('\u{80}'..'\u{380}').chain('\u{2000}'..'\u{2220}');

    for (seed, character) in (0u16..).zip(characters) {
        let message = format!("{character}1{character}.{character}");

        text(&[&seed.to_be_bytes()[..], &[seed as u8], message.as_bytes()].concat());
    }
}
