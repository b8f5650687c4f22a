// SPDX-License-Identifier: GPL-2.0

//! Figures against their targets.

use std::process::ExitCode;

/// Counts the targets that were met, and those that were not.
#[derive(Default)]
pub(crate) struct Score {
    met: usize,
    missed_counts: usize,
    missed_times: usize,
}

impl Score {
    /// The word to print beside a count of bytes or allocations. A miss fails the benchmark.
    pub(crate) fn count(&mut self, figure: usize, limit: usize) -> &'static str {
        if figure <= limit {
            self.met += 1;
            "met"
        } else {
            self.missed_counts += 1;
            "MISSED"
        }
    }

    /// The same for a ratio of times or instructions. Those depend on the host or the compiler,
    /// so a miss is only printed.
    pub(crate) fn time(&mut self, figure: f64, limit: f64) -> &'static str {
        if figure <= limit {
            self.met += 1;
            "met"
        } else {
            self.missed_times += 1;
            "missed"
        }
    }

    pub(crate) fn finish(&self) -> ExitCode {
        println!(
            "\n{} targets met; {} counts and {} times missed",
            self.met, self.missed_counts, self.missed_times
        );
        ExitCode::from(u8::from(self.missed_counts > 0))
    }
}

#[test]
fn only_a_missed_count_fails() {
    let mut score = Score::default();

    assert_eq!([score.count(5, 5), score.time(1.1, 1.0)], ["met", "missed"]);
    assert_eq!(score.finish(), ExitCode::SUCCESS);
    assert_eq!(score.count(6, 5), "MISSED");
    assert_eq!(score.finish(), ExitCode::FAILURE);
}
