// SPDX-License-Identifier: GPL-2.0

//! A display's node, read as the binding says.

use crate::{BarGraph, Digit, Element, Glass, Icon, Line, Node, Part, Segment, SharedPin};
use anyhow::{bail, ensure, Context, Result};
use std::collections::{BTreeMap, HashMap};

/// From this subaddress on, the chips are at the second I2C address.
const CHIPS_PER_ADDRESS: usize = 8;

/// The LED core's names for `LED_COLOR_ID_*`.
const COLORS: &str =
    "white red green blue amber violet yellow ir multicolor rgb purple orange pink cyan lime";

/// One chip or cascade, and its glass.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Display {
    /// The controller.
    pub part: Part,
    /// The name in `/sys/class/auxdisplay`, if the node sets one.
    pub label: Option<String>,
    /// One or two 7-bit I2C addresses.
    pub addresses: Vec<u8>,
    /// The chips in column order: 0 to 7 are at the first address, 8 to 15 at the second.
    pub subaddresses: Vec<u8>,
    /// The part that each of those chips is, or one that is as wide.
    pub parts: Vec<Part>,
    /// The drive mode at start-up: 1 to 4, or 8.
    pub backplanes: usize,
    /// 2 to 4.
    pub bias_divider: usize,
    /// What is on the pin that can be VLCD, if the part has one.
    pub shared_pin: Option<SharedPin>,
    /// Whether SDAACK is left open.
    pub no_ack: bool,
    /// The glass, if the node describes one. See [`Display::glass`].
    pub described: Option<Glass>,
    /// The node that all this was read from.
    pub node: Node,
}

impl Display {
    /// Reads a node. An error names the node at fault and the cause.
    pub fn from_node(node: Node) -> Result<Self> {
        let name = node.name.clone();
        Self::read(node).context(name)
    }

    fn read(node: Node) -> Result<Self> {
        let part = Part::of(&node).context("compatible names no known part")?;
        let addresses = addresses(&node)?;
        let subaddresses = subaddresses(&node, part, addresses.len())?;
        let mut display = Self {
            part,
            label: node.string("label")?.map(String::from),
            addresses,
            parts: parts(&node, part, subaddresses.len())?,
            subaddresses,
            backplanes: choice(&node, "nxp,backplanes", part.backplanes(), 4)?,
            bias_divider: choice(&node, "nxp,bias-divider", part.bias_dividers(), 3)?,
            shared_pin: shared_pin(&node, part)?,
            no_ack: node.property("nxp,no-ack").is_some(),
            described: None,
            node,
        };
        display.check_contrast()?;

        let mut reader = GlassReader {
            columns: display.columns(),
            segment_columns: display.segment_columns(display.backplanes),
            backplanes: display.backplanes,
            led_prefix: display
                .node
                .string("nxp,led-prefix")?
                .unwrap_or("lcd")
                .into(),
            owners: HashMap::new(),
        };
        display.described = reader.glass(&display.node)?;
        Ok(display)
    }

    fn check_contrast(&self) -> Result<()> {
        let Some(contrast) = self.node.cell("default-contrast")? else {
            return Ok(());
        };
        ensure!(
            self.shared_pin.is_some_and(SharedPin::has_contrast),
            "default-contrast is given, but this display cannot set its contrast"
        );
        ensure!(
            contrast <= SharedPin::MAX_CONTRAST,
            "default-contrast is {contrast}, not 0 to {}",
            SharedPin::MAX_CONTRAST
        );
        Ok(())
    }

    /// Columns of all chips together, in the mode at start-up.
    pub fn columns(&self) -> usize {
        self.columns_in(self.backplanes)
    }

    /// Columns of all chips together, in a mode.
    pub fn columns_in(&self, backplanes: usize) -> usize {
        self.parts.iter().map(|p| p.columns_in(backplanes)).sum()
    }

    /// How many of them can have glass: all but a shared pin that is no segment.
    pub fn segment_columns(&self, backplanes: usize) -> usize {
        let lost = self.shared_pin.is_some_and(|pin| pin != SharedPin::Segment);
        self.columns_in(backplanes) - usize::from(lost)
    }

    /// The I2C address and the A2..A0 value of each chip, in column order.
    pub fn chips(&self) -> impl Iterator<Item = (u8, u8)> + '_ {
        self.subaddresses.iter().map(|&subaddress| {
            let address = self.addresses[usize::from(subaddress) / CHIPS_PER_ADDRESS];
            (address, subaddress % CHIPS_PER_ADDRESS as u8)
        })
    }

    /// The described glass, or else the default for a mode.
    pub fn glass(&self, backplanes: usize) -> Glass {
        let example = || Glass::example(backplanes, self.segment_columns(backplanes));
        self.described.clone().unwrap_or_else(example)
    }
}

