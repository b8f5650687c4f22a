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

/// In the order in which they go on.
const SUPPLIES: [&CStr; 2] = [c"vdd", c"vlcd"];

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
}

/// VDD goes on before VLCD and off after it. The clock starts last, because it would feed a chip
/// that has no supply through its CLK pin. It runs for as long as the glass is driven, which direct
/// voltage would damage.
pub(crate) struct Power {
    clock: Clock,
    /// As in [`SUPPLIES`].
    supplies: [Supply; 2],
    on: bool,
    /// The clock points to its name, so it is dropped last.
    dev: ARef<Device>,
}

impl Power {
    pub(crate) fn get(dev: &Device, part: &Part) -> Result<Self> {
        Ok(Self {
            dev: dev.into(),
            supplies: [
                Supply::get(dev, SUPPLIES[0], VDD)?,
                Supply::get(dev, SUPPLIES[1], VLCD)?,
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

        self.supplies
            .iter_mut()
            .try_for_each(|supply| supply.set(true))
            .and_then(|()| self.clock.start())
            .inspect_err(|_| self.switch_off(was_dark))?;
        fsleep(RESET_TIME);
        self.on = true;
        Ok(())
    }

    /// Unless the glass `is_dark`, the clock stops only once a supply has really gone down.
    pub(crate) fn switch_off(&mut self, is_dark: bool) {
        self.on = false;
        if is_dark {
            self.clock.stop();
        }
        for supply in self.supplies.iter_mut().rev() {
            if let Err(error) = supply.set(false) {
                // VLCD must not outlast VDD.
                dev_warn!(self.dev, "cannot switch a supply off: {error:?}\n");
                return;
            }
            if !supply.is_live() {
                self.clock.stop();
            }
        }
    }

    /// Undoes every enable, because the hardware may have forgotten them.
    pub(crate) fn reset(&mut self) {
        let may_be_lit = self.clock.running;

        self.switch_off(true);
        if may_be_lit && self.supplies.iter().all(Supply::is_live) {
            // If this fails, `switch_on` tries again and reports it.
            let _ = self.clock.start();
        }
    }

    /// Leaves on whatever is on, until the device is probed again.
    pub(crate) fn keep(self) {
        let (dev, properties) = (self.dev.clone(), [VDD, VLCD, CLOCKS]);

        // The clock counts as running whenever the glass may be lit.
        if self.clock.running && properties.iter().any(|name| is_described(&dev, name)) {
            if let Err(error) = keeper::keep(&dev, &properties, self) {
                dev_info!(dev, "cannot hold the supplies any longer: {error:?}\n");
            }
        }
    }
}

impl keeper::Kept for Power {
    fn swap_regulators(&mut self, get: impl Fn(&CStr) -> Result<Regulator<Disabled>>) -> Result {
        for (supply, name) in self.supplies.iter_mut().zip(SUPPLIES) {
            if !matches!(supply, Supply::Absent) {
                let mut new = Supply::Off(get(name)?);

                new.set(matches!(supply, Supply::On(_)))?;
                *supply = new;
            }
        }
        Ok(())
    }

    fn hand_over(&mut self) {
        self.switch_off(true);
    }
}

/// Nothing can blank the glass any more, so if the supplies stay up, the clock is left running.
impl Drop for Power {
    fn drop(&mut self) {
        self.switch_off(false);
    }
}
