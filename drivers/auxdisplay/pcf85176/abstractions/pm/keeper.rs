// SPDX-License-Identifier: GPL-2.0

//! Keeps a device's supplies and clock on after its driver has been unbound.
//!
//! A supply stays on only while it has a consumer, and it must have none when it is removed. So the
//! module holds on to them until a new probe takes over, a supplier is unbound, or the module is
//! unloaded. Only suppliers on the platform and I2C buses are watched.
//!
//! C header: [`include/linux/device/bus.h`](srctree/include/linux/device/bus.h)

use crate::abstractions::once::Once;
use core::{
    iter,
    ptr::{
        self,
        NonNull, //
    }, //
};
use kernel::{
    bindings,
    device::{
        property::FwNode,
        Device, //
    },
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*,
    sync::{
        aref::ARef,
        global_lock, //
    },
    types::Opaque, //
};

/// Resources that are on. Dropping them switches them off.
pub(crate) trait Kept: Send + 'static {
    /// Called before they are dropped, if they are still needed but cannot be kept.
    fn abandon(&mut self);
}

/// What is kept for one device.
struct Entry {
    /// It may have been removed since. A new device of the same name is the same hardware.
    dev: ARef<Device>,
    suppliers: KVec<ARef<FwNode>>,
    kept: KBox<dyn Kept>,
}

// SAFETY: Only the nodes are not `Send` by themselves. Any thread may walk up from a node, and may
// drop a reference to it.
unsafe impl Send for Entry {}

global_lock! {
    // SAFETY: `INIT` initialises it, and users check that first.
    unsafe(uninit) static ENTRIES: Mutex<KVec<Entry>> = KVec::new();
}

/// Initialises `ENTRIES`.
static INIT: Once = Once::new();

/// Holds `kept` in place of anything older. The `properties` of `dev` name its suppliers.
pub(crate) fn keep<T: Kept>(dev: &Device, properties: &[&CStr], mut kept: T) {
    release(dev);

    if INIT.is_done() {
        let mut entries = ENTRIES.lock();

        if let (Ok(suppliers), Ok(place), Ok(())) = (
            suppliers(dev, properties),
            KBox::<T>::new_uninit(GFP_KERNEL),
            entries.reserve(1, GFP_KERNEL),
        ) {
            let kept = KBox::write(place, kept);
            // There is room, so this cannot fail.
            let _ = entries.push_within_capacity(Entry {
                dev: dev.into(),
                suppliers,
                kept,
            });
            return;
        }
    }
    kept.abandon();
}

/// Drops what is held for `dev`, whose new driver has taken over.
pub(crate) fn release(dev: &Device) {
    remove_where(|entry| entry.dev.name() == dev.name());
}

/// The entries are dropped under the lock, so no supplier can go before they have.
fn remove_where(mut test: impl FnMut(&mut Entry) -> bool) {
    if INIT.is_done() {
        let mut entries = ENTRIES.lock();

        entries.retain(|entry| !test(entry));
        if entries.is_empty() {
            // A static is never dropped, so it has to free its memory itself.
            *entries = KVec::new();
        }
    }
}

/// The C node behind a [`FwNode`], which is a transparent wrapper of it.
fn raw_node(node: &FwNode) -> *mut bindings::fwnode_handle {
    ptr::from_ref(node).cast_mut().cast()
}

/// # Safety
///
/// `node` must be null, an error pointer, or a node whose reference the caller gives away.
unsafe fn own_node(node: *mut bindings::fwnode_handle) -> Option<ARef<FwNode>> {
    let node = NonNull::new(from_err_ptr(node).ok()?)?;

    // SAFETY: The caller gives its reference away, and `FwNode` is a transparent wrapper.
    Some(unsafe { ARef::from_raw(node.cast()) })
}

