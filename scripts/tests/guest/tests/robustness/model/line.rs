// SPDX-License-Identifier: GPL-2.0

//! One line of the reference: its settings, its text in each bank, and what that lights.

use std::collections::BTreeSet;

use guest_tests::{Digit, Element};
use rules::{
    number::{self, Outcome},
    shapes, text, Format, Typesetter,
};

/// The items of `blink_chars`: a cell, and `.`, `:` or nothing.
pub(super) type BlinkChars = BTreeSet<(usize, &'static str)>;

/// How many steps `rewind` and `once` stay at each end.
const REST: usize = 3;

/// What a line holds in one bank.
#[derive(Clone, Debug, Default)]
pub(super) struct Page {
    pub(super) written: Vec<u8>,
    pub(super) is_number: bool,
    pub(super) expired: bool,
    /// How many steps a scroll has taken.
    pub(super) steps: usize,
    /// The message came while scrolling was off, which has not been on since.
    pub(super) parked: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub(super) digits: Vec<Digit>,
    pub(super) pages: [Page; 2],
    pub(super) aligns_right: bool,
    pub(super) scroll_step: u32,
    pub(super) scroll_mode: &'static str,
    pub(super) timeout: u32,
    /// As it reads back, and as it is understood.
    pub(super) format: (Vec<u8>, Format),
    pub(super) font: Vec<u8>,
    pub(super) blink_chars: BlinkChars,
}

impl Line {
    pub(super) fn new(digits: &[Digit]) -> Self {
        Self {
            digits: digits.into(),
            scroll_step: 500,
            scroll_mode: "wrap",
            ..Self::default()
        }
    }

    pub(super) fn typesetter(&self) -> Typesetter<'_> {
        Typesetter {
            digits: &self.digits,
            font: &self.font,
        }
    }

    /// What a write to `number` would do.
    pub(super) fn outcome(&self, written: &[u8]) -> Outcome {
        self.typesetter().formatted(&self.format.1, written)
    }

    pub(super) fn message(&self, bank: usize) -> &[u8] {
        match &self.pages[bank] {
            page if page.is_number => &[],
            page => &page.written,
        }
    }

    /// Whether a bank has a number that does not fit.
    pub(super) fn overflows(&self, bank: usize) -> bool {
        let page = &self.pages[bank];
        page.is_number && matches!(self.outcome(&page.written), Outcome::TooLarge(_))
    }

    /// A message, with the blanks that `align` puts before it.
    pub(super) fn text(&self, bank: usize) -> Vec<char> {
        let text = text::characters(self.message(bank)).unwrap();
        match self.aligns_right {
            true => self.typesetter().to_the_right(&text),
            false => text,
        }
    }

    pub(super) fn scrolls(&self, bank: usize) -> bool {
        self.typesetter().scrolls(&self.text(bank))
    }

    pub(super) fn rewind(&mut self, bank: usize) {
        self.pages[bank].steps = 0;
        self.pages[bank].parked = self.scroll_step == 0;
    }

    /// Where a message has scrolled to.
    pub(super) fn position(&self, bank: usize) -> usize {
        let (typesetter, text) = (self.typesetter(), self.text(bank));
        let steps = self.pages[bank].steps;
        if self.scroll_mode == "wrap" {
            return (0..steps).fold(0, |position, _| typesetter.step(&text, position));
        }

        let way = typesetter.positions_to_the_end(&text);
        let end = way[way.len() - 1];
        let round = [&[0; REST - 1], &way[..], &[end; REST - 1]].concat();
        match self.scroll_mode {
            "rewind" => round[steps % round.len()],
            _ => *round.get(steps).unwrap_or(&end),
        }
    }

    /// The elements that a bank's text lights.
    pub(super) fn lit(&self, bank: usize) -> Vec<Element> {
        let (typesetter, page) = (self.typesetter(), &self.pages[bank]);

        if page.is_number {
            let written = if page.expired { b"nan" } else { &*page.written };
            let (Outcome::Shown(reading) | Outcome::TooLarge(reading)) = self.outcome(written)
            else {
                panic!("{written:?} was taken for a number");
            };
            return typesetter.light_formatted(&self.format.1, &reading);
        }

        let (text, position) = (self.text(bank), self.position(bank));
        match self.scroll_mode {
            _ if page.expired => typesetter.light(&typesetter.dashes()),
            "wrap" => typesetter.frame(&text, position),
            _ => typesetter.frame(&text[position..], 0),
        }
    }

    pub(super) fn elements(&self) -> Vec<Element> {
        let segments = self.digits.iter().flat_map(|digit| &digit.0);
        segments.map(|s| s.1).collect()
    }

    /// The elements of an item of `blink_chars`.
    pub(super) fn blinking(&self, (cell, mark): (usize, &str)) -> Vec<Element> {
        match (self.digits.get(cell), mark) {
            (None, _) => Vec::new(),
            (Some(digit), ".") => digit.elements(&["dp"]),
            (Some(digit), ":") => digit.elements(&["colon"]),
            (Some(digit), _) => digit.0.iter().map(|s| s.1).collect(),
        }
    }

    /// What each of its attributes reads as, less the newline.
    pub(super) fn attributes(&self, bank: usize) -> Vec<(&'static str, Vec<u8>)> {
        let page = &self.pages[bank];
        let number = match page.is_number && !page.expired && !self.overflows(bank) {
            true => number::last_line(&page.written),
            false => &[],
        };
        let align = ["left", "right"][usize::from(self.aligns_right)];

        vec![
            ("message", self.message(bank).into()),
            ("number", number.into()),
            ("format", self.format.0.clone()),
            ("align", align.into()),
            ("pattern", shapes::pattern(&self.digits).into()),
            ("num_chars", self.digits.len().to_string().into()),
            ("blink_chars", ranges(&self.blink_chars).into()),
            ("scroll_step_ms", self.scroll_step.to_string().into()),
            ("scroll_mode", self.scroll_mode.into()),
            ("timeout_ms", self.timeout.to_string().into()),
        ]
    }
}

/// A list as `blink_chars` gives it, such as `0-1,2:,4`.
fn ranges(items: &BlinkChars) -> String {
    let counts = |&(cell, mark): &(usize, &str)| mark.is_empty() || !items.contains(&(cell, ""));
    let items = Vec::from_iter(items.iter().copied().filter(counts));
    let runs = items.chunk_by(|a, b| a.1.is_empty() && *b == (a.0 + 1, ""));
    let runs = runs.map(|run| match run {
        [first, .., last] => format!("{}-{}", first.0, last.0),
        _ => format!("{}{}", run[0].0, run[0].1),
    });
    Vec::from_iter(runs).join(",")
}