/// A property that has to be one of the values that the part can do.
fn choice(node: &Node, name: &str, values: &[usize], default: usize) -> Result<usize> {
    let value = node.cell(name)?.unwrap_or(default);
    let allowed = match values {
        [first, _, _, .., last] => format!("{first} to {last}"),
        _ => Vec::from_iter(values.iter().map(usize::to_string)).join(" or "),
    };
    ensure!(values.contains(&value), "{name} is {value}, not {allowed}");
    Ok(value)
}

fn shared_pin(node: &Node, part: Part) -> Result<Option<SharedPin>> {
    let name = SharedPin::PROPERTY;
    match (node.string(name)?, part.has_shared_pin()) {
        (Some(text), true) => text.parse().map(Some).context(name),
        (None, false) => Ok(None),
        (Some(_), false) => bail!("{name} is given, but the {part} has no such pin"),
        (None, true) => bail!("{name} is missing: vdd, resistor, open or segment"),
    }
}

fn parts(node: &Node, widest: Part, chips: usize) -> Result<Vec<Part>> {
    let Some(widths) = node.cells("nxp,columns")? else {
        return Ok(vec![widest; chips]);
    };
    ensure!(
        widths.len() == chips,
        "nxp,columns has {} widths for {chips} chips",
        widths.len()
    );
    ensure!(
        widths.iter().max() == Some(&widest.columns()),
        "the widest in nxp,columns is not the {} of the {widest}",
        widest.columns()
    );
    let part = |&width| {
        let unknown = || format!("nxp,columns: no part of {width} cascades with the {widest}");
        widest.neighbour(width).with_context(unknown)
    };
    widths.iter().map(part).collect()
}

fn addresses(node: &Node) -> Result<Vec<u8>> {
    let reg = node.cells("reg")?.context("reg is missing")?;
    match reg[..] {
        [_] => {}
        [first, second] => ensure!(first != second, "reg has {first:#x} twice"),
        _ => bail!("reg has {} addresses, not 1 or 2", reg.len()),
    }
    if let Some(address) = reg.iter().find(|a| !(1..=0x7f).contains(*a)) {
        bail!("reg has {address:#x}, which is no 7-bit I2C address");
    }
    Ok(reg.into_iter().map(|address| address as u8).collect())
}

fn subaddresses(node: &Node, part: Part, addresses: usize) -> Result<Vec<u8>> {
    let list = node.cells("nxp,subaddresses")?.unwrap_or(vec![0]);
    ensure!(!list.is_empty(), "nxp,subaddresses is empty");
    ensure!(
        part.cascades() || (list == [0] && addresses == 1),
        "{} cannot be cascaded",
        part.compatible()
    );
    for (place, subaddress) in list.iter().enumerate() {
        ensure!(
            *subaddress < addresses * CHIPS_PER_ADDRESS,
            "subaddress {subaddress} is not 0 to 7, or 8 to 15 with a second address in reg"
        );
        ensure!(
            subaddress % CHIPS_PER_ADDRESS < part.subaddresses().into(),
            "{} has no subaddress {subaddress}: {} chips can share an address",
            part.compatible(),
            part.subaddresses()
        );
        ensure!(
            !list[..place].contains(subaddress),
            "nxp,subaddresses has {subaddress} twice"
        );
    }
    Ok(list.into_iter().map(|s| s as u8).collect())
}

/// What an element is used for.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Segment,
    Minus,
    Icon,
    Bar,
}

impl Use {
    /// Whether one element may have both uses. `same_node` if one node names it twice.
    fn may_share(self, other: Self, same_node: bool) -> bool {
        match (self, other) {
            (Self::Segment | Self::Minus, Self::Segment | Self::Minus) => same_node,
            (Self::Icon, Self::Minus | Self::Bar) | (Self::Minus | Self::Bar, Self::Icon) => true,
            _ => false,
        }
    }
}

/// Reads lines and LEDs, and sees that each element exists and is shared only where it may be.
struct GlassReader {
    columns: usize,
    segment_columns: usize,
    backplanes: usize,
    led_prefix: String,
    owners: HashMap<Element, Vec<(Use, String)>>,
}

impl GlassReader {
    fn glass(&mut self, display: &Node) -> Result<Option<Glass>> {
        let mut lines = Vec::new();
        let mut glass = Glass::default();
        let mut has_leds = false;

        for child in display.enabled_children() {
            let name = &child.name;
            if name == "leds" {
                has_leds = true;
                for led in child.enabled_children() {
                    let path = format!("leds/{}", led.name);
                    self.led(led, &path, &mut glass).context(path)?;
                }
            } else if let Some(number) = name.strip_prefix("line-").and_then(|n| n.parse().ok()) {
                lines.push((number, self.line(child).context(name.clone())?));
            } else {
                bail!("{name} is neither line-N nor leds");
            }
        }
        if lines.is_empty() && !has_leds {
            return Ok(None);
        }
        glass.lines = in_order(lines, "line")?;
        Ok(Some(glass))
    }

