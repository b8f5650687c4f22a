// SPDX-License-Identifier: GPL-2.0

//! The CPU time of one write that reaches the bus, beside the kernel's `max6959`.

use std::time::Duration;

use anyhow::{bail, Context, Result};

use crate::{
    machine::{Machine, FOUR_DIGITS, MAX6959},
    score::Score,
};

const TARGET: f64 = 1.25;
const WRITES: usize = 100;
const ROUNDS: usize = 15;
/// The pauses to try between writes, in seconds, until `max6959` merges none.
const PAUSES: [f64; 4] = [0.01, 0.03, 0.1, 0.3];
/// As on a real bus, the worker has to sleep until its transfer is done.
const TRANSFER_TIME: Duration = Duration::from_micros(500);

/// `ran` sets `$ns` to the time that all tasks have run for. `burst` makes paced writes that
/// change all four digits, each followed by `$3`, and prints what they took.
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
		echo 1234$3 >&3; pause $2
		echo 5678$3 >&3; pause $2
		n=$((n + 2))
	done
	ran; echo $((ns - start))
}"#;

/// Guest nanoseconds a write: the median of the rounds.
pub(crate) struct Cost {
    /// The same loop on `/dev/null`.
    shell: f64,
    message: f64,
    /// With decimals that have to be rounded away.
    number: f64,
    max6959: f64,
}

pub(crate) fn measure(machine: &Machine) -> Result<Cost> {
    let files = [
        ("/dev/null".into(), "", 0),
        (format!("{FOUR_DIGITS}/message"), "", WRITES),
        (format!("{FOUR_DIGITS}/number"), ".56", WRITES),
        (format!("{MAX6959}/message"), "", WRITES),
    ];
    let mut rounds = [const { Vec::new() }; 4];

    machine.sh(FUNCTIONS);
    machine.shared_bus().set_delay(TRANSFER_TIME);
    for _ in 0..ROUNDS {
        for ((file, suffix, messages), times) in files.iter().zip(&mut rounds) {
            times.push(burst(machine, file, suffix, *messages)?);
        }
    }
    machine.shared_bus().set_delay(Duration::ZERO);

    let [shell, message, number, max6959] = rounds.map(|mut times| {
        times.sort_unstable();
        times[ROUNDS / 2] as f64 / WRITES as f64
    });
    Ok(Cost {
        shell,
        message,
        number,
        max6959,
    })
}

/// The time of one round in which the bus carried exactly this many messages.
fn burst(machine: &Machine, file: &str, suffix: &str, messages: usize) -> Result<u64> {
    for pause in PAUSES {
        machine.bus().take_counters();
        let time = machine.sh(&format!("burst {WRITES} {pause} {suffix} 3>{file}"));
        let counters = machine.bus().counters();
        if (counters.messages, counters.failed) == (messages, 0) {
            return time.parse().context("schedstat has another format");
        }
    }
    bail!("{WRITES} writes to {file} did not make {messages} messages");
}

pub(crate) fn report(counted: &Cost, timed: &Cost, score: &mut Score) {
    println!("\nCPU for one write of four digits, worker included; every write reached the bus");
    println!("  {:40} {:>7} {:>8}  ratio  target", "", "ours", "max6959");
    for (unit, cost) in [("instructions", counted), ("ns in QEMU", timed)] {
        let line = |what: &str, ours: f64, less: f64| {
            let (ours, theirs) = (ours - less, cost.max6959 - less);
            let (label, ratio) = (format!("{unit}, {what}"), ours / theirs);
            (
                format!("  {label:40} {ours:7.0} {theirs:8.0} {ratio:6.2}"),
                ratio,
            )
        };
        let (net, ratio) = line("message, less the shell", cost.message, cost.shell);

        println!("{net} {TARGET:7}  {}", score.time(ratio, TARGET));
        println!("{}", line("message, with the shell", cost.message, 0.0).0);
        println!(
            "{}",
            line("number, less the shell", cost.number, cost.shell).0
        );
    }
}
