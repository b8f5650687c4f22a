// SPDX-License-Identifier: GPL-2.0

//! What a description needs to know of each controller.

use crate::Node;

/// A controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    /// The compatible string, without `nxp,`.
    pub name: &'static str,
    /// Segment outputs of one chip.
    pub columns: usize,
    /// Whether several chips can make one display.
    pub cascades: bool,
}

const fn part(name: &'static str, columns: usize, cascades: bool) -> Part {
    Part {
        name,
        columns,
        cascades,
    }
}

/// Every controller that the driver binds to.
pub const PARTS: [Part; 8] = [
    part("pcf85176", 40, true),
    part("pce85176aug", 40, false),
    part("pce85133aug", 80, false),
    part("pcf8576c", 40, true),
    part("pcf8576d", 40, true),
    part("pca85176", 40, true),
    part("pcf8562", 32, true),
    part("pcf85134", 60, true),
];

impl Part {
    /// Finds a part by its name, in any letter case, with or without `nxp,`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.strip_prefix("nxp,").unwrap_or(name);
        PARTS
            .into_iter()
            .find(|part| part.name.eq_ignore_ascii_case(name))
    }

    /// The first part that a node is compatible with.
    pub(crate) fn of(node: &Node) -> Option<Self> {
        let compatible = node.strings("compatible").ok()??;
        let mut ours = compatible.into_iter().filter(|c| c.starts_with("nxp,"));
        ours.find_map(Self::named)
    }

    /// The part's compatible string.
    pub fn compatible(&self) -> String {
        format!("nxp,{}", self.name)
    }
}

impl Default for Part {
    fn default() -> Self {
        PARTS[0]
    }
}
