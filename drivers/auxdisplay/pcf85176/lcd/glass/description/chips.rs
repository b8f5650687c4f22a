// SPDX-License-Identifier: GPL-2.0

//! Reads which chips a display has.

use super::node::{
    self,
    flaw,
    Node, //
};
use crate::{
    heap,
    lcd::{
        controller::{
            Chips,
            Part,
            CHIPS_PER_ADDRESS,
            MAX_CHIPS, //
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

    let chips = subaddresses
        .iter()
        .map(|&subaddress| (subaddress as usize, part.columns));
    Chips::new(*part, chips)
        .ok_or_else(|| flaw!(display, "a subaddress is used twice in nxp,subaddresses"))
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
