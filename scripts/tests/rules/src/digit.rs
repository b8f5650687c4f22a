// SPDX-License-Identifier: GPL-2.0

//! One cell of a line: which segment is on which element.

use std::collections::BTreeSet;

/// A column and a backplane.
pub type Element = (usize, u8);

/// One cell: segment names and their elements. Either may repeat.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Digit(pub Vec<(String, Element)>);

impl Digit {
    /// A digit from names and elements.
    pub fn new<'a>(segments: impl IntoIterator<Item = (&'a str, Element)>) -> Self {
        let owned = |(name, element): (&str, _)| (name.into(), element);
        Self(segments.into_iter().map(owned).collect())
    }

    /// A digit from a table with a row for each backplane and a word for each column from
    /// `first` on, such as `["a f", "c e", "b g", "dp d"]`. `-` is nothing.
    pub fn from_rows(first: usize, rows: &[&str]) -> Self {
        Self::new(rows.iter().zip(0..).flat_map(|(row, backplane)| {
            let names = row.split_whitespace().zip(first..);
            names
                .filter(|&(name, _)| name != "-")
                .map(move |(name, column)| (name, (column, backplane)))
        }))
    }

    /// Whether it has a segment of this name.
    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(other, _)| other == name)
    }

    /// The elements of some segments. A name that it lacks lights nothing.
    pub fn elements(&self, names: &[&str]) -> Vec<Element> {
        let named = self.0.iter().filter(|(name, _)| names.contains(&&**name));
        named.map(|&(_, element)| element).collect()
    }

    /// The bars that show when some elements are lit. The marks and the minus are not bars.
    pub fn lit_bars(&self, lit: &[Element]) -> BTreeSet<&str> {
        let shown = self.0.iter().filter(|(_, element)| lit.contains(element));
        let names = shown.map(|(name, _)| &**name);
        names
            .filter(|name| !["dp", "colon", "minus"].contains(name))
            .collect()
    }

    /// Whether lighting these bars shows them all, and no other.
    pub fn can_draw(&self, bars: &[&str]) -> bool {
        self.lit_bars(&self.elements(bars)) == bars.iter().copied().collect()
    }

    /// Its middle bar, or the halves of it that it has, if nothing else lights with them.
    pub fn dash(&self) -> Option<Vec<&'static str>> {
        let bars = Vec::from_iter(["g", "g1", "g2"].into_iter().filter(|bar| self.has(bar)));
        (!bars.is_empty() && self.can_draw(&bars)).then_some(bars)
    }
}
