// SPDX-License-Identifier: GPL-2.0

//! A glass as the tests describe it: which segment or icon is on which element.

use std::fmt::Write;

use lcd_sim::Mode;
pub use rules::{Digit, Element};

use crate::font;

/// An element that is an LED.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Icon {
    pub label: String,
    pub element: Element,
    /// More properties of its node, as source.
    pub properties: String,
}

/// An LED over several elements.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BarGraph {
    pub label: String,
    pub elements: Vec<Element>,
}

/// Lines of digits, each from the left, icons and bar graphs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wiring {
    pub lines: Vec<Vec<Digit>>,
    pub icons: Vec<Icon>,
    pub bar_graphs: Vec<BarGraph>,
}

impl Wiring {
    /// The default glass, which is the data sheets' figure of the filling order: as many digits as fit.
    pub fn example(mode: Mode, columns: usize) -> Self {
        let rows: &[&str] = match mode {
            Mode::Static => &["c b a f g e d dp"],
            Mode::Mux2 => &["a f e d", "b g c dp"],
            Mode::Mux3 => &["b a f", "dp d e", "c g -"],
            Mode::Mux4 => &["a f", "c e", "b g", "dp d"],
            Mode::Mux8 => &["a", "b", "c", "d", "e", "f", "g", "dp"],
        };
        let width = rows[0].split(' ').count();
        Self::default().line((0..columns / width).map(|n| Digit::from_rows(n * width, rows)))
    }

    /// Adds a line.
    pub fn line(mut self, digits: impl IntoIterator<Item = Digit>) -> Self {
        self.lines.push(digits.into_iter().collect());
        self
    }

    /// Adds an icon.
    pub fn icon(mut self, label: &str, element: Element) -> Self {
        self.icons.push(Icon {
            label: label.into(),
            element,
            properties: String::new(),
        });
        self
    }

    /// Adds a bar graph.
    pub fn bar_graph(mut self, label: &str, elements: &[Element]) -> Self {
        self.bar_graphs.push(BarGraph {
            label: label.into(),
            elements: elements.into(),
        });
        self
    }

    /// The elements of the named segments in each cell of a line, from the left. A name that a
    /// digit lacks lights nothing.
    pub fn segments(&self, line: usize, cells: &[Vec<&str>]) -> Vec<Element> {
        let digits = &self.lines[line];
        assert!(cells.len() <= digits.len(), "more cells than digits");

        let cells = digits.iter().zip(cells);
        cells
            .flat_map(|(digit, names)| digit.elements(names))
            .collect()
    }

    /// The elements of a text for each line, in the notation of [`font::cells`], and of icons.
    pub fn elements(&self, texts: &[&str], icons: &[&str]) -> Vec<Element> {
        let text = |(line, text): (usize, &&str)| self.segments(line, &font::cells(text));
        let icon = |label: &&str| {
            let icon = self.icons.iter().find(|icon| icon.label == *label);
            icon.unwrap_or_else(|| panic!("no icon {label}")).element
        };
        let texts = texts.iter().enumerate().flat_map(text);
        texts.chain(icons.iter().map(icon)).collect()
    }

    /// Lit elements as the simulator and `ram` give them: a byte a column.
    pub fn picture(columns: usize, lit: impl IntoIterator<Item = Element>) -> Vec<u8> {
        let mut picture = vec![0; columns];
        for (column, backplane) in lit {
            picture[column] |= 1 << backplane;
        }
        picture
    }

    /// The `line-N` and `leds` nodes.
    pub fn dts(&self) -> String {
        let mut dts = String::new();
        self.write_dts(&mut dts).expect("a string takes any text");
        dts
    }

    fn write_dts(&self, dts: &mut String) -> std::fmt::Result {
        for (number, digits) in self.lines.iter().enumerate() {
            writeln!(
                dts,
                "line-{number} {{ #address-cells = <1>; #size-cells = <0>;"
            )?;
            for (place, Digit(segments)) in digits.iter().enumerate() {
                let (names, elements): (Vec<_>, Vec<_>) = segments
                    .iter()
                    .map(|(name, (column, row))| (format!("{name:?}"), format!("<{column} {row}>")))
                    .unzip();
                writeln!(dts, "\tdigit@{place:x} {{ reg = <{place}>;")?;
                writeln!(dts, "\t\tsegment-names = {};", names.join(", "))?;
                writeln!(dts, "\t\tsegments = {}; }};", elements.join(", "))?;
            }
            writeln!(dts, "}};")?;
        }

        if !self.icons.is_empty() || !self.bar_graphs.is_empty() {
            writeln!(dts, "leds {{ #address-cells = <2>; #size-cells = <0>;")?;
            for icon in &self.icons {
                let (column, row) = icon.element;
                writeln!(dts, "\tled@{column:x},{row:x} {{ reg = <{column} {row}>;")?;
                writeln!(
                    dts,
                    "\t\tlabel = \"{}\"; {} }};",
                    icon.label, icon.properties
                )?;
            }
            for BarGraph { label, elements } in &self.bar_graphs {
                let ((column, row), steps) = (elements[0], elements.len());
                let reg = Vec::from_iter(elements.iter().map(|(c, r)| format!("<{c} {r}>")));
                writeln!(dts, "\tled@{column:x},{row:x},{steps:x} {{")?;
                writeln!(dts, "\t\treg = {}; label = {label:?}; }};", reg.join(", "))?;
            }
            writeln!(dts, "}};")?;
        }
        Ok(())
    }
}

impl From<&lcd_glass::Glass> for Wiring {
    fn from(glass: &lcd_glass::Glass) -> Self {
        let element = |element: lcd_glass::Element| (element.column, element.backplane as u8);
        let digit = |digit: &lcd_glass::Digit| {
            Digit::new(digit.segments.iter().map(|&(s, e)| (s.name(), element(e))))
        };
        let mut wiring = Self::default();

        for line in &glass.lines {
            wiring = wiring.line(line.digits.iter().map(digit));
        }
        for icon in &glass.icons {
            wiring = wiring.icon(&icon.name, element(icon.element));
        }
        wiring
    }
}
