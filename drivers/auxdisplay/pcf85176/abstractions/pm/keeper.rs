// SPDX-License-Identifier: GPL-2.0

//! Keeps a device's supplies and clock on after its driver has been unbound.
//!
//! A supply stays on only while it has a consumer, and it must have none when it is removed. So a
//! platform device stands in as the consumer, with a device link to each supplier. The driver core
//! then unbinds the stand-in before a supplier, on whatever bus that is.
//!
//! C header: [`include/linux/platform_device.h`](srctree/include/linux/platform_device.h)

use crate::abstractions::{
    once::Once,
    raw_device, //
};
use core::ptr;
use kernel::{
    bindings,
    device::Device,
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*,
    regulator::{
        Disabled,
        Regulator, //
    },
    str::CString,
    sync::{
        atomic::{
            Atomic,
            Relaxed, //
        },
        global_lock, //
    },
    types::Opaque, //
};

/// The name of the stand-ins, and of their driver.
const NAME: &CStr = c"pcf85176-keeper";

/// Resources that are on. They are dropped when a supplier or the module goes.
pub(crate) trait Kept: Send + 'static {
    /// Swaps each regulator for one from `get`. The device's next probe needs the old one's name.
    fn swap_regulators(&mut self, get: impl Fn(&CStr) -> Result<Regulator<Disabled>>) -> Result
    where
        Self: Sized;

    /// Called before they are dropped, if a new probe holds them too.
    fn hand_over(&mut self);
}

struct Entry {
    /// The path of the device's node. Its name would change with the number of its bus.
    path: CString,
    /// Only ever dropped under the lock, which a supplier therefore waits for.
    kept: Option<KBox<dyn Kept>>,
    /// Never dropped under the lock, which [`unbind`] takes.
    stand_in: StandIn,
}

global_lock! {
    // SAFETY: `INIT` initialises it, and `with_entries` checks that first.
    unsafe(uninit) static ENTRIES: Mutex<KVec<Entry>> = KVec::new();
}

static INIT: Once = Once::new();

fn with_entries<T>(action: impl FnOnce(&mut KVec<Entry>) -> Option<T>) -> Option<T> {
    INIT.is_done().then(|| action(&mut ENTRIES.lock()))?
}

/// Holds `kept` in place of anything older. The `properties` of `dev` name its suppliers.
///
/// It fails, and drops `kept`, if one of them is being unbound.
pub(crate) fn keep(dev: &Device, properties: &[&CStr], mut kept: impl Kept) -> Result {
    release(dev)?;

    let stand_in = StandIn::new(dev, &mut kept)?;
    for property in properties {
        stand_in.link(dev, property)?;
    }

    let raw = stand_in.device();
    // SAFETY: The stand-in is valid. This reference keeps it so, whoever removes its entry.
    let _reference = unsafe { Device::get_device(raw) };
    let entry = Entry {
        path: path(dev)?,
        kept: Some(KBox::new(kept, GFP_KERNEL)?),
        stand_in,
    };
    let mut entry = Some(entry);
    with_entries(|entries| {
        entries.reserve(1, GFP_KERNEL).ok()?;
        entries.push_within_capacity(entry.take()?).ok()
    })
    .ok_or(ENOMEM)?;

    // SAFETY: The device is valid. The driver core binds it only if every supplier is there to stay.
    if unsafe { bindings::device_attach(raw) } != 1 {
        remove(|entry| entry.stand_in.device() == raw, |_| ());
        return Err(ENODEV);
    }
    Ok(())
}

/// Drops what is held for `dev`, whose new driver has taken over.
pub(crate) fn release(dev: &Device) -> Result {
    if dev.fwnode().is_some() {
        let path = path(dev)?;

        remove(|entry| *entry.path == *path, |kept| kept.hand_over());
    }
    Ok(())
}

fn path(dev: &Device) -> Result<CString> {
    CString::try_from_fmt(fmt!("{}", dev.fwnode().ok_or(ENOENT)?))
}

fn remove(test: impl Fn(&Entry) -> bool, last_use: impl Fn(&mut dyn Kept)) {
    while let Some(stand_in) = with_entries(|entries| {
        let entry = entries.remove(entries.iter().position(&test)?).ok()?;

        if let Some(mut kept) = entry.kept {
            last_use(&mut *kept);
        }
        if entries.is_empty() {
            // A static is never dropped, so it has to free its memory itself.
            *entries = KVec::new();
        }
        Some(entry.stand_in)
    }) {
        drop(stand_in);
    }
}

/// # Invariants
///
/// The platform device is registered, and this owns the registration.
struct StandIn(*mut bindings::platform_device);

// SAFETY: A device may be unregistered from any thread.
unsafe impl Send for StandIn {}

