// SPDX-License-Identifier: GPL-2.0

//! Tests of the planner and the table of parts.

mod brute_force;
mod cost;
mod faults;
mod other_sets;
mod parts;

use fastrand::Rng;

/// Runs `check` on seeded cases. `TEST_SCALE` in the environment multiplies their number.
fn for_seeds(count: u64, mut check: impl FnMut(&mut Rng)) {
    let scale = std::env::var("TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());

    for seed in 0..count * scale {
        check(&mut Rng::with_seed(seed));
    }
}
