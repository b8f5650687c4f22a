// SPDX-License-Identifier: GPL-2.0

//! The drafts that are still in the running.

use super::{
    draft::{Draft, Tiling},
    prices::Prices,
};
use crate::{
    heap::{self, List},
    lcd::Result,
};

/// The drafts that no other beats.
pub(super) struct Front {
    pub(super) drafts: List<Draft>,
    pub(super) len: usize,
}

impl Front {
    pub(super) fn new(width: usize) -> Result<Self> {
        Ok(Self {
            drafts: heap::filled(Draft::default(), width)?,
            len: 0,
        })
    }

    pub(super) fn drafts(&self) -> &[Draft] {
        &self.drafts[..self.len]
    }

    /// Adds a draft unless another beats it, and removes those that it beats.
    ///
    /// If there is no room, the dearest draft is lost, and the result is `false`.
    pub(super) fn offer(&mut self, draft: Draft, prices: &Prices, tiling: Option<Tiling>) -> bool {
        let mut i = 0;

        while i < self.len {
            if self.drafts[i].beats(&draft, prices, tiling) {
                return true;
            } else if draft.beats(&self.drafts[i], prices, tiling) {
                self.len -= 1;
                self.drafts[i] = self.drafts[self.len];
            } else {
                i += 1;
            }
        }
        if let Some(free) = self.drafts.get_mut(self.len) {
            *free = draft;
            self.len += 1;
            return true;
        }

        let dearest = self.drafts.iter_mut().max_by_key(|other| other.cost);
        if let Some(dearest) = dearest.filter(|other| other.cost > draft.cost) {
            *dearest = draft;
        }
        false
    }
}