impl StandIn {
    /// Registers a device that is not bound yet, and is the consumer of the regulators in `kept`.
    fn new(dev: &Device, kept: &mut impl Kept) -> Result<Self> {
        static NEXT_ID: Atomic<i32> = Atomic::new(0);
        let (name, id) = (NAME.as_char_ptr(), NEXT_ID.fetch_add(1, Relaxed) & i32::MAX);

        // SAFETY: The name is a string. Nothing else can see the new device before it is added, and
        // by then it has given back the node, which `dev` holds. If it is not added, it is put.
        unsafe {
            let pdev = bindings::platform_device_alloc(name, id);
            if pdev.is_null() {
                return Err(ENOMEM);
            }
            let raw = &raw mut (*pdev).dev;

            (*raw).of_node = (*raw_device(dev)).of_node;
            let swapped = to_result(bindings::dev_set_name(
                raw,
                c"%s.%d".as_char_ptr(),
                name,
                id,
            ))
            .and_then(|()| {
                kept.swap_regulators(|supply| {
                    Regulator::<Disabled>::get(Device::from_raw(raw), supply)
                })
            });
            (*raw).of_node = ptr::null_mut();

            // INVARIANT: It has just been added.
            swapped
                .and_then(|()| to_result(bindings::platform_device_add(pdev)))
                .inspect_err(|_| bindings::platform_device_put(pdev))
                .map(|()| Self(pdev))
        }
    }

    fn device(&self) -> *mut bindings::device {
        // SAFETY: By the type invariant, the platform device is valid.
        unsafe { &raw mut (*self.0).dev }
    }

    /// Depends on each bound device at or above the node that a property of `dev` refers to. The
    /// regulators of a PMIC, for one, have no device of their own.
    fn link(&self, dev: &Device, property: &CStr) -> Result {
        let consumer = ptr::from_ref(dev.fwnode().ok_or(ENOENT)?).cast();
        let mut result = Ok(());

        // SAFETY: `FwNode` is a transparent wrapper. Each node comes with a reference, which
        // `fwnode_get_next_parent` drops. `fwnode_handle::dev` is read and pinned as the driver
        // core does it. A link holds both its devices, and goes with the stand-in.
        unsafe {
            let found = bindings::fwnode_find_reference(consumer, property.as_char_ptr(), 0);
            let mut node = from_err_ptr(found).unwrap_or(ptr::null_mut());

            while !node.is_null() {
                let supplier = bindings::get_device((*node).dev);

                if !supplier.is_null()
                    && !(*supplier).driver.is_null()
                    && bindings::device_link_add(self.device(), supplier, 0).is_null()
                {
                    result = Err(ENOMEM);
                }
                bindings::put_device(supplier);
                node = bindings::fwnode_get_next_parent(node);
            }
        }
        result
    }
}

impl Drop for StandIn {
    fn drop(&mut self) {
        // SAFETY: By the type invariant, this owns the registration.
        unsafe { bindings::platform_device_unregister(self.0) };
    }
}

/// Takes a stand-in only once it has an entry, and so all its links.
///
/// # Safety
///
/// `pdev` must be a platform device that is being probed.
unsafe extern "C" fn probe(pdev: *mut bindings::platform_device) -> c_int {
    // SAFETY: The caller promises a valid device.
    let dev = unsafe { &raw mut (*pdev).dev };

    match with_entries(|entries| entries.iter().position(|e| e.stand_in.device() == dev)) {
        // SAFETY: The device is being probed. `Keeper` unbinds it before the module goes.
        Some(_) => unsafe { bindings::devm_add_action(dev, Some(unbind), dev.cast()) },
        None => ENODEV.to_errno(),
    }
}

/// A stand-in cannot be unregistered from here, so its entry stays, empty.
extern "C" fn unbind(dev: *mut c_void) {
    with_entries(|entries| {
        let is_own = |entry: &&mut Entry| entry.stand_in.device() == dev.cast();

        entries.iter_mut().find(is_own)?.kept.take().map(drop)
    });
}

/// Makes [`keep`] work. Dropping it drops all that is kept, so it must outlive the drivers.
///
/// # Invariants
///
/// The driver of the stand-ins is registered.
pub(crate) struct Keeper(Pin<KBox<Opaque<bindings::platform_driver>>>);

// SAFETY: A driver may be unregistered from any thread.
unsafe impl Send for Keeper {}
// SAFETY: It has no methods that take `&self`.
unsafe impl Sync for Keeper {}

impl Keeper {
    /// This works once in the life of a module.
    pub(crate) fn register() -> Result<Self> {
        // SAFETY: This runs only once, and nothing uses the lock before it has.
        INIT.run(|| unsafe { ENTRIES.init() })?;

        let driver = bindings::platform_driver {
            probe: Some(probe),
            driver: bindings::device_driver {
                name: NAME.as_char_ptr(),
                bus: (&raw const bindings::platform_bus_type).cast_mut(),
                probe_type: bindings::probe_type_PROBE_FORCE_SYNCHRONOUS,
                ..pin_init::zeroed()
            },
            ..pin_init::zeroed()
        };
        let driver = KBox::pin(Opaque::new(driver), GFP_KERNEL)?;

        // SAFETY: It is a platform driver, as its bus expects, and is pinned until unregistered.
        to_result(unsafe { bindings::driver_register(&raw mut (*driver.get()).driver) })?;
        // INVARIANT: It has just been registered.
        Ok(Self(driver))
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        remove(|_| true, |_| ());
        // SAFETY: By the type invariant, the driver is registered.
        unsafe { bindings::platform_driver_unregister(self.0.get()) };
    }
}
