// SPDX-License-Identifier: GPL-2.0

//! What the driver costs: bus bytes, CPU time and memory, each against its target.
//! It fails if a count of bytes or allocations misses.
//!
//! usage: bench IMAGES CHART.svg [SECTION...]

mod bytes;
mod chart;
mod cpu;
mod machine;
mod memory;
mod planning;
mod score;
mod trace;
mod workloads;

use std::{cell::LazyCell, env, fs, path::Path, process::ExitCode};

use anyhow::{bail, Context, Result};

use machine::{Clock, Machine};
use score::Score;

const SECTIONS: [&str; 4] = ["bytes", "cpu", "planning", "memory"];

fn main() -> Result<ExitCode> {
    let arguments = Vec::from_iter(env::args_os().skip(1));
    let [images, chart, chosen @ ..] = &arguments[..] else {
        bail!("usage: bench IMAGES CHART.svg [SECTION...]");
    };
    if let Some(name) = chosen
        .iter()
        .find(|name| !SECTIONS.iter().any(|s| name == s))
    {
        bail!("there is no section {name:?}, only {}", SECTIONS.join(", "));
    }
    let wants = |section: &str| chosen.is_empty() || chosen.iter().any(|name| name == section);
    let (images, chart) = (Path::new(images), Path::new(chart));
    let machine = LazyCell::new(|| Machine::boot(images, Clock::Host));
    let mut score = Score::default();

    if wants("bytes") {
        let workloads = bytes::measure(&machine)?;
        bytes::report(&workloads, &mut score);
        fs::write(chart, chart::draw(&workloads)).with_context(|| chart.display().to_string())?;
        println!("  The chart is {}", chart.display());
    }
    if wants("cpu") {
        let counted = cpu::measure(&Machine::boot(images, Clock::Instructions))?;
        cpu::report(&counted, &cpu::measure(&machine)?, &mut score);
    }
    if wants("planning") {
        planning::report(&mut score);
    }
    if wants("memory") {
        memory::report_flush(&machine, &mut score)?;
        memory::report_display(&machine, &mut score)?;
        memory::report_planner(&mut score);
        memory::report_module(&images.join("pcf85176.ko"))?;
    }

    Ok(score.finish())
}
