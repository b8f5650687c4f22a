// SPDX-License-Identifier: GPL-2.0

//! The guest kernel's trace events.

use anyhow::{ensure, Context, Result};

use crate::machine::Machine;

/// One line of the trace.
pub(crate) struct Event {
    /// The name and number of the task, unless the event is from an interrupt.
    pub(crate) task: Option<String>,
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Event {
    /// Reads `task [cpu] flags time: name: text`.
    fn parse(line: &str) -> Option<Self> {
        let (task, rest) = line.split_once(" [")?;
        let flags = rest.split_whitespace().nth(1)?;
        let (name, text) = rest.split_once(": ")?.1.split_once(": ")?;
        let in_task = flags.chars().nth(2)? == '.';

        Some(Self {
            task: in_task.then(|| task.trim().into()),
            name: name.into(),
            text: text.into(),
        })
    }

    /// The value of `name=value`.
    pub(crate) fn field(&self, name: &str) -> Option<&str> {
        let mut fields = self.text.split(' ').filter_map(|f| f.split_once('='));
        fields.find(|field| field.0 == name).map(|field| field.1)
    }

    pub(crate) fn is_allocation(&self) -> bool {
        matches!(&*self.name, "kmalloc" | "kmem_cache_alloc")
    }
}

/// Runs shell commands, and returns the events of these names that happened meanwhile.
pub(crate) fn record(machine: &Machine, names: &str, commands: &str) -> Result<Vec<Event>> {
    let text = machine.sh(&format!(
        "cd /sys/kernel/tracing && echo 0 >tracing_on && : >trace &&
        echo 0 >options/hash-ptr && echo {names} >set_event && {{
            echo 1 >&8 && {{ {commands}; }} && echo 0 >&8
        }} 8>tracing_on && : >set_event && cat trace"
    ));

    let counts = text.split_once("entries-written: ").context("no trace")?.1;
    let (kept, rest) = counts.split_once('/').context("no trace")?;
    ensure!(rest.split(' ').next() == Some(kept), "the trace overflowed");

    let lines = text.lines().filter(|line| !line.starts_with('#'));
    lines
        .map(|line| Event::parse(line).with_context(|| format!("cannot read `{line}`")))
        .collect()
}
