// SPDX-License-Identifier: GPL-2.0

//! The `auxdisplay` device class, which the kernel does not have, and its devices.
//!
//! Each has attributes in sysfs, and is the character device `/dev/auxdisplay/<name>`.
//!
//! C header: [`include/linux/device/class.h`](srctree/include/linux/device/class.h)

use super::{
    chardev::{
        self,
        Open, //
    },
    once::Once,
    raw_device,
    sysfs::{
        File,
        Group, //
    }, //
};
use core::ptr;
use kernel::{
    bindings,
    device::{
        self,
        Bound, //
    },
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*,
    str::{
        as_char_ptr_in_const_context,
        CString, //
    },
    sync::{
        aref::ARef,
        Arc, //
    },
    types::Opaque, //
};

const NAME: *const c_char = as_char_ptr_in_const_context(c"auxdisplay");
const MINORS: u32 = 1 << bindings::MINORBITS;

/// Before Linux 6.4, the driver core writes to it.
struct RawClass(Opaque<bindings::class>);

// SAFETY: Only the driver core accesses it, under its own rules.
unsafe impl Sync for RawClass {}

static CLASS: RawClass = RawClass(Opaque::new(bindings::class {
    name: NAME,
    devnode: Some(devnode),
    ..pin_init::zeroed()
}));

/// How the driver core passes a device to [`devnode`].
#[cfg(not(LACKS_CONST_DEVNODE))]
type RawDevice = *const bindings::device;
#[cfg(LACKS_CONST_DEVNODE)]
type RawDevice = *mut bindings::device;

/// Returns the path below `/dev`, which the caller frees.
///
/// # Safety
///
/// `dev` must be a valid device with a name.
unsafe extern "C" fn devnode(dev: RawDevice, _mode: *mut bindings::umode_t) -> *mut c_char {
    // SAFETY: `dev` is valid, and the format takes two C strings.
    unsafe {
        bindings::kasprintf(
            bindings::GFP_KERNEL,
            c"%s/%s".as_char_ptr(),
            NAME,
            (*dev).kobj.name,
        )
    }
}

/// A name and a minor number that are taken.
struct Slot {
    name: CString,
    /// Set once there is a device.
    target: Option<KBox<dyn Open>>,
}

struct Registry {
    major: u32,
    /// By minor number.
    slots: KVVec<Option<Slot>>,
}

kernel::sync::global_lock! {
    // SAFETY: `INIT` initialises it before there is a `Name` or a character device.
    unsafe(uninit) static REGISTRY: Mutex<Registry> = Registry { major: 0, slots: KVVec::new() };
}

/// Initialises `REGISTRY`.
static INIT: Once = Once::new();

/// Opens the device with a number.
pub(super) fn open(number: bindings::dev_t) -> Result<Arc<dyn chardev::File>> {
    let registry = REGISTRY.lock();
    let slot = registry
        .slots
        .get((number % MINORS) as usize)
        .and_then(Option::as_ref);

    slot.and_then(|slot| slot.target.as_ref())
        .ok_or(ENODEV)?
        .open()
}

/// The registration of the class. There can only ever be one, and it should outlive the devices.
///
/// # Invariants
///
/// `CLASS` is registered, and so are all minor numbers of `major`.
pub(crate) struct Class {
    major: u32,
}

impl Class {
    pub(crate) fn register() -> Result<Self> {
        // SAFETY: This runs only once, and nothing uses the lock before it has.
        INIT.run(|| unsafe { REGISTRY.init() })?;

        // SAFETY: The name and the operations are static, and the latter pin this module.
        let major = unsafe { bindings::__register_chrdev(0, 0, MINORS, NAME, chardev::OPERATIONS) };
        let major = to_result(major).map(|()| major as u32)?;

        // SAFETY: `CLASS` is static, and only the first call gets here.
        to_result(unsafe { bindings::class_register(CLASS.0.get()) }).inspect_err(|_| {
            // SAFETY: These numbers have just been registered.
            unsafe { bindings::__unregister_chrdev(major, 0, MINORS, NAME) };
        })?;
        REGISTRY.lock().major = major;
        // INVARIANT: Both have just been registered.
        Ok(Self { major })
    }
}

impl Drop for Class {
    fn drop(&mut self) {
        // SAFETY: By the type invariant, both are registered.
        unsafe {
            bindings::class_unregister(CLASS.0.get());
            bindings::__unregister_chrdev(self.major, 0, MINORS, NAME);
        }
        REGISTRY.lock().slots = KVVec::new();
    }
}

