// SPDX-License-Identifier: GPL-2.0

//! Tells the user why the chips cannot be reached, and what to do about it.

use super::Bus;
use crate::lcd::controller::{
    Chips,
    Part, //
};
use kernel::{
    device::Device,
    fmt,
    prelude::*, //
};

impl Bus {
    /// Fails if the adapter cannot carry what the chips need, and warns if it may not.
    pub(super) fn check(&self, dev: &Device, chips: &Chips) -> Result {
        let (longest, needed) = (self.limit(), chips.shortest_transfer());

        if longest < needed {
            dev_err!(
                dev,
                "this part needs writes of 1 to {needed} bytes, \
                 but the adapter stops at {longest}\n"
            );
            return Err(EOPNOTSUPP);
        }
        if self.no_ack && !self.adapter.has_mangling() {
            dev_warn!(
                dev,
                "nxp,no-ack: the adapter has no protocol mangling, so nothing will show if it \
                 ends a message at a missing acknowledge\n"
            );
        }
        Ok(())
    }

    /// Says what a user can do about chips that have never answered.
    ///
    /// Any error may be a missing acknowledge. An unusual one is named, in case it is not.
    pub(crate) fn explain(&self, dev: &Device, part: &Part, address: u16, error: Error) {
        let say = |advice: fmt::Arguments<'_>| {
            if error == ENXIO {
                dev_err!(dev, "no acknowledge at {address:#04x}{advice}\n");
            } else {
                dev_err!(
                    dev,
                    "no acknowledge at {address:#04x} ({error:?}){advice}\n"
                );
            }
        };
        let (first, last) = part.addresses;
        let wiring = match (part.subaddresses, last - first) {
            (1, 0) => "SDA and SCL",
            (1, _) => "SA0 and any other address pin",
            _ => "SA0 and nxp,subaddresses",
        };
        let sdaack = if self.no_ack {
            "if this adapter insists on one, wire SDAACK to SDA or use i2c-gpio"
        } else {
            "if it has an SDAACK that is not wired to SDA, add nxp,no-ack"
        };
        let check =
            |start: fmt::Arguments<'_>| say(fmt!(": {start}check the supply, {wiring}; {sdaack}"));

        match (address >> 1, last - first) {
            _ if (first..=last).contains(&address) => check(fmt!("")),
            (meant, _) if address & 1 == 0 && (first..=last).contains(&meant) => {
                say(fmt!(
                    ", which is the address in its 8-bit form: try {meant:#04x}"
                ));
            }
            (_, 0) => check(fmt!("this part answers at {first:#04x}; ")),
            (_, 1) => check(fmt!("this part answers at {first:#04x} or {last:#04x}; ")),
            _ => check(fmt!("this part answers at {first:#04x} to {last:#04x}; ")),
        }
    }
}
