// SPDX-License-Identifier: GPL-2.0

//! Reads the nodes that describe the glass: lines, digits and icons.

use super::node::{self, flaw, quoted, Node};
use crate::{
    heap::{self, List},
    lcd::{
        command::Mode,
        glass::{segment_named, Digit, Digits, Element, Kind},
        value::{self, Word},
        Result,
    },
};

const MAX_LINES: usize = 1024;
/// In one line. `blink_chars` has to fit in a page when it is read back.
const MAX_DIGITS: usize = 1024;

/// Sorts numbered nodes, and complains to `parent` unless they count up from 0.
fn in_order<N: Node>(parent: &N, what: &str, nodes: List<(u32, N)>) -> Result<List<N>> {
    let mut slots = List::new();

    for _ in 0..nodes.len() {
        heap::push(&mut slots, None)?;
    }
    for (number, node) in nodes {
        match slots.get_mut(number as usize) {
            Some(Some(_)) => return Err(flaw!(node, "{what} {number} is described twice")),
            Some(slot) => *slot = Some(node),
            // Then a lower number is missing.
            None => {}
        }
    }

    let mut sorted = List::new();
    for (number, slot) in slots.into_iter().enumerate() {
        let missing = || flaw!(parent, "gap in the {what}s: {what} {number} is missing");

        heap::push(&mut sorted, slot.ok_or_else(missing)?)?;
    }
    Ok(sorted)
}

/// Returns the `line-N` children of a display in order, and its `leds` child.
pub(super) fn children<N: Node>(display: &N) -> Result<(List<N>, Option<N>)> {
    let mut lines = List::new();
    let mut leds = None;

    for child in display.children()? {
        let name = child.name()?;

        match name.strip_prefix(b"line-").map(value::number) {
            Some(Ok(number)) if lines.len() < MAX_LINES => heap::push(&mut lines, (number, child))?,
            Some(Ok(_)) => return Err(flaw!(display, "more than {MAX_LINES} lines")),
            None if *name == *b"leds" => leds = Some(child),
            _ => return Err(flaw!(child, "unknown node: expected line-N or leds")),
        }
    }
    Ok((in_order(display, "line", lines)?, leds))
}

/// Hands out elements, each to one digit or icon.
pub(super) struct Wiring {
    mode: Mode,
    /// By column: the backplanes that have an owner.
    taken: List<u8>,
}

impl Wiring {
    pub(super) fn new(mode: Mode, columns: usize) -> Result<Self> {
        Ok(Self {
            mode,
            taken: heap::filled(0, columns)?,
        })
    }

    /// Checks that an element exists and has no owner yet.
    fn element<N: Node>(&self, node: &N, column: u32, backplane: u32) -> Result<Element> {
        let wrong = |cause| Err(flaw!(node, "element <{column} {backplane}> {cause}"));
        let Some(taken) = self.taken.get(column as usize) else {
            let last = self.taken.len() - 1;

            return wrong(format_args!("is out of range: the last column is {last}"));
        };

        if backplane >= 4 {
            wrong(format_args!("is out of range: the last backplane is 3"))
        } else if backplane as usize >= self.mode.backplanes() {
            wrong(format_args!(
                "is on a backplane that mode {} does not drive: see nxp,backplanes",
                self.mode.name()
            ))
        } else if taken & (1 << backplane) != 0 {
            wrong(format_args!("is used twice"))
        } else {
            Ok(Element::new(column as usize, backplane as usize))
        }
    }

    fn take(&mut self, element: Element) {
        self.taken[element.column()] |= element.mask;
    }

    pub(super) fn line<N: Node>(&mut self, line: &N) -> Result<Digits> {
        let mut numbered = List::new();

        for digit in line.children()? {
            heap::push(&mut numbered, (node::number(&digit, c"reg", None)?, digit))?;
        }
        if !(1..=MAX_DIGITS).contains(&numbered.len()) {
            return Err(flaw!(line, "a line must have 1 to {MAX_DIGITS} digits"));
        }

        let mut kind = None;
        let mut cells = List::new();
        for digit in in_order(line, "digit", numbered)? {
            heap::push(&mut cells, self.digit(&digit, &mut kind)?)?;
        }
        Ok(Digits {
            kind: kind.unwrap_or(Kind::Seven),
            cells,
        })
    }

    /// `kind` is what the segment names of the line have shown it to be so far.
    fn digit<N: Node>(&mut self, node: &N, kind: &mut Option<Kind>) -> Result<Digit> {
        let names = node::strings(node, c"segment-names")?;
        let numbers = node::cells(node, c"segments")?;

        if numbers.len() != 2 * names.len() {
            return Err(flaw!(
                node,
                "lists of unequal length: {} segment-names need {} numbers in segments, not {}",
                names.len(),
                2 * names.len(),
                numbers.len()
            ));
        }

        let mut digit = Digit::default();
        for (name, pair) in names.iter().zip(numbers.chunks_exact(2)) {
            let unknown = || flaw!(node, "unknown segment name \"{}\"", quoted(name));
            let (segment, only_in) = segment_named(name).ok_or_else(unknown)?;

            if only_in.is_some_and(|only_in| *kind.get_or_insert(only_in) != only_in) {
                return Err(flaw!(
                    node,
                    "segment name \"{}\" mixes 7 and 14 segments in one line",
                    quoted(name)
                ));
            }

            let element = self.element(node, pair[0], pair[1])?;
            digit.connect(segment, element)?;
        }
        // Only now, because an element may repeat within the digit.
        for wire in digit.wires() {
            self.take(wire.element);
        }
        Ok(digit)
    }

    pub(super) fn icon<N: Node>(&mut self, node: &N) -> Result<Element> {
        let [column, backplane] = *node::cells(node, c"reg")? else {
            return Err(flaw!(node, "reg must be one element: <column backplane>"));
        };
        let element = self.element(node, column, backplane)?;

        self.take(element);
        Ok(element)
    }
}
