// SPDX-License-Identifier: GPL-2.0

//! System sleep for I2C drivers.
//!
//! C header: [`include/linux/pm.h`](srctree/include/linux/pm.h)

use core::marker::PhantomData;
use kernel::{
    bindings,
    device::{BoundInternal, Device},
    driver::{DriverLayout, RegistrationOps},
    i2c,
    prelude::*,
    types::Opaque,
};

/// An I2C driver that takes part in suspend and hibernation.
///
/// The callbacks may sleep and use the bus. They may come from any thread, but never at the same
/// time as each other, probe, unbind or shutdown.
pub(crate) trait Driver: i2c::Driver {
    fn suspend(data: Pin<&Self::Data<'_>>);
    fn resume(data: Pin<&Self::Data<'_>>);
}

/// An [`i2c::Adapter`] that registers the callbacks of [`Driver`] too.
pub(crate) struct Adapter<T>(PhantomData<T>);

impl<T: Driver> Adapter<T>
where
    for<'bound> T::Data<'bound>: Sync,
{
    const OPS: &'static bindings::dev_pm_ops = &bindings::dev_pm_ops {
        suspend: Some(Self::callback::<true>),
        freeze: Some(Self::callback::<true>),
        poweroff: Some(Self::callback::<true>),
        resume: Some(Self::callback::<false>),
        thaw: Some(Self::callback::<false>),
        restore: Some(Self::callback::<false>),
        ..pin_init::zeroed()
    };

    /// # Safety
    ///
    /// `dev` must be bound to `T`, and locked.
    unsafe extern "C" fn callback<const SUSPEND: bool>(dev: *mut bindings::device) -> c_int {
        // SAFETY: `dev` is valid, and the lock keeps it bound.
        let dev = unsafe { Device::<BoundInternal>::from_raw(dev) };
        // SAFETY: Probe runs under the same lock, so it has finished and stored a `T::Data`.
        let data = unsafe { dev.drvdata_borrow::<T::Data<'_>>() };

        match SUSPEND {
            true => T::suspend(data),
            false => T::resume(data),
        }
        0
    }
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
