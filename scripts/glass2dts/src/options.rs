// SPDX-License-Identifier: GPL-2.0

//! The command line.

use anyhow::{bail, ensure, Context, Result};
use clap::{Parser, ValueEnum};
use encoding_rs::Encoding;
use lcd_glass::{Part, Segment, SharedPin};
use std::path::{Path, PathBuf};

/// No line has more digits, and no cascade as many outputs.
const MAX_RANGE: usize = 1024;

/// Turns an LCD's table of pins against commons into a device-tree overlay and a picture.
#[derive(Debug, Parser)]
#[command(version, after_help = EXAMPLE)]
pub struct Options {
    /// The table as CSV, Markdown or aligned text, at most 1 MiB; - is standard input
    pub table: PathBuf,

    /// Write here, not to standard output; a .dtsi file gets only the node's contents
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Draw the glass, all lit, as .svg or .png
    #[arg(short, long, value_name = "FILE")]
    pub picture: Option<PathBuf>,

    /// Write what was found as plain CSV, to mend and read again, even if the table is refused
    #[arg(long, value_name = "FILE")]
    pub grid: Option<PathBuf>,

    /// The chip output of each pin, such as 1-4=BP0-BP3,5-12=S7-S0
    #[arg(long, value_name = "PINS=OUTPUTS", value_delimiter = ',')]
    pub(crate) wire: Vec<String>,

    /// The end at which the digit with the lowest number is [default: left]
    #[arg(long, value_name = "END", conflicts_with = "lines")]
    pub(crate) digits_from: Option<End>,

    /// The digits of one line from left to right, such as 1-4 or 10-5; once for each line
    #[arg(long = "line", value_name = "DIGITS", value_parser = numbers)]
    pub(crate) lines: Vec<Numbers>,

    /// The table's segment letters that differ from the kernel's, such as G=g1,N=m
    #[arg(long, value_name = "LETTER=SEGMENT", value_delimiter = ',', value_parser = letter)]
    pub(crate) letters: Vec<(String, Segment)>,

    /// The side of its digit on which a point is [default: right, unless the table speaks against it]
    #[arg(long, value_name = "SIDE")]
    pub(crate) points: Option<End>,

    /// Another meaning for the cells with a text, or for one at a place: COL=2COL, K=half,
    /// @B6=minus, S3=icon:bell, X=NC
    #[arg(long = "cell", value_name = "CELL=MEANING", value_parser = cell)]
    #[arg(allow_hyphen_values = true)]
    pub(crate) cells: Vec<(String, String)>,

    /// Cells that are icons whatever they look like, such as 'B*,P?'
    #[arg(long, value_name = "PATTERNS", value_delimiter = ',')]
    pub(crate) icons: Vec<String>,

    /// A bar graph and its icons in the order in which they light, such as battery=B1-B4
    #[arg(long = "bar", value_name = "NAME=ICONS", value_parser = bar)]
    pub(crate) bars: Vec<(String, Vec<String>)>,

    /// The code page of a file that is not Unicode [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub(crate) encoding: Option<&'static Encoding>,

    /// Use the I2C pins of this board's header
    #[arg(long, conflicts_with = "bus")]
    pub(crate) board: Option<Board>,

    /// The label or path of the I2C bus in the board's tree [default: i2c1]
    #[arg(long, value_parser = bus)]
    pub(crate) bus: Option<String>,

    /// The controller
    #[arg(long, default_value = "pcf85176")]
    pub(crate) part: Part,

    /// What the VLCD pin of a Holtek or Vinka part is wired to: vdd (the default), resistor,
    /// open or segment
    #[arg(long, value_name = "WIRING")]
    pub(crate) shared_pin: Option<SharedPin>,

    /// The 7-bit I2C address, or two with a comma [default: the part's first, mostly 0x38]
    #[arg(long, value_delimiter = ',', value_parser = address)]
    address: Vec<usize>,

    /// The chips of a cascade, such as 0,1,4; 8 to 15 are at the second address
    #[arg(long, value_name = "LIST", default_value = "0", value_parser = numbers)]
    pub(crate) subaddresses: Numbers,

    /// The outputs of each chip in a cascade of mixed parts, such as 40,32
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub(crate) columns: Vec<usize>,

    /// The bias that the glass needs
    #[arg(long, default_value = "1/3")]
    pub(crate) bias: Bias,

    /// The display's name in sysfs, and the start of its icons' names
    #[arg(long, value_name = "NAME", value_parser = label)]
    pub(crate) label: Option<String>,
}

const EXAMPLE: &str = "\
A table, which may also be the other way round:

  Pin,Output,COM1,COM2,COM3,COM4
  5,S0,1F,1G,1E,1D
  6,S1,1A,1B,1C,BAT

  glass2dts table.csv --board raspberrypi-os -o lcd.dtso -p lcd.png";

