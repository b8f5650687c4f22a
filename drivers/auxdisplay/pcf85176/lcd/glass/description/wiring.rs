// SPDX-License-Identifier: GPL-2.0

//! Reads the nodes that describe the glass: lines, digits and icons.

use super::node::{
    self,
    flaw,
    quoted,
    Node, //
};
use crate::{
    heap::{
        self,
        List, //
    },
    lcd::{
        controller::{
            Chips,
            Mode, //
        },
        glass::{
            segment_named,
            Digit,
            Digits,
            Element,
            Kind,
            MINUS, //
        },
        scene::value::{
            self,
            Word, //
        },
        Result, //
    }, //
};

const MAX_LINES: usize = 1024;
/// In one line.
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

/// What an element is used for.
#[derive(Clone, Copy)]
enum Use {
    /// A segment that has the element to itself.
    Segment,
    /// A minus or a bar graph, which can share the element with a plain LED.
    Shareable,
    PlainLed,
}

impl Use {
    /// An element has two places for users. These are the ones that this use fills, as bits of a
    /// word that has one place of each backplane in its low byte, and the other in its high byte.
    fn places(self, element: Element) -> u16 {
        u16::from_le_bytes(match self {
            Self::Segment => [element.mask, element.mask],
            Self::Shareable => [element.mask, 0],
            Self::PlainLed => [0, element.mask],
        })
    }
}

/// Hands out elements to digits and LEDs, and refuses those that are taken.
pub(super) struct Wiring {
    chips: Chips,
    mode: Mode,
    /// By column: the [`Use::places`] that are filled.
    taken: List<u16>,
}

impl Wiring {
    pub(super) fn new(chips: &Chips, mode: Mode) -> Result<Self> {
        Ok(Self {
            chips: *chips,
            mode,
            taken: heap::filled(0, chips.columns(mode))?,
        })
    }

    /// Checks that an element exists.
    fn element<N: Node>(&self, node: &N, column: u32, backplane: u32) -> Result<Element> {
        let wrong = |cause| Err(flaw!(node, "element <{column} {backplane}> {cause}"));
        let last = self.taken.len() - 1;
        let most = self
            .chips
            .part()
            .modes
            .iter()
            .map(|&mode| mode as u32)
            .max()
            .unwrap_or(0);

        if column as usize > last {
            wrong(format_args!("is out of range: the last column is {last}"))
        } else if column as usize >= self.chips.glass_columns(self.mode) {
            wrong(format_args!(
                "is on the shared pin, and holtek,shared-pin is not \"segment\""
            ))
        } else if backplane >= most {
            wrong(format_args!(
                "is out of range: the last backplane is {}",
                most - 1
            ))
        } else if backplane as usize >= self.mode.backplanes() {
            wrong(format_args!(
                "is on a backplane that mode {} does not drive: see nxp,backplanes",
                self.mode.name()
            ))
        } else {
            Ok(Element::new(column as usize, backplane as usize))
        }
    }

    fn take<N: Node>(&mut self, node: &N, element: Element, purpose: Use) -> Result {
        let (taken, places) = (&mut self.taken[element.column()], purpose.places(element));

        if *taken & places != 0 {
            let (column, backplane) = (element.column, element.backplane());

            return Err(flaw!(node, "element <{column} {backplane}> is used twice"));
        }
        *taken |= places;
        Ok(())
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
        Ok(Digits::new(kind.unwrap_or(Kind::Seven), cells))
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
        for (index, name) in names.iter().enumerate() {
            let unknown = || flaw!(node, "unknown segment name \"{}\"", quoted(name));
            let (segment, only_in) = segment_named(name).ok_or_else(unknown)?;

            if only_in.is_some_and(|only_in| *kind.get_or_insert(only_in) != only_in) {
                return Err(flaw!(
                    node,
                    "segment name \"{}\" mixes 7 and 14 segments in one line",
                    quoted(name)
                ));
            }

            let element = self.element(node, numbers[2 * index], numbers[2 * index + 1])?;
            digit.connect(segment, element)?;
        }
        // Only now, because an element may repeat within the digit.
        for wire in digit.wires() {
            let purpose = match wire.segments {
                MINUS => Use::Shareable,
                _ => Use::Segment,
            };

            self.take(node, wire.element, purpose)?;
        }
        Ok(digit)
    }

    /// Returns the element of an icon, or those of a bar graph. There is at least one.
    pub(super) fn icon<N: Node>(&mut self, node: &N) -> Result<List<Element>> {
        let numbers = node::cells(node, c"reg")?;
        let purpose = match numbers.len() {
            2 => Use::PlainLed,
            count if count > 2 && count % 2 == 0 => Use::Shareable,
            _ => {
                return Err(flaw!(
                    node,
                    "reg must be one element, <column backplane>, or several for a bar graph"
                ))
            }
        };
        let mut elements = List::new();

        for pair in numbers.chunks_exact(2) {
            let element = self.element(node, pair[0], pair[1])?;

            self.take(node, element, purpose)?;
            heap::push(&mut elements, element)?;
        }
        Ok(elements)
    }
}
