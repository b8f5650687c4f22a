// SPDX-License-Identifier: GPL-2.0

//! Reads and checks the description of a display.
//!
//! The first flaw ends the reading, with one complaint that names the node and the cause.

mod leds;
mod node;
mod wiring;

pub(crate) use leds::{
    led_prefix,
    Icon,
    IconName, //
};
pub(crate) use node::Node;

use super::{
    cascade::{
        Cascade,
        CHIPS_PER_PORT,
        MAX_CHIPS, //
    },
    command::{
        Bias,
        Mode, //
    },
    font::DefaultFonts,
    part::{
        Cascading,
        Part, //
    },
    scene::Scene,
    text,
    Error,
    Result, //
};
use crate::heap::{
    self,
    List, //
};
use core::fmt;
use node::flaw;
use wiring::Wiring;

/// A display as it is described.
pub(crate) struct Description<N> {
    /// With the glass, the first settings and the default messages.
    pub(crate) scene: Scene,
    /// In the scene's order.
    pub(crate) icons: List<Icon<N>>,
    pub(crate) label: Option<List<u8>>,
    pub(crate) second_address: Option<u16>,
    /// SDAACK is left open.
    pub(crate) no_ack: bool,
}

impl<N: Node> Description<N> {
    /// Reads a display's node. A node with no properties gives the data sheets' example.
    pub(crate) fn read(display: &N, part: &Part, fonts: DefaultFonts<'_>) -> Result<Self> {
        let label = node::file_name(display, c"label")?;
        let second_address = second_address(display, part)?;
        let cascade = cascade(display, part, second_address.is_some())?;
        let backplanes = node::number(display, c"nxp,backplanes", Some(4))?;
        let mode = Mode::with_backplanes(backplanes)
            .ok_or_else(|| flaw!(display, "nxp,backplanes must be 1 to 4, not {backplanes}"))?;
        let mut scene = Scene::new(cascade, mode)?;

        scene.settings.bias = match node::number(display, c"nxp,bias-divider", Some(3))? {
            2 => Bias::Half,
            3 => Bias::Third,
            other => {
                return Err(flaw!(
                    display,
                    "nxp,bias-divider must be 2 or 3, not {other}"
                ))
            }
        };
        scene.settings.refresh_ms = node::number(display, c"nxp,refresh-interval-ms", Some(0))?;
        scene.settings.retain_state_suspended = display.has(c"retain-state-suspended");
        scene.settings.retain_state_shutdown = display.has(c"retain-state-shutdown");

        let icons = glass(display, &mut scene, fonts)?;
        default_messages(display, &mut scene)?;

        Ok(Self {
            scene,
            icons,
            label,
            second_address,
            no_ack: display.has(c"nxp,no-ack"),
        })
    }
}

fn second_address<N: Node>(display: &N, part: &Part) -> Result<Option<u16>> {
    if !display.has(c"reg") {
        return Ok(None);
    }
    match *node::cells(display, c"reg")? {
        [_] => Ok(None),
        _ if part.cascading == Cascading::None => Err(flaw!(
            display,
            "this part has no cascade: reg must be one address"
        )),
        [first, second @ 1..=0x7f] if second != first => Ok(Some(second as u16)),
        _ => Err(flaw!(
            display,
            "reg must be one 7-bit address, or two different ones"
        )),
    }
}

fn cascade<N: Node>(display: &N, part: &Part, two_addresses: bool) -> Result<Cascade> {
    let subaddresses = match display.has(c"nxp,subaddresses") {
        true => node::cells(display, c"nxp,subaddresses")?,
        false => heap::filled(0, 1)?,
    };

    if part.cascading == Cascading::None && *subaddresses != [0] {
        return Err(flaw!(
            display,
            "this part has no cascade: remove nxp,subaddresses"
        ));
    }
    for &subaddress in subaddresses.iter() {
        let wrong = |cause: fmt::Arguments<'_>| {
            Err(flaw!(
                display,
                "subaddress {subaddress} in nxp,subaddresses {cause}"
            ))
        };
        let last = part.subaddresses - 1;

        match subaddress as usize {
            MAX_CHIPS.. => wrong(format_args!(
                "is out of range: the last is {}",
                CHIPS_PER_PORT + last
            )),
            index if index % CHIPS_PER_PORT > last => wrong(format_args!(
                "does not exist: this part has 0 to {last}, and 8 to {} at a second address",
                CHIPS_PER_PORT + last
            )),
            CHIPS_PER_PORT.. if !two_addresses => {
                wrong(format_args!("needs a second address in reg"))
            }
            _ => Ok(()),
        }?;
    }
    Cascade::new(*part, &subaddresses)
        .ok_or_else(|| flaw!(display, "a subaddress is used twice in nxp,subaddresses"))
}

/// Adds the lines and the icons to the scene.
fn glass<N: Node>(
    display: &N,
    scene: &mut Scene,
    fonts: DefaultFonts<'_>,
) -> Result<List<Icon<N>>> {
    let (lines, leds) = wiring::children(display)?;
    let mut wiring = Wiring::new(scene.mode(), scene.cascade().columns())?;

    if lines.is_empty() && leds.is_none() {
        scene.add_example(fonts)?;
    }
    for line in lines {
        scene.add_line(wiring.line(&line)?, fonts)?;
    }
    match leds {
        Some(leds) => leds::read(display, &leds, &mut wiring, scene),
        None => Ok(List::new()),
    }
}

fn default_messages<N: Node>(display: &N, scene: &mut Scene) -> Result {
    if !display.has(c"default-message") {
        return Ok(());
    }

    let messages = node::strings(display, c"default-message")?;
    let (strings, lines) = (messages.len(), scene.lines().len());

    if strings > lines {
        return Err(flaw!(
            display,
            "default-message has {strings} strings for {lines} lines"
        ));
    }
    for (line, message) in messages.iter().enumerate() {
        scene
            .set_message(line, message)
            .map_err(|error| match error {
                Error::NoMemory => error,
                _ => flaw!(
                    display,
                    "default-message {line} must be UTF-8 of at most {} bytes",
                    text::MAX_BYTES
                ),
            })?;
    }
    Ok(())
}
