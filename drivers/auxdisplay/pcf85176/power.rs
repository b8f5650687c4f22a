// SPDX-License-Identifier: GPL-2.0

//! The chips' supplies and external clock, all of which are optional.

use crate::{
    abstractions::pm::keeper,
    lcd::controller::Part, //
};
use core::mem;
#[cfg(CONFIG_COMMON_CLK)]
use kernel::clk::OptionalClk;
use kernel::{
    device::Device,
    prelude::*,
    regulator::{
        Disabled,
        Enabled,
        Regulator, //
    },
    sync::aref::ARef,
    time::{
        delay::fsleep,
        Delta, //
    }, //
};

/// The power-on reset needs this long before the first transfer.
const RESET_TIME: Delta = Delta::from_millis(1);

const VDD: &CStr = c"vdd-supply";
const VLCD: &CStr = c"vlcd-supply";
const CLOCKS: &CStr = c"clocks";

/// Logs why a resource is missing, unless it is only late.
fn explain<T>(dev: &Device, property: &CStr, result: Result<T>) -> Result<T> {
    result.inspect_err(|&error| {
        if ![EPROBE_DEFER, ENOMEM].contains(&error) {
            dev_err!(dev, "cannot get {property}: {error:?}\n");
        }
    })
}

fn is_described(dev: &Device, property: &CStr) -> bool {
    dev.fwnode()
        .is_some_and(|node| node.property_present(property))
}

#[derive(Default)]
enum Supply {
    /// The board does not say, so it is taken to be always on.
    #[default]
    Absent,
    Off(Regulator<Disabled>),
    On(Regulator<Enabled>),
}

impl Supply {
    fn get(dev: &Device, name: &CStr, property: &CStr) -> Result<Self> {
        if !is_described(dev, property) {
            return Ok(Self::Absent);
        }
        explain(dev, property, Regulator::<Disabled>::get(dev, name)).map(Self::Off)
    }

    fn set(&mut self, on: bool) -> Result {
        let result;

        (*self, result) = match mem::take(self) {
            Self::Off(regulator) if on => match regulator.try_into_enabled() {
                Ok(regulator) => (Self::On(regulator), Ok(())),
                Err(failure) => (Self::Off(failure.regulator), Err(failure.error)),
            },
            Self::On(regulator) if !on => match regulator.try_into_disabled() {
                Ok(regulator) => (Self::Off(regulator), Ok(())),
                Err(failure) => (Self::On(failure.regulator), Err(failure.error)),
            },
            unchanged => (unchanged, Ok(())),
        };
        result
    }

    /// Whether it has voltage, which may be on behalf of another consumer.
    fn is_live(&self) -> bool {
        match self {
            Self::Off(regulator) => regulator.is_enabled(),
            Self::Absent | Self::On(_) => true,
        }
    }
}

/// Without the clock framework, an external clock is taken to be always on.
struct Clock {
    #[cfg(CONFIG_COMMON_CLK)]
    clk: OptionalClk,
    running: bool,
}

impl Clock {
    /// Warns if its rate is known, and is wrong for the part.
    fn get(dev: &Device, part: &Part) -> Result<Self> {
        let clock = Self {
            #[cfg(CONFIG_COMMON_CLK)]
            clk: explain(dev, CLOCKS, OptionalClk::get(dev, None))?,
            running: false,
        };
        let rate = clock.rate();

        if let Some((low, high)) = part.clock_hz {
            if rate != 0 && !(low as c_ulong..=high as c_ulong).contains(&rate) {
                dev_warn!(
                    dev,
                    "the clock runs at {rate} Hz, but this part takes {low} to {high} Hz\n"
                );
            }
        }
        Ok(clock)
    }

    /// In hertz, or 0 if it is not known.
    #[cfg(CONFIG_COMMON_CLK)]
    fn rate(&self) -> c_ulong {
        self.clk.rate().as_hz()
    }

    #[cfg(not(CONFIG_COMMON_CLK))]
    fn rate(&self) -> c_ulong {
        0
    }

    fn start(&mut self) -> Result {
        #[cfg(CONFIG_COMMON_CLK)]
        if !self.running {
            self.clk.prepare_enable()?;
        }
        self.running = true;
        Ok(())
    }

    fn stop(&mut self) {
        #[cfg(CONFIG_COMMON_CLK)]
        if self.running {
            self.clk.disable_unprepare();
        }
        self.running = false;
    }

    /// This enable is never undone, so it is left out if the clock runs already.
    fn start_for_good(&self) {
        #[cfg(CONFIG_COMMON_CLK)]
        if !crate::abstractions::pm::is_running(&self.clk) {
            let _ = self.clk.prepare_enable();
        }
    }
}

/// The supplies go on first and off last, because a clock would feed a chip that has none through
/// its CLK pin. Direct voltage damages the glass, so VDD and VLCD are switched together, and the
/// clock runs for as long as the glass is driven.
pub(crate) struct Power {
    dev: ARef<Device>,
    clock: Clock,
    /// VDD and VLCD.
    supplies: [Supply; 2],
    on: bool,
}

impl Power {
    pub(crate) fn get(dev: &Device, part: &Part) -> Result<Self> {
        Ok(Self {
            dev: dev.into(),
            supplies: [
                Supply::get(dev, c"vdd", VDD)?,
                Supply::get(dev, c"vlcd", VLCD)?,
            ],
            clock: Clock::get(dev, part)?,
            on: false,
        })
    }

    pub(crate) fn is_on(&self) -> bool {
        self.on
    }

    /// Returns when the chips are ready for the bus. A failure leaves the supplies off.
    pub(crate) fn switch_on(&mut self) -> Result {
        let was_dark = !self.clock.running;

        (self.supplies.iter_mut())
            .try_for_each(|supply| supply.set(true))
            .and_then(|()| self.clock.start())
            .inspect_err(|_| self.switch_off(was_dark))?;
        fsleep(RESET_TIME);
        self.on = true;
        Ok(())
    }

    /// Unless the glass `is_dark`, the clock goes on running if the supplies stay up regardless.
    pub(crate) fn switch_off(&mut self, is_dark: bool) {
        self.clock.stop();
        for supply in self.supplies.iter_mut().rev() {
            if let Err(error) = supply.set(false) {
                dev_warn!(self.dev, "cannot switch a supply off: {error:?}\n");
            }
        }
        self.on = false;

        if !is_dark && self.supplies.iter().all(Supply::is_live) {
            if let Err(error) = self.clock.start() {
                dev_warn!(self.dev, "cannot keep the clock running: {error:?}\n");
            }
        }
    }

    /// Undoes every enable, because the hardware may have forgotten them.
    pub(crate) fn reset(&mut self) {
        self.switch_off(!self.clock.running);
    }

    /// Leaves on whatever is on, until the device is probed again.
    pub(crate) fn keep(self) {
        let (dev, properties) = (self.dev.clone(), [VDD, VLCD, CLOCKS]);

        // The clock counts as running whenever anything is on.
        if self.clock.running && properties.iter().any(|name| is_described(&dev, name)) {
            keeper::keep(&dev, &properties, self);
        }
    }
}

impl keeper::Kept for Power {
    fn abandon(&mut self) {
        self.switch_off(true);
        // Nothing can blank the glass any more.
        if self.supplies.iter().all(Supply::is_live) {
            self.clock.start_for_good();
        }
    }
}

impl Drop for Power {
    fn drop(&mut self) {
        self.switch_off(true);
    }
}