/// A name that no other [`Device`] can have while this exists.
pub(crate) struct Name {
    text: CString,
    minor: usize,
}

impl Name {
    /// Takes a name, or fails with [`EEXIST`].
    pub(crate) fn take(text: &CStr) -> Result<Self> {
        if !INIT.is_done() {
            return Err(ENODEV);
        }

        let (own, name) = (CString::try_from(text)?, CString::try_from(text)?);
        let slots = &mut REGISTRY.lock().slots;
        let minor = slots
            .iter()
            .position(Option::is_none)
            .unwrap_or(slots.len());

        // The driver core would refuse it too, but with a stack dump.
        if slots.iter().flatten().any(|slot| *slot.name == *text) {
            return Err(EEXIST);
        }
        if minor == slots.len() {
            slots.push(None, GFP_KERNEL)?;
        }
        slots[minor] = Some(Slot { name, target: None });
        Ok(Self { text: own, minor })
    }

    /// Takes a prefix with the lowest number that is free.
    pub(crate) fn numbered(prefix: &CStr) -> Result<Self> {
        (0..MINORS)
            .map(|number| Self::take(&CString::try_from_fmt(fmt!("{prefix}{number}"))?))
            .find(|name| !matches!(name, Err(error) if *error == EEXIST))
            .unwrap_or(Err(ENOSPC))
    }

    pub(crate) fn as_cstr(&self) -> &CStr {
        &self.text
    }
}

impl Drop for Name {
    fn drop(&mut self) {
        if let Some(slot) = REGISTRY.lock().slots.get_mut(self.minor) {
            *slot = None;
        }
    }
}

/// A device in the class. Dropping it waits for the functions of its attributes to return. Files
/// that are open stay so.
///
/// # Invariants
///
/// `dev` is registered, with the attributes of `groups`, which `list` points to.
pub(crate) struct Device<T: 'static> {
    dev: ARef<device::Device>,
    _name: Name,
    _list: KVVec<*const bindings::attribute_group>,
    _groups: KVVec<Group<T>>,
}

// SAFETY: A device can be unregistered from any thread. The pointers all lead to memory that this
// owns, in which only `T` is not plain data.
unsafe impl<T: Send> Send for Device<T> {}

// SAFETY: There is nothing to do with a shared reference.
unsafe impl<T> Sync for Device<T> {}

impl<T: File> Device<T> {
    /// Creates a device. All of it is there by the time that user space hears of it.
    pub(crate) fn new(
        parent: &device::Device<Bound>,
        name: Name,
        groups: KVVec<Group<T>>,
        target: KBox<dyn Open>,
    ) -> Result<Self> {
        let mut list = KVVec::from_elem(ptr::null(), groups.len() + 1, GFP_KERNEL)?;

        for (pointer, group) in list.iter_mut().zip(groups.iter()) {
            *pointer = group.as_raw();
        }

        let mut registry = REGISTRY.lock();
        let number = registry.major * MINORS + name.minor as u32;
        let slot = registry.slots.get_mut(name.minor).and_then(Option::as_mut);

        slot.ok_or(ENODEV)?.target = Some(target);
        drop(registry);

        // SAFETY: `CLASS` is static, `parent` is valid, and the format takes one C string. `list`
        // ends with null, and it and the groups are kept until `drop` has removed the device. The
        // device is released by code in the driver core, so it may outlive this module.
        let dev = from_err_ptr(unsafe {
            bindings::device_create_with_groups(
                CLASS.0.get(),
                raw_device(parent),
                number,
                ptr::null_mut(),
                list.as_mut_ptr(),
                c"%s".as_char_ptr(),
                name.text.as_char_ptr(),
            )
        })?;

        // INVARIANT: It has just been registered with these groups.
        Ok(Self {
            // SAFETY: `dev` is valid, and the registration holds a reference to it.
            dev: unsafe { device::Device::get_device(dev) },
            _name: name,
            _list: list,
            _groups: groups,
        })
    }
}

impl<T> Drop for Device<T> {
    fn drop(&mut self) {
        // SAFETY: By the type invariant it is registered. This drains all calls to its attributes.
        unsafe { bindings::device_unregister(raw_device(&self.dev)) };
    }
}
