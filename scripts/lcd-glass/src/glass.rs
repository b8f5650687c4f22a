// SPDX-License-Identifier: GPL-2.0

//! The wiring of a glass.

use std::{collections::HashSet, fmt};

/// One bit of display RAM: where a segment output crosses a backplane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element {
    /// The segment output, plus the chip's width times its place in the cascade.
    pub column: usize,
    /// 0 to 7.
    pub backplane: usize,
}

impl Element {
    /// The element that a device tree calls `<column backplane>`.
    pub const fn new(column: usize, backplane: usize) -> Self {
        Self { column, backplane }
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{} {}>", self.column, self.backplane)
    }
}

/// A part of a digit, named as in the kernel's `map_to_7segment.h` and `map_to_14segment.h`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Segment {
    /// Top.
    A,
    /// Upper right.
    B,
    /// Lower right.
    C,
    /// Bottom.
    D,
    /// Lower left.
    E,
    /// Upper left.
    F,
    /// The middle bar of a 7-segment digit.
    G,
    /// The left half of the middle bar.
    G1,
    /// The right half of the middle bar.
    G2,
    /// Upper left diagonal.
    H,
    /// Upper centre.
    I,
    /// Upper right diagonal.
    J,
    /// Lower left diagonal.
    K,
    /// Lower centre.
    L,
    /// Lower right diagonal.
    M,
    /// The decimal point after the digit.
    Dp,
    /// The colon after the digit.
    Colon,
    /// The sign before the digit.
    Minus,
}

impl Segment {
    /// Every segment, in the order of the enum.
    pub const ALL: [Self; 18] = {
        use Segment::*;
        [
            A, B, C, D, E, F, G, G1, G2, H, I, J, K, L, M, Dp, Colon, Minus,
        ]
    };

    /// Finds a segment by its name in `segment-names`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|segment| segment.name() == name)
    }

    /// The name in `segment-names`.
    pub fn name(self) -> &'static str {
        [
            "a", "b", "c", "d", "e", "f", "g", "g1", "g2", "h", "i", "j", "k", "l", "m", "dp",
            "colon", "minus",
        ][self as usize]
    }

    /// Whether only a 14-segment digit has it.
    pub fn needs_fourteen(self) -> bool {
        (Self::G1..=Self::M).contains(&self)
    }
}

/// One character cell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Digit {
    /// A segment repeats if it is in pieces, and an element if it ties segments together.
    pub segments: Vec<(Segment, Element)>,
}

impl Digit {
    /// Whether the digit has a segment.
    pub fn has(&self, segment: Segment) -> bool {
        self.segments.iter().any(|&(s, _)| s == segment)
    }

    /// The cell's shape, such as `-8.`.
    fn pattern(&self) -> String {
        use Segment::*;

        let bars = Vec::from_iter(Segment::ALL.into_iter().filter(|&s| s < Dp && self.has(s)));
        let body = match bars[..] {
            [A, B, C, D, E, F, G] => "8",
            [A, B, C, D, E, F, G1, G2, H, I, J, K, L, M] => "*",
            [B, C] => "1",
            _ => "?",
        };
        let mark = |segment, text| if self.has(segment) { text } else { "" };
        [mark(Minus, "-"), body, mark(Dp, "."), mark(Colon, ":")].concat()
    }
}

/// One line of text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line {
    /// From left to right.
    pub digits: Vec<Digit>,
}

impl Line {
    /// The segments of all digits.
    pub fn segments(&self) -> impl Iterator<Item = (Segment, Element)> + '_ {
        self.digits.iter().flat_map(|d| d.segments.iter().copied())
    }

    /// The line's shape, as the driver's `pattern` attribute gives it: `-1.8:8.8`.
    pub fn pattern(&self) -> String {
        self.digits.iter().map(Digit::pattern).collect()
    }

    /// Whether the line has 14-segment digits.
    pub fn is_fourteen(&self) -> bool {
        self.segments().any(|(segment, _)| segment.needs_fourteen())
    }
}

/// An element that is no part of a digit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Icon {
    /// The name of its LED, such as `lcd::battery`.
    pub name: String,
    /// What lights it.
    pub element: Element,
}

impl Icon {
    /// The name without its device and colour, such as `battery`.
    pub fn short_name(&self) -> &str {
        short_name(&self.name)
    }
}

/// One LED over several elements, of which its brightness lights as many.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BarGraph {
    /// The name of its LED, such as `lcd::signal`.
    pub name: String,
    /// In the order in which they light.
    pub elements: Vec<Element>,
}

impl BarGraph {
    /// The name without its device and colour, such as `signal`.
    pub fn short_name(&self) -> &str {
        short_name(&self.name)
    }
}

fn short_name(name: &str) -> &str {
    let mut fields = name.splitn(3, ':').filter(|field| !field.is_empty());
    let first = fields.next().unwrap_or(name);
    fields.last().unwrap_or(first)
}

/// A panel's lines and icons.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Glass {
    /// `line-0` first.
    pub lines: Vec<Line>,
    /// In the order of the description.
    pub icons: Vec<Icon>,
    /// In the order of the description. Their elements may be icons too.
    pub bar_graphs: Vec<BarGraph>,
}

impl Glass {
    /// What a picture shows by name: the icons, as bar graphs of one element, and the bar graphs.
    /// An icon that is also a minus or a bar is left out, so that each element is drawn once.
    pub fn indicators(&self) -> Vec<BarGraph> {
        let signs = self.lines.iter().flat_map(Line::segments).map(|(_, e)| e);
        let bars = self.bar_graphs.iter().flat_map(|bar| bar.elements.clone());
        let drawn = HashSet::<_>::from_iter(signs.chain(bars));
        let icons = self.icons.iter().filter(|i| !drawn.contains(&i.element));
        let icons = icons.map(|icon| BarGraph {
            name: icon.name.clone(),
            elements: vec![icon.element],
        });

        icons.chain(self.bar_graphs.clone()).collect()
    }

    /// The glass in the data sheets' figure of the RAM filling order, with as many whole digits
    /// as fit in `columns`. In 1:8 mode, which the figure lacks, a digit is one column.
    ///
    /// # Panics
    ///
    /// If `backplanes` is not 1 to 4, or 8.
    pub fn example(backplanes: usize, columns: usize) -> Self {
        use Segment::*;

        // The figure's display byte, most significant bit first.
        let byte = match backplanes {
            1 => [C, B, A, F, G, E, D, Dp],
            2 => [A, B, F, G, E, C, D, Dp],
            3 => [B, Dp, C, A, D, G, F, E],
            4 => [A, C, B, Dp, F, E, G, D],
            8 => [A, B, C, D, E, F, G, Dp],
            _ => panic!("no drive mode has {backplanes} backplanes"),
        };
        let width = byte.len().div_ceil(backplanes);
        let digit = |place: usize| {
            let element = |bit| Element::new(place * width + bit / backplanes, bit % backplanes);
            Digit {
                segments: byte.into_iter().zip((0..).map(element)).collect(),
            }
        };

        Self {
            lines: vec![Line {
                digits: (0..columns / width).map(digit).collect(),
            }],
            ..Self::default()
        }
    }
}
