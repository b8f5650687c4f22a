// SPDX-License-Identifier: GPL-2.0

//! What a flush allocates, what a display keeps, and the size of the module.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, HashMap},
    path::Path,
    process::Command,
};

use anyhow::{ensure, Context, Result};
use host_tests::timing::planner_bytes;

use crate::{
    machine::{Machine, TEN_DIGITS, TEN_DIGITS_CLIENT},
    score::Score,
    trace::{self, Event},
};

const DISPLAY_TARGET: usize = 24 << 10;
const FLUSHES: usize = 20;

/// Counts the allocations of the driver's worker, and apart from them those of the I2C adapter.
pub(crate) fn report_flush(machine: &Machine, score: &mut Score) -> Result<()> {
    let events = trace::record(
        machine,
        "kmalloc kmem_cache_alloc workqueue_execute_start workqueue_execute_end \
         i2c_write i2c_result",
        &format!(
            "n=0; while [ $((n += 1)) -le {FLUSHES} ]; do echo $n >{TEN_DIGITS}/message; done"
        ),
    )?;
    let (mut worker, mut in_transfer) = (None, false);
    let (mut transfers, mut driver, mut adapter) = (0, 0, 0);

    for event in &events {
        match &*event.name {
            "workqueue_execute_start" if event.text.contains("pcf85176") => {
                worker = event.task.as_ref();
            }
            _ if worker.is_none() || worker != event.task.as_ref() => {}
            "workqueue_execute_end" => worker = None,
            "i2c_write" => in_transfer = true,
            "i2c_result" => (in_transfer, transfers) = (false, transfers + 1),
            _ if in_transfer => adapter += 1,
            _ => driver += 1,
        }
    }
    ensure!(transfers >= FLUSHES, "the trace has {transfers} transfers");

    println!("\nAllocations in {FLUSHES} flushes, in the guest");
    println!(
        "  by the driver: {driver}; target 0  {}",
        score.count(driver, 0)
    );
    println!("  by the virtio adapter, inside the transfers: {adapter}");
    Ok(())
}

/// Adds up the slab objects that binding a display, with a text on it, leaves allocated.
pub(crate) fn report_display(machine: &Machine, score: &mut Score) -> Result<()> {
    // The pause lets RCU free what it is going to.
    let [bind, unbind] = [6, 7].map(|file| format!("echo {TEN_DIGITS_CLIENT} >&{file} && pause 1"));

    // Opening the files allocates too, so that comes before the trace.
    machine.sh(&format!(
        "cd /sys/bus/i2c/drivers/pcf85176 && exec 6>bind 7>unbind && {unbind}"
    ));
    let events = trace::record(
        machine,
        "kmalloc kmem_cache_alloc kfree kmem_cache_free",
        &bind,
    )?;

    let mut live = HashMap::new();
    for event in &events {
        let address = event.field("ptr").context("an event has no address")?;
        if event.is_allocation() {
            live.insert(address, event);
        } else {
            live.remove(address);
        }
    }
    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for event in live.into_values() {
        let size = event.field("bytes_alloc").context("no size")?.parse()?;
        groups.entry(purpose(event)).or_default().push(size);
    }
    let mut groups = Vec::from_iter(groups);
    groups.sort_by_key(|(_, sizes)| Reverse(sizes.iter().sum::<usize>()));
    let total: usize = groups.iter().flat_map(|(_, sizes)| sizes).sum();
    ensure!(total > 0, "the trace has no allocations");

    println!("\nMemory of one chip with 10 digits: the slab objects that binding it leaves");
    println!("  {:28}  bytes  objects", "cache or caller");
    for (purpose, sizes) in groups {
        let bytes: usize = sizes.iter().sum();
        println!("  {purpose:28} {bytes:6}  {}", tally(&sizes));
    }
    let verdict = score.count(total, DISPLAY_TARGET);
    println!(
        "  {:28} {total:6}; target {DISPLAY_TARGET}  {verdict}",
        "in all"
    );
    Ok(())
}

/// Sizes such as `1x512 3x64`.
fn tally(sizes: &[usize]) -> String {
    let mut sizes = sizes.to_vec();
    sizes.sort_by_key(|&size| Reverse(size));
    let equal = sizes.chunk_by(PartialEq::eq);
    Vec::from_iter(equal.map(|run| format!("{}x{}", run.len(), run[0]))).join(" ")
}

/// An object's cache if it has one of its own, or else the function that asked for it.
fn purpose(event: &Event) -> &str {
    let site = event.field("call_site").unwrap_or_default();
    // Rust allocates through `krealloc` and `kvrealloc`, and the driver is the only Rust here.
    let is_rust = site.starts_with("_R") || site.starts_with("rust_") || site.contains("realloc");

    match event.field("name") {
        Some(cache) => cache,
        None if is_rust => "the driver's own",
        None => site.split(['+', '.']).next().unwrap_or(site),
    }
}

pub(crate) fn report_planner(score: &mut Score) {
    let [free, limited] = [None, Some(8)].map(planner_bytes);

    println!("\nMemory of the planner for one chip, on the host");
    println!("  with no length limit: {free} bytes");
    println!(
        "  behind an adapter that stops at 8 bytes: {limited}; target no more  {}",
        score.count(limited, free)
    );
}

pub(crate) fn report_module(module: &Path) -> Result<()> {
    let output = lcd_glass::pipe_through(Command::new("llvm-size-19").arg(module), &[])?;
    let output = String::from_utf8(output)?;
    let sizes = Vec::from_iter(
        output
            .split_whitespace()
            .filter_map(|n| n.parse::<usize>().ok()),
    );
    let [text, data, bss, total] = sizes.first_chunk().context("llvm-size gave no sizes")?;

    println!("\nThe module");
    println!("  text {text} + data {data} + bss {bss} = {total} bytes");
    Ok(())
}
