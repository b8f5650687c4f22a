// SPDX-License-Identifier: GPL-2.0

//! Figures against their targets.

/// Counts the targets that were met, and those that were not.
#[derive(Default)]
pub(crate) struct Score {
    pub(crate) met: usize,
    pub(crate) missed: usize,
}

impl Score {
    /// The word to print beside a figure that has to stay within a limit.
    pub(crate) fn judge<T: PartialOrd>(&mut self, figure: T, limit: T) -> &'static str {
        if figure <= limit {
            self.met += 1;
            "met"
        } else {
            self.missed += 1;
            "MISSED"
        }
    }
}
