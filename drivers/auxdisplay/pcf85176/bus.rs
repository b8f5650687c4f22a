// SPDX-License-Identifier: GPL-2.0

//! Puts the planner's messages on the I2C bus, and decides what counts as a failure.

use crate::{
    abstractions::i2c::{
        self,
        Adapter, //
    },
    lcd::{
        part::Part,
        plan::{
            Message,
            MAX_MESSAGE, //
        },
    }, //
};
use kernel::{
    device::{
        Core,
        Device, //
    },
    fmt,
    i2c::I2cClient,
    prelude::*,
    sync::{
        atomic::{
            Atomic,
            Relaxed, //
        },
        Arc, //
    },
    time::{
        Delta,
        Instant,
        Monotonic, //
    }, //
};

/// A message of a byte or two that takes this long to fail has waited for a timeout.
const SLOW_FAILURE: Delta = Delta::from_millis(90);

/// What has been sent to one display, failed attempts included.
struct Statistics {
    transfers: Atomic<u64>,
    /// With the address bytes.
    bytes: Atomic<u64>,
    errors: Atomic<u64>,
}

/// Whether an error is one of the usual ways in which adapters report a missing acknowledge.
fn is_usual_nak(error: Error) -> bool {
    [ENXIO, EREMOTEIO, EIO].contains(&error)
}

/// The chips of one display, as the I2C bus reaches them.
pub(crate) struct Bus {
    adapter: Adapter,
    part: Part,
    /// By port.
    addresses: [u16; 2],
    /// The chips are not wired to acknowledge.
    no_ack: bool,
    /// What this adapter has turned out to report a missing acknowledge as.
    nak: Option<Error>,
    /// Whether the first wake-up, which nothing acknowledges, waited for a timeout.
    wake_up_is_slow: Option<bool>,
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
                "this part needs writes of 1 to {needed} bytes, \
                 but the adapter stops at {longest}\n"
            );
            return Err(EOPNOTSUPP);
        }
        if no_ack && !adapter.has_mangling() {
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
            part: *part,
            addresses: [address, second_address.unwrap_or(address)],
            no_ack,
            nak: None,
            wake_up_is_slow: None,
            failed_address: address,
            statistics,
        })
    }

    /// The longest message, without the address byte.
    pub(crate) fn limit(&self) -> usize {
        self.adapter.longest_write()
    }

    pub(crate) fn send(&mut self, message: Message<'_>) -> Result {
        let (address, result) = match message {
            Message::WakeUp => (self.addresses[0], self.wake_up()),
            Message::Write(port, bytes) => {
                let address = self.addresses[port as usize];

                (address, self.write(address, bytes))
            }
            Message::Overrun(port, bytes) => {
                let address = self.addresses[port as usize];

                (address, self.overrun(address, bytes))
            }
        };

        result.inspect_err(|_| {
            self.statistics.errors.add(1, Relaxed);
            self.failed_address = address;
        })
    }

    fn is_nak(&self, error: Error) -> bool {
        is_usual_nak(error) || self.nak == Some(error)
    }

    /// Sends bytes that the chips acknowledge, if they are wired to.
    fn write(&mut self, address: u16, bytes: &[u8]) -> Result {
        let result = self.transfer(address, bytes);

        if !self.no_ack || self.adapter.has_mangling() {
            return result;
        }
        // This adapter reports every message as unacknowledged, so the first shows how.
        self.nak.get_or_insert(result.err().unwrap_or(ENXIO));
        result.or_else(|error| if self.is_nak(error) { Ok(()) } else { result })
    }

    /// Sends bytes of which the last may not be acknowledged.
    ///
    /// That can be any error, even one that also means a fault, such as `ETIMEDOUT`. So after an
    /// unusual one, the bus is checked and the message repeated. If the same error comes again, it
    /// is how this adapter reports a missing acknowledge, and needs no check from then on.
    fn overrun(&mut self, address: u16, bytes: &[u8]) -> Result {
        let first = match self.transfer(address, bytes) {
            Err(error) if !self.is_nak(error) => error,
            _ => return Ok(()),
        };

        // In either framing, these zeros are load-data-pointer 0, which changes nothing.
        self.write(address, &[0; 2][..self.part.framing.length(1, 0)])?;

        // Two bytes leave no room for a device-select, so a repeat could land in the next chip.
        if self.limit() <= 2 || self.transfer(address, bytes) == Err(first) {
            self.nak = Some(first);
        }
        Ok(())
    }

    /// Sends the address byte 0x00. No error counts, because some adapters refuse that address.
    ///
    /// A timeout does count, unless this adapter always has one here. On a stuck bus, a writer
    /// would otherwise have to wait for those of the next messages too.
    fn wake_up(&mut self) -> Result {
        /// A general call that the I2C specification leaves undefined, and tells devices to ignore.
        const HARMLESS: u8 = 0x02;

        // Unless some device answers general calls, the adapter stops after the address anyway.
        let attempts: &[&[u8]] = match self.adapter.can_write_nothing() {
            true => &[&[], &[HARMLESS]],
            false => &[&[HARMLESS]],
        };
        let mut was_slow = false;

        for bytes in attempts {
            let start = Instant::<Monotonic>::now();
            let error = match self.transfer(0, bytes) {
                Err(error) if !is_usual_nak(error) => error,
                _ => break,
            };

            was_slow |= start.elapsed() >= SLOW_FAILURE;
            if was_slow && self.wake_up_is_slow == Some(false) {
                return Err(error);
            }
        }
        self.wake_up_is_slow.get_or_insert(was_slow);
        Ok(())
    }

    /// `I2C_M_IGNORE_NAK` is only for a node that asks for it: with it, some adapters send no STOP.
    fn transfer(&mut self, address: u16, bytes: &[u8]) -> Result {
        self.statistics.transfers.add(1, Relaxed);
        self.statistics.bytes.add(1 + bytes.len() as u64, Relaxed);
        self.adapter.write(address, bytes, self.no_ack)
    }

    /// Says what a user can do about chips that have never answered.
    ///
    /// Any error may be a missing acknowledge. An unusual one is named, in case it is not.
    pub(crate) fn explain(&self, dev: &Device, error: Error) {
        let (address, own) = (self.failed_address, self.part.address);
        let say = |advice: fmt::Arguments<'_>| match is_usual_nak(error) {
            true => dev_err!(dev, "no acknowledge at {address:#04x}{advice}\n"),
            false => dev_err!(
                dev,
                "no acknowledge at {address:#04x} ({error:?}){advice}\n"
            ),
        };
        let sdaack = match self.no_ack {
            true => "if this adapter insists on one, wire SDAACK to SDA or use i2c-gpio",
            false => "if SDAACK is not wired to SDA, add nxp,no-ack",
        };

        if address & !2 == own << 1 {
            let meant = address >> 1;

            say(fmt!(
                ", which is the address in its 8-bit form: try {meant:#04x}"
            ));
        } else if address & !1 == own {
            say(fmt!(
                ": check the supply, SA0 and nxp,subaddresses; {sdaack}"
            ));
        } else {
            say(fmt!(
                ": this part answers at {own:#04x} or {:#04x}; \
                 check the supply, SA0 and nxp,subaddresses; {sdaack}",
                own + 1
            ));
        }
    }
}
