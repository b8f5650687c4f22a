// SPDX-License-Identifier: GPL-2.0

//! Power management: system sleep for I2C drivers, and a wait that does not hold it up.
//!
//! C header: [`include/linux/pm.h`](srctree/include/linux/pm.h)

pub(crate) mod keeper;

use core::marker::PhantomData;
use kernel::{
    bindings,
    device::{
        BoundInternal,
        Device, //
    },
    driver::{
        DriverLayout,
        RegistrationOps, //
    },
    i2c,
    prelude::*,
    types::Opaque, //
};

// The kernel's bindings are not made from the header that declares this.
#[cfg(CONFIG_FREEZER)]
unsafe extern "C" {
    fn freezing_slow_path(task: *mut c_void) -> bool;
}

/// Sleeps for a tick, whatever signals are pending, unless the task is being killed or frozen.
///
/// The error then restarts the system call, which lets the task die or freeze on its way out.
/// The freezer does not wake a task that sleeps like this, which is why it is only for a tick.
pub(crate) fn sleep_a_tick() -> Result {
    #[cfg(CONFIG_FREEZER)]
    // SAFETY: The current task is valid.
    if unsafe { freezing_slow_path(current!().as_ptr().cast()) } {
        return Err(ERESTARTNOINTR);
    }

    // SAFETY: It has no requirements, other than a context that may sleep.
    match unsafe { bindings::schedule_timeout_killable(1) } {
        0 => Ok(()),
        _ => Err(ERESTARTNOINTR),
    }
}

/// A step of suspend or hibernation.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// The system is about to sleep, or to take or load a hibernation image.
    Suspend,
    /// It has done so, and goes on.
    Resume,
    /// The image is written, and the system is about to switch off.
    PowerOff,
    /// Memory is as it was after [`Event::Suspend`], but the hardware may be in any state.
    Restore,
}

/// An I2C driver that takes part in suspend and hibernation.
pub(crate) trait Driver: i2c::Driver {
    /// It may sleep and use the bus. Calls may come from any thread, but never at the same time as
    /// each other, probe, unbind or shutdown.
    fn handle(data: Pin<&Self::Data<'_>>, event: Event);
}

/// Makes a callback for `dev_pm_ops` that passes an [`Event`] on.
macro_rules! callback {
    ($event:ident) => {{
        /// # Safety
        ///
        /// The same as for [`dispatch`].
        unsafe extern "C" fn callback<T: Driver>(dev: *mut bindings::device) -> c_int {
            // SAFETY: The requirements are the same as this function's.
            unsafe { dispatch::<T>(dev, Event::$event) }
        }
        Some(callback::<T>)
    }};
}

/// # Safety
///
/// `dev` must be bound to `T`, and locked.
unsafe fn dispatch<T: Driver>(dev: *mut bindings::device, event: Event) -> c_int {
    // SAFETY: `dev` is valid, and the lock keeps it bound.
    let dev = unsafe { Device::<BoundInternal>::from_raw(dev) };
    // SAFETY: Probe runs under the same lock, so it has finished and stored a `T::Data`.
    let data = unsafe { dev.drvdata_borrow::<T::Data<'_>>() };

    T::handle(data, event);
    0
}

/// An [`i2c::Adapter`] that registers the callbacks of [`Driver`] too.
pub(crate) struct Adapter<T>(PhantomData<T>);

impl<T: Driver> Adapter<T>
where
    for<'bound> T::Data<'bound>: Sync,
{
    const OPS: &'static bindings::dev_pm_ops = &bindings::dev_pm_ops {
        suspend: callback!(Suspend),
        resume: callback!(Resume),
        freeze: callback!(Suspend),
        thaw: callback!(Resume),
        poweroff: callback!(PowerOff),
        restore: callback!(Restore),
        ..pin_init::zeroed()
    };
}

// SAFETY: The layout is that of `i2c::Adapter`, which does the registering.
unsafe impl<T: Driver> DriverLayout for Adapter<T> {
    type DriverType = <i2c::Adapter<T> as DriverLayout>::DriverType;
    type DriverData<'bound> = <i2c::Adapter<T> as DriverLayout>::DriverData<'bound>;
    const DEVICE_DRIVER_OFFSET: usize = i2c::Adapter::<T>::DEVICE_DRIVER_OFFSET;
}

// SAFETY: `register` succeeds only if that of `i2c::Adapter` has, whose `unregister` is used.
unsafe impl<T: Driver> RegistrationOps for Adapter<T>
where
    for<'bound> T::Data<'bound>: Sync,
{
    unsafe fn register(
        driver: &Opaque<Self::DriverType>,
        name: &'static CStr,
        module: &'static ThisModule,
    ) -> Result {
        // SAFETY: The driver is not registered yet, so nothing else can see it. The PM core calls
        // a driver's callbacks only for a device that is bound to it, with the device locked.
        unsafe { (*driver.get()).driver.pm = Self::OPS };
        // SAFETY: The requirements are the same as this function's.
        unsafe { i2c::Adapter::<T>::register(driver, name, module) }
    }

    unsafe fn unregister(driver: &Opaque<Self::DriverType>) {
        // SAFETY: The requirements are the same as this function's.
        unsafe { i2c::Adapter::<T>::unregister(driver) }
    }
}
