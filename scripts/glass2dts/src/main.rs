// SPDX-License-Identifier: GPL-2.0

//! The `glass2dts` command.

use anyhow::{ensure, Context, Result};
use clap::Parser;
use glass2dts::Options;
use lcd_glass::Picture;
use std::io::{self, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{fs, process::ExitCode};

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("glass2dts: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> Result<()> {
    let table = &options.table;
    let written = [&options.output, &options.picture, &options.grid];
    let written = Vec::from_iter(written.into_iter().flatten());
    for (index, path) in written.iter().enumerate() {
        let name = path.display();
        ensure!(!is_same_file(path, table), "{name} is the table itself");
        let is_same = |other: &&PathBuf| other == path || is_same_file(other, path);
        let is_twice = written[..index].iter().any(is_same);
        ensure!(!is_twice, "two options name the same file, {name}");
    }

    let bytes = match table.to_str() {
        Some("-") => glass2dts::read(io::stdin()),
        _ => glass2dts::read(fs::File::open(table).with_context(|| name(table))?),
    };
    let bytes = bytes.with_context(|| name(table))?;
    if let Some(path) = &options.grid {
        fs::write(path, glass2dts::grid(&bytes, options)).with_context(|| name(path))?;
    }
    let conversion = glass2dts::convert(&bytes, options).with_context(|| name(table))?;

    if let Some(path) = &options.picture {
        let display = &conversion.display;
        Picture::new(&display.glass(display.backplanes), |_| true).save(path)?;
    }
    match &options.output {
        Some(path) => fs::write(path, &conversion.source).with_context(|| name(path))?,
        None => io::stdout().write_all(conversion.source.as_bytes())?,
    }
    for sentence in &conversion.report {
        eprintln!("{sentence}");
    }
    Ok(())
}

fn name(path: &Path) -> String {
    path.display().to_string()
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity = |path| fs::metadata(path).ok().map(|m| (m.dev(), m.ino()));
    identity(one).is_some() && identity(one) == identity(other)
}
