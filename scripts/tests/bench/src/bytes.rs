// SPDX-License-Identifier: GPL-2.0

//! Bus bytes for four streams of messages, as the simulator counts them.

use anyhow::{ensure, Result};

use crate::{
    machine::{Machine, METER},
    score::Score,
    workloads::{Workload, UPDATES, WORKLOADS},
};

/// Eight bits and the acknowledge.
const CLOCKS_PER_BYTE: usize = 9;

/// Who sent [`Measured::bytes`].
pub(crate) const SENDERS: [&str; 3] = ["this driver", "SegLCDLib buffered", "SegLCDLib default"];

pub(crate) struct Measured {
    pub(crate) workload: Workload,
    pub(crate) bytes: [usize; 3],
}

pub(crate) fn measure(machine: &Machine) -> Result<Vec<Measured>> {
    let send = format!("IFS= read -r text <&3 && echo \"$text\" >{METER}/line1/message");
    let run = |workload: Workload| {
        machine.sh(&format!("exec 3</workloads/{}; {send}", workload.name));
        machine.bus().take_counters();
        let sent = machine.sh(&format!(
            "n=0; while {send}; do n=$((n + 1)); done; echo $n"
        ));
        ensure!(
            sent == UPDATES.to_string(),
            "{}: {sent} writes",
            workload.name
        );

        let [buffered, default] = workload.library;
        let bytes = [machine.bus().counters().bytes, buffered, default];
        Ok(Measured { workload, bytes })
    };
    WORKLOADS.into_iter().map(run).collect()
}

pub(crate) fn report(all: &[Measured], score: &mut Score) {
    println!("Bus traffic for {UPDATES} updates of six digits on a PCF85176, with address bytes");
    println!("  workload  sender               bytes   100 kHz   400 kHz  target");
    for Measured { workload, bytes } in all {
        for (index, (sender, &bytes)) in SENDERS.iter().zip(bytes).enumerate() {
            let [slow, fast] = [100.0, 400.0].map(|khz| (bytes * CLOCKS_PER_BYTE) as f64 / khz);
            let figures = format!("{sender:18} {bytes:7} {slow:6.0} ms {fast:6.0} ms");
            let Workload { name, target, .. } = *workload;

            match index {
                0 => println!(
                    "  {name:9} {figures} {target:7}  {}",
                    score.count(bytes, target)
                ),
                _ => println!("  {:9} {figures}", ""),
            }
        }
    }
    println!("  SegLCDLib's bytes are quoted: they were measured by running that library");
    println!("  (github.com/petrkr/SegLCDLib) on the same glass and messages.");
}
