// SPDX-License-Identifier: GPL-2.0

//! The CPU time of one write that reaches the bus, beside the kernel's `max6959`.

use std::time::Duration;

use anyhow::{bail, Context, Result};

use crate::{
    machine::{Machine, FOUR_DIGITS, FOUR_DIGITS_DEVICE, MAX6959},
    score::Score,
};

/// Writing here costs only what the shell's loop does.
const NOWHERE: &str = "/dev/null";
const WRITES: usize = 100;
const ROUNDS: usize = 15;
/// The pauses to try between writes, in seconds, until `max6959` merges none.
const PAUSES: [f64; 4] = [0.01, 0.03, 0.1, 0.3];
/// As on a real bus, the worker has to sleep until its transfer is done.
const TRANSFER_TIME: Duration = Duration::from_micros(500);

/// `ran` sets `$ns` to the time that all tasks have run for. `burst` makes paced writes that
/// change all four digits, each between `$3` and `$4`, and prints what they took.
///
/// The total in `/proc/schedstat` would not do. For a writer that waits, it is far above both the
/// tasks' own run times and what a trace of `sched_switch` shows.
const FUNCTIONS: &str = r#"
ran() {
	ns=0
	for file in /proc/[0-9]*/schedstat; do
		read -r time _ <$file || continue
		ns=$((ns + time))
	done
}
burst() {
	pause $2; ran; start=$ns n=0
	while [ $n -lt $1 ]; do
		echo ${3}1234$4 >&3; pause $2
		echo ${3}5678$4 >&3; pause $2
		n=$((n + 2))
	done
	ran; echo $((ns - start))
}"#;

/// A way to write four digits.
struct Case {
    name: &'static str,
    file: String,
    nonblocking: bool,
    /// What goes before the digits, and after them.
    around: [&'static str; 2],
    /// The most that it may cost, in writes to `max6959`.
    target: Option<f64>,
}

impl Case {
    fn new(name: &'static str, file: &str) -> Self {
        Self {
            name,
            file: file.into(),
            nonblocking: false,
            around: ["", ""],
            target: None,
        }
    }
}

/// The shell alone, `max6959`, and then this driver.
fn cases() -> [Case; 7] {
    [
        Case::new("shell", NOWHERE),
        Case::new("max6959", &format!("{MAX6959}/message")),
        Case {
            nonblocking: true,
            target: Some(1.0),
            ..Case::new("device, O_NONBLOCK", FOUR_DIGITS_DEVICE)
        },
        Case {
            nonblocking: true,
            around: ["message=", ""],
            target: Some(1.0),
            ..Case::new("the same as message=", FOUR_DIGITS_DEVICE)
        },
        Case::new("device, waiting", FOUR_DIGITS_DEVICE),
        Case {
            target: Some(1.40),
            ..Case::new("message", &format!("{FOUR_DIGITS}/message"))
        },
        Case {
            // These have to be rounded away.
            around: ["", ".56"],
            target: Some(1.55),
            ..Case::new("number", &format!("{FOUR_DIGITS}/number"))
        },
    ]
}

/// Guest nanoseconds a write, for each case: the median of the rounds.
pub(crate) fn measure(machine: &Machine) -> Result<Vec<f64>> {
    let mut rounds = cases().map(|_| Vec::new());

    machine.sh(FUNCTIONS);
    machine.shared_bus().set_delay(TRANSFER_TIME);
    for _ in 0..ROUNDS {
        for (case, times) in cases().iter().zip(&mut rounds) {
            times.push(burst(machine, case)?);
        }
    }
    machine.shared_bus().set_delay(Duration::ZERO);

    let median = |mut times: Vec<u64>| {
        times.sort_unstable();
        times[ROUNDS / 2] as f64 / WRITES as f64
    };
    Ok(rounds.map(median).into())
}

/// The time of one round in which each write made exactly one message.
fn burst(machine: &Machine, case: &Case) -> Result<u64> {
    let (file, [before, after]) = (&case.file, case.around);
    let messages = if file == NOWHERE { 0 } else { WRITES };

    machine.sh(&format!("exec 3>{file}"));
    if case.nonblocking {
        machine.set_nonblocking(3);
    }
    for pause in PAUSES {
        machine.bus().take_counters();
        let time = machine.sh(&format!("burst {WRITES} {pause} '{before}' '{after}'"));
        let counters = machine.bus().counters();
        if (counters.messages, counters.failed) == (messages, 0) {
            return time.parse().context("schedstat has another format");
        }
    }
    bail!("{WRITES} writes to {file} did not make {messages} messages");
}

/// The targets are for the instructions.
pub(crate) fn report(counted: &[f64], timed: &[f64], score: &mut Score) {
    println!("\nCPU for one write of four digits, with the worker and less the shell");
    println!("  {:22} ns in QEMU  ratio  instructions  ratio  target", "");
    for (index, case) in cases().iter().enumerate().skip(1) {
        let [(time, time_ratio), (count, ratio)] = [timed, counted].map(|costs| {
            let cost = costs[index] - costs[0];
            (cost, cost / (costs[1] - costs[0]))
        });
        let judge = |target| format!(" {target:7.2}  {}", score.time(ratio, target));
        let (name, verdict) = (case.name, case.target.map(judge).unwrap_or_default());

        println!("  {name:22} {time:10.0} {time_ratio:6.2} {count:13.0} {ratio:6.2}{verdict}");
    }
    println!("  The shell's own loop: {:.0} instructions", counted[0]);
}
