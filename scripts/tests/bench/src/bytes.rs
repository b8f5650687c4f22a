// SPDX-License-Identifier: GPL-2.0

//! Bus bytes for four streams of messages, as the simulator counts them.

use anyhow::{ensure, Result};
use lcd_sim::Part;

use crate::{
    machine::{Machine, METERS},
    score::Score,
    workloads::{Workload, UPDATES, WORKLOADS},
};

/// Eight bits and the acknowledge.
const CLOCKS_PER_BYTE: usize = 9;

/// Who sent [`Measured::compared`].
pub(crate) const SENDERS: [&str; 3] = ["this driver", "SegLCDLib buffered", "SegLCDLib default"];

pub(crate) struct Measured {
    pub(crate) workload: Workload,
    /// For each of [`METERS`].
    bytes: Vec<usize>,
}

impl Measured {
    /// The bytes for a PCF85176, beside the library's.
    pub(crate) fn compared(&self) -> [usize; 3] {
        let [buffered, default] = self.workload.library;
        [self.bytes[0], buffered, default]
    }
}

pub(crate) fn measure(machine: &Machine) -> Result<Vec<Measured>> {
    let run = |workload: Workload| {
        let bytes = METERS
            .iter()
            .map(|&(part, _)| play(machine, &workload, part));
        let bytes = bytes.collect::<Result<_>>()?;
        Ok(Measured { workload, bytes })
    };
    WORKLOADS.into_iter().map(run).collect()
}

fn play(machine: &Machine, Workload { name, .. }: &Workload, part: Part) -> Result<usize> {
    machine.sh(&format!(
        r#"exec 3</workloads/{name} 4>/sys/class/auxdisplay/{part}/line1/message
        IFS= read -r text <&3; echo "$text" >&4"#
    ));
    machine.bus().take_counters();
    let sent = machine.sh(
        r#"n=0; while IFS= read -r text; do echo "$text" >&4; n=$((n + 1)); done <&3; echo $n"#,
    );
    ensure!(sent == UPDATES.to_string(), "{name}: {sent} writes");
    Ok(machine.bus().counters().bytes)
}

pub(crate) fn report(all: &[Measured], score: &mut Score) {
    println!("Bus traffic for {UPDATES} updates of six digits, with address bytes");
    println!("  workload  sender             part       bytes   100 kHz   400 kHz  target");
    for measured in all {
        let Workload {
            name,
            targets,
            library,
            ..
        } = measured.workload;
        let row = |sender: &str, part: Part, bytes: usize| {
            let [slow, fast] = [100.0, 400.0].map(|khz| (bytes * CLOCKS_PER_BYTE) as f64 / khz);
            let part = part.name();
            format!("  {name:9} {sender:18} {part:8} {bytes:7} {slow:6.0} ms {fast:6.0} ms")
        };

        for (((part, _), &bytes), target) in METERS.into_iter().zip(&measured.bytes).zip(targets) {
            let verdict = score.count(bytes, target);
            println!("{} {target:7}  {verdict}", row(SENDERS[0], part, bytes));
        }
        for (sender, bytes) in SENDERS[1..].iter().zip(library) {
            println!("{}", row(sender, Part::Pcf85176, bytes));
        }
    }
    println!("  SegLCDLib's bytes are quoted: they were measured by running that library");
    println!("  (github.com/petrkr/SegLCDLib) on the same glass and messages.");
}