    fn line(&mut self, node: &Node) -> Result<Line> {
        let digits = node.enabled_children().map(|child| {
            self.digit(child, &format!("{}/{}", node.name, child.name))
                .context(child.name.clone())
        });
        let line = Line {
            digits: in_order(digits.collect::<Result<_>>()?, "digit")?,
        };
        ensure!(!line.digits.is_empty(), "there are no digits");
        ensure!(
            !line.is_fourteen() || line.segments().all(|(segment, _)| segment != Segment::G),
            "a 14-segment line has g1 and g2, not g"
        );
        Ok(line)
    }

    fn digit(&mut self, node: &Node, path: &str) -> Result<(usize, Digit)> {
        let place = node.cell("reg")?.context("reg is missing")?;
        let names = node.strings("segment-names")?;
        let names = names.context("segment-names is missing")?;
        let cells = node.cells("segments")?.context("segments is missing")?;
        ensure!(
            cells.len() == 2 * names.len(),
            "segments has {} numbers, but {} segment-names need {}",
            cells.len(),
            names.len(),
            2 * names.len()
        );

        let segments = names.into_iter().zip(cells.chunks(2)).map(|(name, cells)| {
            let segment = Segment::named(name).context(format!("no segment is named {name:?}"))?;
            let purpose = match segment {
                Segment::Minus => Use::Minus,
                _ => Use::Segment,
            };
            Ok((segment, self.claim(cells, purpose, path)?))
        });
        let segments = segments.collect::<Result<_>>()?;
        Ok((place, Digit { segments }))
    }

    fn led(&mut self, node: &Node, path: &str, glass: &mut Glass) -> Result<()> {
        let reg = node.cells("reg")?.context("reg is missing")?;
        ensure!(
            !reg.is_empty() && reg.len() % 2 == 0,
            "reg is not <column backplane>"
        );
        let purpose = if reg.len() == 2 { Use::Icon } else { Use::Bar };
        let elements = reg.chunks(2).map(|cells| self.claim(cells, purpose, path));
        let elements = elements.collect::<Result<Vec<_>>>()?;
        let name = led_name(node, &self.led_prefix, elements[0])?;

        match elements[..] {
            [element] => glass.icons.push(Icon { name, element }),
            _ => glass.bar_graphs.push(BarGraph { name, elements }),
        }
        Ok(())
    }

    fn claim(&mut self, cells: &[usize], purpose: Use, claimant: &str) -> Result<Element> {
        let element = Element::new(cells[0], cells[1]);
        ensure!(
            element.column < self.columns,
            "{element} is beyond the last column, {}",
            self.columns - 1
        );
        ensure!(
            element.column < self.segment_columns,
            "{element} is on the shared pin, and {} is not \"segment\"",
            SharedPin::PROPERTY
        );
        ensure!(
            element.backplane < self.backplanes,
            "{element} is on a backplane that nxp,backplanes = <{}> does not drive",
            self.backplanes
        );
        let owners = self.owners.entry(element).or_default();
        for (other, owner) in owners.iter() {
            let may_share = purpose.may_share(*other, owner == claimant);
            ensure!(may_share, "{element} is used by {owner} too");
        }
        owners.push((purpose, claimant.into()));
        Ok(element)
    }
}

/// Sorts items whose numbers must run from 0 with no gap.
fn in_order<T>(items: Vec<(usize, T)>, what: &str) -> Result<Vec<T>> {
    let mut sorted = BTreeMap::new();
    for (number, item) in items {
        let old = sorted.insert(number, item);
        ensure!(old.is_none(), "{what} {number} is there twice");
    }
    if let Some(gap) = (0..sorted.len()).find(|number| !sorted.contains_key(number)) {
        bail!("{what} {gap} is missing");
    }
    Ok(sorted.into_values().collect())
}

/// The name that the LED core composes, without the display's name in front.
fn led_name(node: &Node, led_prefix: &str, element: Element) -> Result<String> {
    if let Some(label) = node.string("label")? {
        return Ok(label.into());
    }
    let color = node.cell("color")?.and_then(|id| COLORS.split(' ').nth(id));
    let prefix = color.unwrap_or_default();
    Ok(
        match (node.string("function")?, node.cell("function-enumerator")?) {
            (Some(function), Some(number)) => format!("{prefix}:{function}-{number}"),
            (Some(function), None) => format!("{prefix}:{function}"),
            (None, _) if color.is_some() => format!("{prefix}:"),
            (None, _) => match node.string("nxp,icon-name")? {
                Some(name) => format!("{led_prefix}::{name}"),
                None => format!("::{}-{}", element.column, element.backplane),
            },
        },
    )
}
