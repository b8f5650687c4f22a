// SPDX-License-Identifier: GPL-2.0

//! The chips' supplies and external clock, all of which are optional.

use core::mem;
#[cfg(CONFIG_COMMON_CLK)]
use kernel::clk::Clk;
use kernel::{
    device::Device,
    prelude::*,
    regulator::{Disabled, Enabled, Regulator},
    sync::aref::ARef,
    time::{delay::fsleep, Delta},
};

/// The power-on reset needs this long before the first transfer.
const RESET_TIME: Delta = Delta::from_millis(1);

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
}

/// Without the clock framework, an external clock is taken to be always on.
struct Clock {
    #[cfg(CONFIG_COMMON_CLK)]
    clk: Option<Clk>,
    running: bool,
}

impl Clock {
    #[cfg_attr(not(CONFIG_COMMON_CLK), expect(unused_variables))]
    fn get(dev: &Device) -> Result<Self> {
        Ok(Self {
            #[cfg(CONFIG_COMMON_CLK)]
            clk: is_described(dev, c"clocks")
                .then(|| explain(dev, c"clocks", Clk::get(dev, None)))
                .transpose()?,
            running: false,
        })
    }

    fn set(&mut self, running: bool) -> Result {
        #[cfg(CONFIG_COMMON_CLK)]
        match (&self.clk, self.running, running) {
            (Some(clk), false, true) => clk.prepare_enable()?,
            (Some(clk), true, false) => clk.disable_unprepare(),
            _ => {}
        }
        self.running = running;
        Ok(())
    }
}

/// Direct voltage damages the glass. So the clock runs whenever there is power, and VDD and VLCD
/// are switched together.
pub(crate) struct Power {
    dev: ARef<Device>,
    /// VDD and VLCD.
    supplies: [Supply; 2],
    clock: Clock,
    on: bool,
}

impl Power {
    pub(crate) fn get(dev: &Device) -> Result<Self> {
        Ok(Self {
            dev: dev.into(),
            supplies: [
                Supply::get(dev, c"vdd", c"vdd-supply")?,
                Supply::get(dev, c"vlcd", c"vlcd-supply")?,
            ],
            clock: Clock::get(dev)?,
            on: false,
        })
    }

    pub(crate) fn is_on(&self) -> bool {
        self.on
    }

    /// Returns when the chips are ready for the bus. A failure leaves the supplies off.
    pub(crate) fn switch_on(&mut self) -> Result {
        let was_running = self.clock.running;

        (self.clock.set(true))
            .and_then(|()| {
                self.supplies
                    .iter_mut()
                    .try_for_each(|supply| supply.set(true))
            })
            .inspect_err(|_| self.switch_off(!was_running))?;
        fsleep(RESET_TIME);
        self.on = true;
        Ok(())
    }

    /// The supplies may be shared and stay up, so the clock stops only if the glass `is_dark`.
    pub(crate) fn switch_off(&mut self, is_dark: bool) {
        for supply in self.supplies.iter_mut().rev() {
            if let Err(error) = supply.set(false) {
                dev_warn!(self.dev, "cannot switch a supply off: {error:?}\n");
            }
        }
        if is_dark {
            // Stopping a clock cannot fail.
            let _ = self.clock.set(false);
        }
        self.on = false;
    }

    /// Leaves the chips powered for good, for a picture that is to outlast the driver.
    pub(crate) fn abandon(&mut self) {
        for supply in self.supplies.iter_mut() {
            if let Supply::On(regulator) = mem::take(supply) {
                // The regulator core has no way to let go of a supply and leave it on. It keeps a
                // pointer to the consumer, which therefore has to stay too.
                mem::forget((regulator, self.dev.clone()));
            }
        }
        self.on = false;
    }
}
