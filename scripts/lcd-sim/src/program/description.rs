// SPDX-License-Identifier: GPL-2.0

//! Which displays the command line asks for.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use anyhow::{bail, Result};
use lcd_glass::{Display, Node, Part, SharedPin};

use super::options::Options;
use crate::TOP;

/// Stands for a display whose node describes no glass.
const EXAMPLE: &str = "example";

/// The displays' nodes. Nothing inside them has been checked.
pub(crate) fn nodes(options: &Options) -> Result<Vec<Node>> {
    if let Some(name) = options.glass.as_ref().or(options.default_glass.as_ref()) {
        return load(find(name)?.as_deref(), options.part);
    }

    let demo = load(options.demo_glass.as_deref(), options.part)?;
    match demo.iter().all(|n| Display::from_node(n.clone()).is_ok()) {
        true => Ok(demo),
        false => load(None, options.part),
    }
}

/// The file that a GLASS names. The example has none.
fn find(name: &Path) -> Result<Option<PathBuf>> {
    // Not every shell expands the tilde in GLASS=~/file.
    let own = match (name.strip_prefix("~"), env::var_os("HOME")) {
        (Ok(rest), Some(home)) => Path::new(&home).join(rest),
        _ => name.into(),
    };
    let panels = Path::new(TOP).join("dts");
    let shipped = ["", ".dtsi", ".dtso"].map(|ending| {
        let mut path = panels.join(name).into_os_string();
        path.push(ending);
        PathBuf::from(path)
    });

    let mut files = [own].into_iter().chain(shipped);
    let found = files.find(|path| path.exists() && !path.is_dir());
    if found.is_some() || name == Path::new(EXAMPLE) {
        return Ok(found);
    }

    let entries = fs::read_dir(panels).into_iter().flatten().flatten();
    let mut known = Vec::from_iter(entries.filter_map(|entry| {
        Some(
            entry
                .file_name()
                .to_str()?
                .strip_suffix(".dtsi")?
                .to_owned(),
        )
    }));
    known.sort();
    bail!(
        "GLASS={} is neither a file nor one of: {} {EXAMPLE}",
        name.display(),
        known.join(" ")
    )
}

/// The nodes of a file, or else one with no glass. A part that is given replaces theirs.
fn load(file: Option<&Path>, part: Option<Part>) -> Result<Vec<Node>> {
    let fallback = part.unwrap_or_default();
    let mut nodes = match file {
        Some(path) => lcd_glass::load_nodes(path, fallback)?,
        None => {
            let mut node = Node::new(format!("lcd@{:x}", fallback.address()));
            node.set_cells("reg", [fallback.address().into()]);
            vec![node]
        }
    };

    if part.is_some() || file.is_none() {
        for node in &mut nodes {
            set_part(node, fallback);
        }
    }
    Ok(nodes)
}

/// Makes a node that of a part, with the properties that only Holtek's parts have or without them.
fn set_part(node: &mut Node, part: Part) {
    node.set_strings("compatible", [part.compatible().as_str()]);
    if !part.has_shared_pin() {
        let unwanted = [SharedPin::PROPERTY, "default-contrast"];
        (node.properties).retain(|(name, _)| !unwanted.contains(&name.as_str()));
    } else if node.property(SharedPin::PROPERTY).is_none() {
        node.set_strings(SharedPin::PROPERTY, [SharedPin::Segment.name()]);
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;
    use lcd_glass::CommandSet;

    use super::*;

    /// The cells in line 0, when the demo has these arguments.
    fn cells(arguments: &str) -> Result<usize> {
        let demo = format!("--demo-glass={TOP}/dts/meter-4-6.dtsi");
        let arguments = ["lcd-sim", &demo].into_iter().chain(arguments.split(' '));
        let display = Display::from_node(nodes(&Options::parse_from(arguments))?.remove(0))?;
        Ok(display.glass(display.backplanes).lines[0].digits.len())
    }

    #[test]
    fn the_demo_has_a_glass_for_every_part() {
        for part in CommandSet::ALL.into_iter().flat_map(CommandSet::parts) {
            // The meter panel needs 25 columns. A digit of the default glass takes two.
            let expected = if part.columns() < 25 {
                part.columns() / 2
            } else {
                4
            };
            assert_eq!(
                cells(&format!("--part={part}")).unwrap(),
                expected,
                "{part}"
            );
        }
    }

    #[test]
    fn a_glass_that_is_asked_for_is_never_replaced() {
        assert_eq!(cells("--default-glass=vim-878").unwrap(), 8);
        assert_eq!(cells("--default-glass=vim-878 example").unwrap(), 20);

        let error = |arguments| format!("{:#}", cells(arguments).unwrap_err());
        assert!(error("meter-4-6 --part=bu9796").contains("beyond the last column"));
        assert!(error("meter").contains("neither a file nor one of: de133 meter-4-6"));
    }
}
