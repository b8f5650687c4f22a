// SPDX-License-Identifier: GPL-2.0

//! Reads which chips a display has.

use super::node::{
    self,
    flaw,
    Node, //
};
use crate::{
    heap::{
        self,
        List, //
    },
    lcd::{
        controller::{
            Chips,
            Part,
            SharedPin,
            CHIPS_PER_ADDRESS,
            MAX_CHIPS, //
            MAX_CONTRAST,
        },
        Result, //
    }, //
};
use core::fmt;

pub(super) fn second_address<N: Node>(display: &N, part: &Part) -> Result<Option<u16>> {
    if !display.has(c"reg") {
        return Ok(None);
    }
    match *node::cells(display, c"reg")? {
        [_] => Ok(None),
        _ if part.subaddresses == 1 => Err(flaw!(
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

pub(super) fn read<N: Node>(display: &N, part: &Part, two_addresses: bool) -> Result<Chips> {
    let subaddresses = if display.has(c"nxp,subaddresses") {
        node::cells(display, c"nxp,subaddresses")?
    } else {
        heap::filled(0, 1)?
    };

    if part.subaddresses == 1 && *subaddresses != [0] {
        return Err(flaw!(
            display,
            "this part has no cascade: remove nxp,subaddresses"
        ));
    }
    for &subaddress in subaddresses.iter() {
        check_subaddress(display, part, two_addresses, subaddress as usize)?;
    }

    let widths = widths(display, part, subaddresses.len())?;
    let list = subaddresses
        .iter()
        .zip(widths)
        .map(|(&at, width)| (at as usize, width as usize));
    let mut chips = Chips::new(*part, list)
        .ok_or_else(|| flaw!(display, "a subaddress is used twice in nxp,subaddresses"))?;

    chips.shared_pin = shared_pin(display, part)?;
    chips.has_external_clock = display.has(c"clocks");
    Ok(chips)
}

/// The number of columns of each of so many chips.
fn widths<N: Node>(display: &N, part: &Part, count: usize) -> Result<List<u32>> {
    let own = part.columns as u32;

    if !display.has(c"nxp,columns") {
        return heap::filled(own, count);
    }

    let widths = node::cells(display, c"nxp,columns")?;
    let is_unknown = |&&width: &&u32| width != own && !part.neighbours.contains(&(width as usize));

    if widths.len() != count {
        Err(flaw!(
            display,
            "nxp,columns needs one width for each of {count} chips"
        ))
    } else if widths.iter().max() != Some(&own) {
        Err(flaw!(
            display,
            "the widest in nxp,columns must be the compatible part, which has {own}"
        ))
    } else if let Some(width) = widths.iter().find(is_unknown) {
        Err(flaw!(
            display,
            "nxp,columns: no part with these commands has {width} columns"
        ))
    } else {
        Ok(widths)
    }
}

/// A wrong guess could damage the chip or the glass, so there is no default.
fn shared_pin<N: Node>(display: &N, part: &Part) -> Result<Option<SharedPin>> {
    const WIRINGS: &str = r#""vdd", "resistor", "open" or "segment""#;

    match node::string(display, c"holtek,shared-pin")?.as_deref() {
        None if !part.has_shared_pin => Ok(None),
        Some(_) if !part.has_shared_pin => Err(flaw!(
            display,
            "this part has no shared pin: remove holtek,shared-pin"
        )),
        Some(b"vdd") => Ok(Some(SharedPin::Vdd)),
        Some(b"resistor") => Ok(Some(SharedPin::Resistor)),
        Some(b"open") => Ok(Some(SharedPin::Open)),
        Some(b"segment") => Ok(Some(SharedPin::Segment)),
        Some(_) => Err(flaw!(display, "holtek,shared-pin must be {WIRINGS}")),
        None => Err(flaw!(
            display,
            "holtek,shared-pin is missing: say what VLCD is wired to, {WIRINGS}"
        )),
    }
}

/// The contrast at start-up.
pub(super) fn contrast<N: Node>(display: &N, chips: &Chips) -> Result<u8> {
    if display.has(c"default-contrast") && !chips.has_contrast() {
        return Err(flaw!(
            display,
            "default-contrast: this display cannot set its drive voltage"
        ));
    }
    match node::number(display, c"default-contrast", Some(MAX_CONTRAST.into()))? {
        contrast if contrast <= MAX_CONTRAST.into() => Ok(contrast as u8),
        other => Err(flaw!(
            display,
            "default-contrast must be 0 to {MAX_CONTRAST}, not {other}"
        )),
    }
}

fn check_subaddress<N: Node>(
    display: &N,
    part: &Part,
    two_addresses: bool,
    subaddress: usize,
) -> Result {
    let wrong = |cause: fmt::Arguments<'_>| {
        Err(flaw!(
            display,
            "subaddress {subaddress} in nxp,subaddresses {cause}"
        ))
    };
    let last = part.subaddresses - 1;
    let very_last = CHIPS_PER_ADDRESS + last;

    match subaddress {
        MAX_CHIPS.. => wrong(format_args!("is out of range: the last is {very_last}")),
        _ if subaddress % CHIPS_PER_ADDRESS > last => wrong(format_args!(
            "does not exist: this part has 0 to {last}, and 8 to {very_last} at a second address"
        )),
        CHIPS_PER_ADDRESS.. if !two_addresses => {
            wrong(format_args!("needs a second address in reg"))
        }
        _ => Ok(()),
    }
}
