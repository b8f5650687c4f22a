// SPDX-License-Identifier: GPL-2.0

//! The command line.

use std::path::{Path, PathBuf};

use anyhow::{ensure, Result};
use clap::Parser;
use lcd_sim::Part;

use super::report::Format;

/// Boots Linux with the pcf85176 driver on a simulated I2C bus, and shows the glass.
///
/// On a terminal, the glass is drawn live beside the guest's shell. Otherwise, or with --run, it
/// is printed when the guest has finished.
#[derive(Debug, Parser)]
#[command(version, args_override_self = true)]
pub(crate) struct Options {
    /// A panel (.dtsi), an overlay or a tree, as source or compiled; or the name of a panel in
    /// dts/; or "example", for the glass of a display with no description
    pub(crate) glass: Option<PathBuf>,

    /// For `scripts/run/demo`: its variable GLASS, which the argument overrides.
    #[arg(long, value_name = "GLASS", hide = true)]
    pub(crate) default_glass: Option<PathBuf>,

    /// For `scripts/run/demo`: the panel for when neither is given, if the part can drive it.
    #[arg(long, value_name = "FILE", hide = true)]
    pub(crate) demo_glass: Option<PathBuf>,

    /// The controller, whatever the file says [default: the file's, or pcf85176]
    #[arg(short, long)]
    pub(crate) part: Option<Part>,

    /// Copy a file or a folder into the guest, to /root or to DEST
    #[arg(short, long, value_name = "PATH[:DEST]")]
    pub(crate) copy: Vec<String>,

    /// Run shell commands in place of the interactive shell, and exit with their status
    #[arg(short, long, value_name = "COMMANDS")]
    pub(crate) run: Option<String>,

    /// Add Debian's Python for arm64 to the guest. The first use downloads it
    #[arg(long)]
    pub(crate) python: bool,

    /// Start with a short tour of the first display
    #[arg(long)]
    pub(crate) tour: bool,

    /// Save the glass at the end: a picture as .svg or .png, or its text and icons as .json
    #[arg(short, long, value_name = "FILE", value_parser = save_path)]
    pub(crate) save: Vec<PathBuf>,

    /// Print each bus message, decoded, among the guest's output or to FILE
    #[arg(short, long, value_name = "FILE", require_equals = true)]
    pub(crate) traffic: Option<Option<PathBuf>>,

    /// Decides the chips' power-on state [default: random]
    #[arg(long, value_name = "NUMBER")]
    pub(crate) seed: Option<u64>,

    /// The folder with Image, pcf85176.ko, busybox and any modules/ to load first
    #[arg(long, value_name = "FOLDER", default_value = "build")]
    pub(crate) images: PathBuf,
}

/// Refuses a name now that could not be saved to when the run is over.
fn save_path(text: &str) -> Result<PathBuf> {
    let path = PathBuf::from(text);
    let folder = Path::new(".").join(path.parent().unwrap_or(&path));

    Format::of(&path)?;
    ensure!(folder.is_dir(), "its folder does not exist");
    Ok(path)
}
