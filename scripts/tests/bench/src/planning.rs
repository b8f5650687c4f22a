// SPDX-License-Identifier: GPL-2.0

//! How the planner's time grows with the number of chips, on the host.

use std::time::{Duration, Instant};

use host_tests::timing::Planning;
use lcd_sim::Mode;

use crate::score::Score;

/// The fastest of so many rounds is one that nothing interrupted.
const ROUNDS: usize = 100;

pub(crate) fn report(score: &mut Score) {
    let mut allocations = 0;

    println!("\nPlanning and encoding one flush, on the host");
    println!("  change      mode        1 chip    16 chips  ratio  target");
    for (change, one_digit, target) in [("everything", false, 20.0), ("one digit", true, 2.0)] {
        for mode in Mode::ALL {
            let mut cascades = [1, 16].map(|n| Planning::new(n, mode.backplanes(), one_digit));
            let mut best = [Duration::MAX; 2];

            for _ in 0..ROUNDS {
                for (planning, best) in cascades.iter_mut().zip(&mut best) {
                    let start = Instant::now();
                    allocations += planning.round();
                    *best = (start.elapsed() / planning.flushes()).min(*best);
                }
            }

            let [one, many] = best.map(|time| time.as_secs_f64() * 1e6);
            let ratio = many / one;
            let figures = format!("{one:8.2} µs {many:8.2} µs {ratio:6.2} {target:7}");
            let verdict = score.time(ratio, target);
            println!("  {change:11} {mode:6} {figures}  {verdict}");
        }
    }
    let verdict = score.count(allocations, 0);
    println!("  allocations in all of that: {allocations}; target 0  {verdict}");
}
