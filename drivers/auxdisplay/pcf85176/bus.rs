// SPDX-License-Identifier: GPL-2.0

//! Puts the planner's messages on the I2C bus, and decides what counts as a failure.

use crate::{
    abstractions::i2c::{self, Adapter},
    lcd::{
        part::Part,
        plan::{Message, MAX_MESSAGE},
    },
};
use kernel::{
    device::{Core, Device},
    i2c::I2cClient,
    prelude::*,
    sync::{
        atomic::{Atomic, Relaxed},
        Arc,
    },
};

/// What has been sent to one display, failed attempts included.
struct Statistics {
    transfers: Atomic<u64>,
    /// With the address bytes.
    bytes: Atomic<u64>,
    errors: Atomic<u64>,
}

/// Whether an error is one of the ways in which adapters report a missing acknowledge.
fn is_nak(error: Error) -> bool {
    [ENXIO, EREMOTEIO, EIO].contains(&error)
}

pub(crate) struct Bus {
    adapter: Adapter,
    /// By port.
    addresses: [u16; 2],
    /// The chips are not wired to acknowledge.
    no_ack: bool,
    /// The address of the last message that failed.
    failed_address: u16,
    statistics: Arc<Statistics>,
}

impl Bus {
    /// Fails, and says why, if the adapter cannot carry the part's messages.
    pub(crate) fn new(
        client: &I2cClient<Core<'_>>,
        part: &Part,
        second_address: Option<u16>,
        no_ack: bool,
    ) -> Result<Self> {
        let dev = client.as_ref();
        let adapter = Adapter::of(client, MAX_MESSAGE)?;
        let (longest, needed) = (adapter.longest_write(), part.shortest_data_message());

        let Some(address) = i2c::address(client) else {
            dev_err!(dev, "the chip cannot have a 10-bit address\n");
            return Err(EINVAL);
        };
        if longest < needed {
            dev_err!(
                dev,
                "this part needs writes of 1 to {needed} bytes, but the adapter stops at {longest}\n"
            );
            return Err(EOPNOTSUPP);
        }
        if no_ack && !adapter.can_ignore_nak() {
            dev_warn!(
                dev,
                "nxp,no-ack: the adapter has no protocol mangling, so nothing will show if it \
                 ends a message at a missing acknowledge\n"
            );
        }
        if let Some(second) = second_address {
            i2c::claim_address(client, second).inspect_err(|&error| {
                if error != ENOMEM {
                    dev_err!(
                        dev,
                        "cannot use the second address, {second:#04x}: {error:?}\n"
                    );
                }
            })?;
        }

        let statistics = Statistics {
            transfers: Atomic::new(0),
            bytes: Atomic::new(0),
            errors: Atomic::new(0),
        };
        let statistics = Arc::new(statistics, GFP_KERNEL)?;

        #[cfg(CONFIG_DEBUG_FS)]
        crate::abstractions::debugfs::add_counters(
            client,
            &statistics,
            &[
                (c"transfers", |statistics| &statistics.transfers),
                (c"bytes", |statistics| &statistics.bytes),
                (c"errors", |statistics| &statistics.errors),
            ],
        )?;

        Ok(Self {
            adapter,
            addresses: [address, second_address.unwrap_or(address)],
            no_ack,
            failed_address: address,
            statistics,
        })
    }

    /// The longest message, without the address byte.
    pub(crate) fn limit(&self) -> usize {
        self.adapter.longest_write()
    }

    pub(crate) fn send(&mut self, message: Message<'_>) -> Result {
        let (port, bytes, expects_nak) = match message {
            Message::Write(port, bytes) => (port, bytes, self.no_ack),
            Message::Overrun(port, bytes) => (port, bytes, true),
            Message::WakeUp => {
                self.wake_up();
                return Ok(());
            }
        };
        let address = self.addresses[port as usize];

        match self.write(address, bytes, expects_nak) {
            Err(error) if expects_nak && is_nak(error) && !self.adapter.can_ignore_nak() => Ok(()),
            result => result.inspect_err(|_| {
                self.statistics.errors.add(1, Relaxed);
                self.failed_address = address;
            }),
        }
    }

    /// Sends the address byte 0x00. If that fails, so will the next message.
    fn wake_up(&mut self) {
        /// A general call that the I2C specification leaves undefined, and tells devices to ignore.
        const HARMLESS: u8 = 0x02;

        let refused = !self.adapter.can_write_nothing()
            || (self.write(0, &[], true)).is_err_and(|error| [EOPNOTSUPP, EINVAL].contains(&error));

        // Unless some device answers general calls, the adapter stops after the address anyway.
        if refused {
            let _ = self.write(0, &[HARMLESS], true);
        }
    }

    fn write(&mut self, address: u16, bytes: &[u8], ignore_nak: bool) -> Result {
        self.statistics.transfers.add(1, Relaxed);
        self.statistics.bytes.add(1 + bytes.len() as u64, Relaxed);
        self.adapter.write(address, bytes, ignore_nak)
    }

    /// Says what a user can do about chips that have never answered.
    pub(crate) fn explain(&self, dev: &Device, error: Error) {
        let address = self.failed_address;

        if !is_nak(error) {
            dev_err!(dev, "cannot start the display: {error:?}\n");
        } else if matches!(address, 0x70 | 0x72) {
            dev_err!(
                dev,
                "no acknowledge at {address:#04x}, which is the address in its 8-bit form: \
                 try {:#04x}\n",
                address >> 1
            );
        } else {
            dev_err!(
                dev,
                "no acknowledge at {address:#04x}: check the supply, SA0 and nxp,subaddresses; \
                 if SDAACK is not wired to SDA, add nxp,no-ack\n"
            );
        }
    }
}
