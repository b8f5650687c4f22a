// SPDX-License-Identifier: GPL-2.0

//! Reads the nodes of the LEDs: icons and bar graphs.

use super::{
    node::{
        self,
        flaw,
        Node,
        MAX_NAME, //
    },
    wiring::Wiring, //
};
use crate::{
    heap::{
        self,
        List, //
    },
    lcd::{
        glass::{
            Element,
            Icon, //
        },
        Result, //
    }, //
};

/// The longest name that leaves the LED core room to make it unique, by adding up to `_999`.
const MAX_SHARED_NAME: usize = MAX_NAME - "_999".len();

/// What stands between the two parts of an LED's name.
const SEPARATOR: usize = "::".len();

/// What an LED is called. A `function` or a `color` in its node overrides all but a label.
pub(crate) enum LedName {
    /// The node's `label`.
    Label,
    /// `<prefix>::<name>`, from `nxp,led-prefix` and `nxp,icon-name`.
    Given { prefix: List<u8>, name: List<u8> },
    /// It is named after the display and its first element.
    Unnamed,
}

/// The LED of an icon or a bar graph. The LED core reads the common properties that are not here.
pub(crate) struct LedNode<N> {
    pub(crate) node: N,
    pub(crate) name: LedName,
    pub(crate) first: Element,
    /// How many elements it has.
    pub(crate) steps: u32,
    /// At start-up.
    pub(crate) brightness: u32,
}

/// As much of a display's name as can start the name of an LED that ends in `::<rest>`.
///
/// Names that are cut may become equal, so they leave room to be made unique.
pub(crate) fn led_prefix<'a>(display: &'a [u8], rest: &[u8]) -> &'a [u8] {
    if display.len() + SEPARATOR + rest.len() <= MAX_NAME {
        return display;
    }

    let room = MAX_SHARED_NAME.saturating_sub(SEPARATOR + rest.len());
    let starts_character = |&end: &usize| !matches!(display.get(end), None | Some(0x80..=0xbf));

    &display[..(0..=room).rfind(starts_character).unwrap_or(0)]
}

fn name<N: Node>(led: &N, prefix: &[u8]) -> Result<LedName> {
    let label = node::file_name(led, c"label")?;

    match node::file_name(led, c"nxp,icon-name")? {
        _ if label.is_some() => Ok(LedName::Label),
        None => Ok(LedName::Unnamed),
        Some(name) if prefix.len() + SEPARATOR + name.len() > MAX_SHARED_NAME => Err(flaw!(
            led,
            "nxp,led-prefix and nxp,icon-name are longer than {} bytes together",
            MAX_SHARED_NAME - SEPARATOR
        )),
        Some(name) => Ok(LedName::Given {
            prefix: heap::copied(prefix)?,
            name,
        }),
    }
}

fn first_brightness<N: Node>(led: &N, steps: u32) -> Result<u32> {
    match node::string(led, c"default-state")?.as_deref() {
        Some(b"on") if steps == 1 => Ok(1),
        Some(b"on") => {
            // The LED core lets this shorten a bar graph.
            let most = node::number(led, c"max-brightness", Some(steps))?.min(steps);

            Ok(node::number(led, c"default-brightness", Some(most))?.min(most))
        }
        // The chips cannot be read, so there is nothing to keep.
        None | Some(b"off" | b"keep") => Ok(0),
        Some(_) => Err(flaw!(led, "default-state must be on, off or keep")),
    }
}

/// Reads the children of a display's `leds` node, and adds an icon for each.
pub(super) fn read<N: Node>(
    display: &N,
    leds: &N,
    wiring: &mut Wiring,
    icons: &mut List<Icon>,
) -> Result<List<LedNode<N>>> {
    let prefix = node::file_name(display, c"nxp,led-prefix")?;
    let mut nodes = List::new();

    for node in leds.children()? {
        let elements = wiring.icon(&node)?;
        let steps = elements.len() as u32;
        let led = LedNode {
            name: name(&node, prefix.as_deref().unwrap_or(b"lcd"))?,
            first: elements[0],
            steps,
            brightness: first_brightness(&node, steps)?,
            node,
        };
        let brightness = led.brightness;

        heap::push(
            icons,
            Icon {
                elements,
                brightness,
                ..Icon::default()
            },
        )?;
        heap::push(&mut nodes, led)?;
    }
    Ok(nodes)
}