/// The first node that each of the properties refers to.
fn suppliers(dev: &Device, properties: &[&CStr]) -> Result<KVec<ARef<FwNode>>> {
    let consumer = raw_node(dev.fwnode().ok_or(ENOENT)?);
    let mut nodes = KVec::new();

    for name in properties.iter().map(|name| name.as_char_ptr()) {
        // SAFETY: The node and the name are valid, and the call takes a reference to its result.
        let found = unsafe { own_node(bindings::fwnode_find_reference(consumer, name, 0)) };

        if let Some(node) = found {
            nodes.push(node, GFP_KERNEL)?;
        }
    }
    Ok(nodes)
}

/// Whether `node` is that of `dev` or is below it, as the regulators of a PMIC are.
fn belongs_to(node: &FwNode, dev: &Device) -> bool {
    // SAFETY: The node is valid, and the call takes a reference to its result.
    let parent =
        |node: &ARef<FwNode>| unsafe { own_node(bindings::fwnode_get_parent(raw_node(node))) };

    dev.fwnode().is_some_and(|own| {
        iter::successors(Some(node.into()), parent).any(|node| ptr::eq(&*node, own))
    })
}

/// # Safety
///
/// `data` must point to a valid device, as it does for the notifiers of a bus.
unsafe extern "C" fn notify(
    _: *mut bindings::notifier_block,
    event: c_ulong,
    data: *mut c_void,
) -> c_int {
    // SAFETY: The caller promises a device, which stays for the length of this call.
    let dev: &Device = unsafe { Device::from_raw(data.cast()) };

    // This comes after the device's consumers have been unbound, and before its driver's `remove`.
    if event == bindings::bus_notifier_event_BUS_NOTIFY_UNBIND_DRIVER as c_ulong {
        remove_where(|entry| entry.suppliers.iter().any(|node| belongs_to(node, dev)));
    }
    bindings::NOTIFY_DONE as c_int
}

/// Has [`notify`] called for the devices on one bus.
///
/// # Invariants
///
/// `block` is registered with `bus`.
struct Notifier {
    bus: *const bindings::bus_type,
    block: Pin<KBox<Opaque<bindings::notifier_block>>>,
}

// SAFETY: A notifier may be unregistered from any thread.
unsafe impl Send for Notifier {}
// SAFETY: It has no methods that take `&self`.
unsafe impl Sync for Notifier {}

impl Notifier {
    /// # Safety
    ///
    /// `bus` must be a bus that outlives this module.
    unsafe fn register(bus: *const bindings::bus_type) -> Result<Self> {
        let block = bindings::notifier_block {
            notifier_call: Some(notify),
            ..pin_init::zeroed()
        };
        let block = KBox::pin(Opaque::new(block), GFP_KERNEL)?;

        // SAFETY: The bus is valid, and the block is pinned until it has been unregistered.
        to_result(unsafe { bindings::bus_register_notifier(bus, block.get()) })?;
        // INVARIANT: It has just been registered.
        Ok(Self { bus, block })
    }
}

impl Drop for Notifier {
    fn drop(&mut self) {
        // SAFETY: By the type invariant, the block is registered with this bus.
        unsafe { bindings::bus_unregister_notifier(self.bus, self.block.get()) };
    }
}

/// Makes [`keep`] work. Dropping it abandons all that is kept, so it must outlive the drivers.
pub(crate) struct Keeper {
    _notifiers: [Notifier; 2],
}

impl Keeper {
    /// This works once in the life of a module.
    pub(crate) fn register() -> Result<Self> {
        // SAFETY: This runs only once, and nothing uses the lock before it has.
        INIT.run(|| unsafe { ENTRIES.init() })?;

        Ok(Self {
            _notifiers: [
                // SAFETY: The platform bus is built in, and never goes.
                unsafe { Notifier::register(&raw const bindings::platform_bus_type) }?,
                // SAFETY: This module uses the I2C core, which therefore outlives it.
                unsafe { Notifier::register(&raw const bindings::i2c_bus_type) }?,
            ],
        })
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        remove_where(|entry| {
            entry.kept.abandon();
            true
        });
    }
}
