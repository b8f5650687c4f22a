// SPDX-License-Identifier: GPL-2.0

//! Reads and checks the description of a display.
//!
//! The first flaw ends the reading, with one complaint that names the node and the cause.

mod chips;
mod leds;
mod node;
mod wiring;

pub(crate) use leds::{
    led_prefix,
    LedName,
    LedNode, //
};
pub(crate) use node::Node;

use super::{
    Digits,
    Glass, //
};
use crate::{
    heap::{
        self,
        List, //
    },
    lcd::{
        controller::{
            Bias,
            Chips,
            Mode,
            Part, //
            MAX_CONTRAST,
        },
        text,
        Result, //
    }, //
};
use node::flaw;
use wiring::Wiring;

/// What a display is like when it starts.
pub(crate) struct Setup {
    pub(crate) chips: Chips,
    pub(crate) glass: Glass,
    pub(crate) mode: Mode,
    pub(crate) bias: Bias,
    pub(crate) contrast: u8,
    pub(crate) refresh_ms: u32,
    pub(crate) retain_state_suspended: bool,
    pub(crate) retain_state_shutdown: bool,
    /// For the first lines.
    pub(crate) messages: List<List<u8>>,
}

impl Setup {
    /// That of a display whose description says no more than this.
    pub(crate) fn plain(chips: Chips, glass: Glass, mode: Mode) -> Self {
        Self {
            chips,
            glass,
            mode,
            bias: Bias::Third,
            contrast: MAX_CONTRAST,
            refresh_ms: 0,
            retain_state_suspended: false,
            retain_state_shutdown: false,
            messages: List::new(),
        }
    }
}

/// A display as it is described.
pub(crate) struct Description<N> {
    pub(crate) setup: Setup,
    /// One for each icon of the glass.
    pub(crate) leds: List<LedNode<N>>,
    pub(crate) label: Option<List<u8>>,
    pub(crate) second_address: Option<u16>,
    /// The chips are not wired to acknowledge.
    pub(crate) no_ack: bool,
}

impl<N: Node> Description<N> {
    /// Reads a display's node. One with no properties has the example glass.
    pub(crate) fn read(display: &N, part: &Part) -> Result<Self> {
        let label = node::file_name(display, c"label")?;
        let second_address = chips::second_address(display, part)?;
        let chips = chips::read(display, part, second_address.is_some())?;
        let mode = node::choice(display, c"nxp,backplanes", 4, part.modes, |mode| {
            mode as u32
        })?;
        let bias = node::choice(display, c"nxp,bias-divider", 3, part.biases, |bias| {
            bias as u32
        })?;
        let (glass, leds) = glass(display, &chips, mode)?;

        Ok(Self {
            setup: Setup {
                refresh_ms: node::number(display, c"nxp,refresh-interval-ms", Some(0))?,
                retain_state_suspended: display.has(c"retain-state-suspended"),
                retain_state_shutdown: display.has(c"retain-state-shutdown"),
                messages: default_messages(display, glass.lines.len())?,
                bias,
                contrast: chips::contrast(display, &chips)?,
                ..Setup::plain(chips, glass, mode)
            },
            leds,
            label,
            second_address,
            no_ack: display.has(c"nxp,no-ack"),
        })
    }
}

fn glass<N: Node>(display: &N, chips: &Chips, mode: Mode) -> Result<(Glass, List<LedNode<N>>)> {
    let (lines, leds) = wiring::children(display)?;
    let mut wiring = Wiring::new(chips, mode)?;
    let mut glass = Glass {
        lines: List::new(),
        icons: List::new(),
        is_example: lines.is_empty() && leds.is_none(),
    };

    if glass.is_example {
        heap::push(&mut glass.lines, Digits::example(chips, mode)?)?;
    }
    for line in lines {
        heap::push(&mut glass.lines, wiring.line(&line)?)?;
    }

    let leds = match leds {
        Some(leds) => leds::read(display, &leds, &mut wiring, &mut glass.icons)?,
        None => List::new(),
    };
    Ok((glass, leds))
}

fn default_messages<N: Node>(display: &N, lines: usize) -> Result<List<List<u8>>> {
    if !display.has(c"default-message") {
        return Ok(List::new());
    }

    let messages = node::strings(display, c"default-message")?;
    let (strings, most) = (messages.len(), text::MAX_BYTES);

    if strings > lines {
        return Err(flaw!(
            display,
            "default-message has {strings} strings for {lines} lines"
        ));
    }
    match messages
        .iter()
        .position(|message| text::check(message).is_err())
    {
        Some(line) => Err(flaw!(
            display,
            "default-message {line} must be UTF-8 of at most {most} bytes"
        )),
        None => Ok(messages),
    }
}
