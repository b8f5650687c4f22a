// SPDX-License-Identifier: GPL-2.0

//! Puts transfers on the I2C bus, without looking inside, and decides what counts as a failure.

mod advice;

use crate::{
    abstractions::i2c::{
        self,
        Adapter, //
    },
    lcd::controller::{
        Chips,
        Transfer,
        MAX_TRANSFER, //
    }, //
};
use kernel::{
    device::Core,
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

/// A short transfer that takes this long to fail has waited for a timeout.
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

/// The adapter of one display, and what has been learnt of its habits.
pub(crate) struct Bus {
    adapter: Adapter,
    /// The chips are not wired to acknowledge.
    no_ack: bool,
    /// What this adapter has turned out to report a missing acknowledge as.
    nak: Option<Error>,
    /// Whether the first wake-up, which nothing acknowledges, waited for a timeout.
    wake_up_is_slow: Option<bool>,
    statistics: Arc<Statistics>,
}

impl Bus {
    /// Fails, and says why, if the adapter cannot carry what the chips need.
    pub(crate) fn new(client: &I2cClient<Core<'_>>, chips: &Chips, no_ack: bool) -> Result<Self> {
        let statistics = Statistics {
            transfers: Atomic::new(0),
            bytes: Atomic::new(0),
            errors: Atomic::new(0),
        };
        let bus = Self {
            adapter: Adapter::of(client, MAX_TRANSFER)?,
            no_ack,
            nak: None,
            wake_up_is_slow: None,
            statistics: Arc::new(statistics, GFP_KERNEL)?,
        };

        bus.check(client.as_ref(), chips)?;

        #[cfg(CONFIG_DEBUG_FS)]
        crate::abstractions::debugfs::add_counters(
            client,
            &bus.statistics,
            &[
                (c"transfers", |statistics| &statistics.transfers),
                (c"bytes", |statistics| &statistics.bytes),
                (c"errors", |statistics| &statistics.errors),
            ],
        )?;
        Ok(bus)
    }

    /// The longest transfer, without the address byte.
    pub(crate) fn limit(&self) -> usize {
        self.adapter.longest_write()
    }

    /// A missing acknowledge is [`ENXIO`], whichever of the usual errors the adapter has for it.
    pub(crate) fn send(&mut self, address: u16, transfer: Transfer<'_>) -> Result {
        let result = match transfer {
            Transfer::WakeUp => self.wake_up(),
            Transfer::Write(bytes) if self.no_ack && !self.adapter.has_mangling() => {
                self.write_unacknowledged(address, bytes)
            }
            Transfer::Write(bytes) => self.write(address, bytes),
            Transfer::Overrun { bytes, may_repeat } => {
                // Any error may be the missing acknowledge, so the next transfer has to tell. One
                // that is not known to be may also be a passing fault.
                if self
                    .write(address, bytes)
                    .is_err_and(|error| error != ENXIO)
                    && may_repeat
                {
                    let _ = self.write(address, bytes);
                }
                Ok(())
            }
        };

        result.inspect_err(|_| self.statistics.errors.add(1, Relaxed))
    }

    /// Sends bytes through an adapter that reports every transfer as unacknowledged.
    ///
    /// An unusual error is taken for that report only if it comes at once and twice running, and
    /// only until the adapter gives a usual one.
    fn write_unacknowledged(&mut self, address: u16, bytes: &[u8]) -> Result {
        let mut previous = None;

        for _ in 0..3 {
            let start = Instant::<Monotonic>::now();
            let error = self.write(address, bytes).err().unwrap_or(ENXIO);
            let is_slow = start.elapsed() >= SLOW_FAILURE;

            if error == ENXIO || self.nak == Some(error) || (previous == Some(error) && !is_slow) {
                self.nak = Some(error);
                return Ok(());
            }
            if previous.replace(error) == Some(error) || self.nak.is_some() {
                break;
            }
        }
        Err(previous.unwrap_or(EIO))
    }

    /// Sends the address byte 0x00. No error counts, because some adapters refuse that address.
    ///
    /// A timeout does count, unless this adapter always has one here. On a stuck bus, a writer
    /// would otherwise have to wait for those of the next transfers too.
    fn wake_up(&mut self) -> Result {
        /// A general call that the I2C specification leaves undefined, and tells devices to ignore.
        const HARMLESS: u8 = 0x02;

        // Unless some device answers general calls, the adapter stops after the address anyway.
        let attempts: [&[u8]; 2] = [&[], &[HARMLESS]];
        let mut was_slow = false;

        for bytes in &attempts[usize::from(!self.adapter.can_write_nothing())..] {
            let start = Instant::<Monotonic>::now();
            let error = match self.write(0, bytes) {
                Err(error) if error != ENXIO => error,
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
    fn write(&mut self, address: u16, bytes: &[u8]) -> Result {
        self.statistics.transfers.add(1, Relaxed);
        self.statistics.bytes.add(1 + bytes.len() as u64, Relaxed);
        self.adapter
            .write(address, bytes, self.no_ack)
            .map_err(|error| if is_usual_nak(error) { ENXIO } else { error })
    }
}

/// The client's own address, and a second one, which is claimed for it.
pub(crate) fn addresses(client: &I2cClient<Core<'_>>, second: Option<u16>) -> Result<[u16; 2]> {
    let dev = client.as_ref();
    let Some(first) = i2c::address(client) else {
        dev_err!(dev, "the chip cannot have a 10-bit address\n");
        return Err(EINVAL);
    };

    if let Some(second) = second {
        i2c::claim_address(client, second).inspect_err(|&error| {
            if error != ENOMEM {
                dev_err!(
                    dev,
                    "cannot use the second address, {second:#04x}: {error:?}\n"
                );
            }
        })?;
    }
    Ok([first, second.unwrap_or(first)])
}