/// An alias, so that clap takes the list as one value.
type Numbers = Vec<usize>;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum End {
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum Board {
    #[value(name = "rpi-4")]
    Rpi4,
    #[value(name = "rpi-5")]
    Rpi5,
    BeagleboneBlack,
    /// Any model under Raspberry Pi OS, with parameters for config.txt
    RaspberrypiOs,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Bias {
    #[value(name = "1/2")]
    Half = 2,
    #[value(name = "1/3")]
    Third = 3,
    #[value(name = "1/4")]
    Quarter = 4,
}

impl Options {
    /// Whether the output is the contents of a node, not an overlay.
    pub(crate) fn wants_contents(&self) -> bool {
        let extension = self.output.as_ref().and_then(|path| path.extension());
        extension.is_some_and(|extension| extension == "dtsi")
    }

    /// How to go on from a table that was not read as it should be.
    pub(crate) fn way_on(&self) -> String {
        let how = "in an editor or a spreadsheet, write a row for each pin there, such as \
            5,S0,1F,1G,1E,1D under Pin,Output,COM1,COM2,COM3,COM4, and give that as the table";
        if let Some(path) = self.grid.as_deref().map(Path::display) {
            return format!("what was found is in {path}, the file of --grid; {how}");
        }
        let mut names =
            std::iter::once("grid.csv".into()).chain((2..).map(|n| format!("grid{n}.csv")));
        let name = names.find(|name| !Path::new(name).exists());
        let name = name.unwrap_or_default();
        format!("--grid {name} writes what was found as plain CSV; {how}")
    }

    pub(crate) fn addresses(&self) -> Vec<usize> {
        match self.address.is_empty() {
            true => vec![self.part.address().into()],
            false => self.address.clone(),
        }
    }

    /// Unless it is given, the one wiring in which the chip neither drives the pin nor regulates.
    pub(crate) fn shared_pin(&self) -> Option<SharedPin> {
        (self.shared_pin).or(self.part.has_shared_pin().then_some(SharedPin::Vdd))
    }

    /// The name of an icon's LED, which becomes that of a folder in sysfs.
    pub(crate) fn led_name(&self, icon: &str) -> String {
        let icon = icon.replace(['/', ' '], "_");
        format!("{}::{icon}", self.label.as_deref().unwrap_or("lcd"))
    }
}

/// Spells out a range such as `1-4`, `S7-S0` or `1:S0-S9`.
pub(crate) fn expand(text: &str) -> Result<Vec<String>> {
    let Some(found) = regex!(r"^(.*?)(\d+) *- *(.*?)(\d+)$").captures(text.trim()) else {
        return Ok(vec![text.trim().into()]);
    };
    let prefix = found[1].to_ascii_uppercase();
    let is_alike = prefix.ends_with(&found[3].to_ascii_uppercase());
    ensure!(is_alike, "the ends of {text} are of different kinds");
    let (first, last): (usize, usize) = (found[2].parse()?, found[4].parse()?);
    let steps = first.abs_diff(last);
    ensure!(steps < MAX_RANGE, "a range has at most {MAX_RANGE} numbers");
    let mut numbers = Vec::from_iter(first.min(last)..=first.max(last));
    numbers.sort_by_key(|number| number.abs_diff(first));
    Ok(numbers.iter().map(|n| format!("{prefix}{n}")).collect())
}

fn list(text: &str) -> Result<Vec<String>> {
    let ranges: Result<Vec<_>> = text.split(',').map(expand).collect();
    Ok(ranges?.concat())
}

fn numbers(text: &str) -> Result<Numbers> {
    let number = |text: &String| text.parse().context(format!("{text:?} is not a number"));
    list(text)?.iter().map(number).collect()
}

fn letter(text: &str) -> Result<(String, Segment)> {
    let found = regex!(r"^\s*([A-Za-z]+[12]?)=(\w+)\s*$").captures(text);
    let found = found.context("expected a pair such as N=m")?;
    let segment = Segment::named(&found[2].to_ascii_lowercase());
    let segment = segment.context("the segments are a to m, g1, g2, dp, colon and minus")?;
    Ok((found[1].to_ascii_lowercase(), segment))
}

fn cell(text: &str) -> Result<(String, String)> {
    let found = regex!(r"^\s*(.*\S)\s*=\s*([^=]*[^=\s])\s*$").captures(text);
    let found = found.context("expected a pair such as COL=2COL")?;
    Ok((found[1].into(), found[2].into()))
}

fn bar(text: &str) -> Result<(String, Vec<String>)> {
    let found = regex!(r"^(\w[\w.-]{0,28})=(.+)$").captures(text);
    let found = found.context("expected a short name and icons, such as battery=B1-B4")?;
    let icons = list(&found[2])?;
    ensure!(icons.len() > 1, "a bar graph has at least two icons");
    Ok((found[1].into(), icons))
}

fn encoding(name: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .context("expected a name such as windows-1250, gbk or shift_jis")
}

fn bus(text: &str) -> Result<String> {
    let text = text.strip_prefix('&').unwrap_or(text);
    let found = regex!(r"^([A-Za-z_]\w*|(/[\w,.+@-]+)+)$").find(text);
    let cause = "expected a label such as i2c1, or a path such as /soc/i2c@1000";
    Ok(found.context(cause)?.as_str().into())
}

fn address(text: &str) -> Result<usize> {
    let digits = text.trim().to_ascii_lowercase();
    match digits.strip_prefix("0x").map(|d| u8::from_str_radix(d, 16)) {
        Some(Ok(address @ 1..=0x7f)) => Ok(address.into()),
        _ => bail!("expected a 7-bit address in hex, such as 0x38"),
    }
}

fn label(text: &str) -> Result<String> {
    let found = regex!(r"^\w[\w.-]{0,31}$").find(text);
    let cause = "expected up to 32 letters, digits, dots, hyphens and underscores";
    Ok(found.context(cause)?.as_str().into())
}
