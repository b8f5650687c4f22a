// SPDX-License-Identifier: GPL-2.0

//! Device-tree nodes: read from a blob, written as source.

use anyhow::{anyhow, bail, ensure, Context, Result};

/// A device-tree node and all below it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Node {
    /// With its unit address, such as `lcd@38`.
    pub name: String,
    /// Names and raw values, in order.
    pub properties: Vec<(String, Vec<u8>)>,
    /// In order.
    pub children: Vec<Node>,
}

/// Items of a list on one line of source.
const ITEMS_PER_ROW: usize = 8;

impl Node {
    /// An empty node.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// The root of a blob that `dtc` wrote.
    pub(crate) fn from_blob(blob: &[u8]) -> Result<Self> {
        fn copy(node: fdt::node::FdtNode<'_, '_>) -> Node {
            let properties = node.properties().map(|p| (p.name.into(), p.value.into()));
            Node {
                name: node.name.into(),
                properties: properties.collect(),
                children: node.children().map(copy).collect(),
            }
        }

        let tree = fdt::Fdt::new(blob).map_err(|error| anyhow!("{error}"))?;
        tree.find_node("/").map(copy).context("there is no root")
    }

    /// A property's raw value.
    pub fn property(&self, name: &str) -> Option<&[u8]> {
        let (_, value) = self.properties.iter().find(|(n, _)| n == name)?;
        Some(value)
    }

    /// A property that is a list of numbers.
    pub fn cells(&self, name: &str) -> Result<Option<Vec<usize>>> {
        self.property(name)
            .map(|value| as_cells(value).with_context(|| format!("{name} is no list of numbers")))
            .transpose()
    }

    /// A property that is one number.
    pub fn cell(&self, name: &str) -> Result<Option<usize>> {
        match self.cells(name)?.as_deref() {
            None => Ok(None),
            Some(&[cell]) => Ok(Some(cell)),
            Some(_) => bail!("{name} is not one number"),
        }
    }

    /// A property that is a list of strings.
    pub fn strings(&self, name: &str) -> Result<Option<Vec<&str>>> {
        self.property(name)
            .map(|value| as_strings(value).with_context(|| format!("{name} is not UTF-8 text")))
            .transpose()
    }

    /// A property that is one string.
    pub fn string(&self, name: &str) -> Result<Option<&str>> {
        let Some(strings) = self.strings(name)? else {
            return Ok(None);
        };
        ensure!(strings.len() == 1, "{name} is not one string");
        Ok(Some(strings[0]))
    }

    /// Adds a property or replaces its value.
    pub fn set(&mut self, name: &str, value: Vec<u8>) {
        match self.properties.iter_mut().find(|(n, _)| n == name) {
            Some((_, old)) => *old = value,
            None => self.properties.push((name.into(), value)),
        }
    }

    /// Sets a property to a list of 32-bit numbers.
    pub fn set_cells(&mut self, name: &str, cells: impl IntoIterator<Item = usize>) {
        let bytes = cells.into_iter().flat_map(|c| (c as u32).to_be_bytes());
        self.set(name, bytes.collect());
    }

    /// Sets a property to a list of strings.
    pub fn set_strings<'a>(&mut self, name: &str, strings: impl IntoIterator<Item = &'a str>) {
        let bytes = strings.into_iter().flat_map(|s| s.bytes().chain([0]));
        self.set(name, bytes.collect());
    }

    /// Whether `status` leaves the node in use.
    pub fn is_enabled(&self) -> bool {
        matches!(self.property("status"), None | Some(b"okay\0" | b"ok\0"))
    }

    /// The children that are in use.
    pub fn enabled_children(&self) -> impl Iterator<Item = &Node> {
        self.children.iter().filter(|child| child.is_enabled())
    }

    /// A copy that refers to nothing on its board: no supplies, clocks, pins or trigger sources.
    pub fn detached(&self) -> Self {
        let is_reference = |name: &str| {
            let starts = ["clock", "assigned-clock", "pinctrl-", "power-domain"];
            let ends = ["-supply", "phandle", "trigger-sources"];
            starts.iter().any(|start| name.starts_with(start))
                || ends.iter().any(|end| name.ends_with(end))
        };
        let kept = self.properties.iter().filter(|(n, _)| !is_reference(n));
        Self {
            name: self.name.clone(),
            properties: kept.cloned().collect(),
            children: self.children.iter().map(Self::detached).collect(),
        }
    }

    /// The node as source, indented by `depth` tabs.
    pub fn dts(&self, depth: usize) -> String {
        let indent = "\t".repeat(depth);
        let contents = self.contents_dts(depth + 1);
        format!("{indent}{} {{\n{contents}{indent}}};\n", self.name)
    }

    /// What is between the node's braces as source, indented by `depth` tabs.
    pub fn contents_dts(&self, depth: usize) -> String {
        let indent = "\t".repeat(depth);
        let mut text = String::new();

        for (name, value) in &self.properties {
            text += &format!("{indent}{name}");
            if !value.is_empty() {
                let margin = name.len() + " = ".len();
                let (tabs, spaces) = ("\t".repeat(margin / 8), " ".repeat(margin % 8));
                let items = self.items(name, value);
                let rows: Vec<_> = items.chunks(ITEMS_PER_ROW).map(|r| r.join(", ")).collect();
                text += " = ";
                text += &rows.join(&format!(",\n{indent}{tabs}{spaces}"));
            }
            text += ";\n";
        }
        for child in &self.children {
            if !text.is_empty() {
                text.push('\n');
            }
            text += &child.dts(depth);
        }
        text
    }

    /// Spells a value. A blob has no types, so this is a guess, but each gives the same bytes.
    fn items(&self, name: &str, value: &[u8]) -> Vec<String> {
        let strings = as_strings(value).filter(|_| value[0] != 0 || name == "default-message");
        if let Some(strings) = strings {
            return strings.into_iter().map(quote).collect();
        }
        let Some(cells) = as_cells(value) else {
            let bytes: Vec<_> = value.iter().map(|byte| format!("{byte:02x}")).collect();
            return vec![format!("[{}]", bytes.join(" "))];
        };
        if name == "reg" && self.property("compatible").is_some() {
            return cells.iter().map(|cell| format!("<{cell:#x}>")).collect();
        }
        let group = if name == "segments" { 2 } else { cells.len() };
        let numbers: Vec<_> = cells.iter().map(usize::to_string).collect();
        let groups = numbers.chunks(group);
        groups.map(|g| format!("<{}>", g.join(" "))).collect()
    }
}

fn as_cells(value: &[u8]) -> Option<Vec<usize>> {
    let cell = |bytes: &[u8]| Some(u32::from_be_bytes(bytes.try_into().ok()?) as usize);
    value.chunks(4).map(cell).collect()
}

fn as_strings(value: &[u8]) -> Option<Vec<&str>> {
    let text = std::str::from_utf8(value.strip_suffix(&[0])?).ok()?;
    Some(text.split('\0').collect())
}

fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            // A preprocessor that knows trigraphs would read `??/` as a backslash.
            '?' if quoted.ends_with('?') => quoted += "\\x3f",
            _ if c.is_ascii_control() => quoted += &format!("\\x{:02x}", c as u8),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
