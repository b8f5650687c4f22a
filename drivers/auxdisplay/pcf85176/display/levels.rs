// SPDX-License-Identifier: GPL-2.0

//! The brightness of the icons, kept outside the scene because LED triggers cannot take a mutex.

use crate::lcd::scene::Scene;
use kernel::{
    prelude::*,
    sync::atomic::{
        Acquire,
        Atomic,
        Full,
        Relaxed,
        Release, //
    }, //
};

/// Marks a brightness that the scene does not have yet.
const NEW: u32 = 1 << 31;

pub(super) struct Levels {
    by_icon: KVVec<Atomic<u32>>,
    /// 1 if any may be [`NEW`]. It is a whole word, because ARMv6 cannot exchange a byte.
    has_news: Atomic<u32>,
}

impl Levels {
    pub(super) fn new(scene: &Scene) -> Result<Self> {
        let mut by_icon = KVVec::with_capacity(scene.icons().len(), GFP_KERNEL)?;

        for icon in scene.icons() {
            by_icon.push_within_capacity(Atomic::new(icon.brightness))?;
        }
        Ok(Self {
            by_icon,
            has_news: Atomic::new(0),
        })
    }

    /// Callable from any context.
    pub(super) fn set(&self, icon: usize, brightness: u32) {
        self.by_icon[icon].store(brightness.min(!NEW) | NEW, Relaxed);
        self.has_news.store(1, Release);
    }

    /// Callable from any context.
    pub(super) fn get(&self, icon: usize) -> u32 {
        self.by_icon[icon].load(Relaxed) & !NEW
    }

    /// Gives the scene what has been set since the last time.
    pub(super) fn pass_on(&self, scene: &mut Scene) {
        if self.has_news.load(Acquire) != 0 && self.has_news.xchg(0, Full) != 0 {
            self.exchange(scene);
        }
    }

    /// Makes the scene and this agree. What is set meanwhile stays [`NEW`].
    pub(super) fn exchange(&self, scene: &mut Scene) {
        for (icon, level) in self.by_icon.iter().enumerate() {
            let seen = level.load(Relaxed);

            if seen & NEW != 0 {
                scene.set_icon(icon, seen & !NEW);
            }
            let _ = level.cmpxchg(seen, scene.icons()[icon].brightness, Relaxed);
        }
    }
}
