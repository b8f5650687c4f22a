// SPDX-License-Identifier: GPL-2.0

//! The `auxdisplay` device class, which the kernel does not have, and its devices.
//!
//! C header: [`include/linux/device/class.h`](srctree/include/linux/device/class.h)

use super::{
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
    sync::aref::ARef, //
};

struct RawClass(bindings::class);

// SAFETY: Nothing ever writes to a `struct class`; the driver core keeps its state elsewhere.
unsafe impl Sync for RawClass {}

static CLASS: RawClass = RawClass(bindings::class {
    name: as_char_ptr_in_const_context(c"auxdisplay"),
    ..pin_init::zeroed()
});

kernel::sync::global_lock! {
    /// Held from finding that a name is free until a device has it.
    // SAFETY: `INIT` initialises it, and users check that first.
    unsafe(uninit) static NAMES: Mutex<()> = ();
}

/// Initialises `NAMES`.
static INIT: Once = Once::new();

/// The registration of the class. There can only ever be one, and it should outlive the devices.
///
/// # Invariants
///
/// `CLASS` is registered.
pub(crate) struct Class(());

impl Class {
    pub(crate) fn register() -> Result<Self> {
        // SAFETY: This runs only once, and nothing uses the lock before it has.
        INIT.run(|| unsafe { NAMES.init() })?;

        // SAFETY: `CLASS` is static, and only the first call gets here.
        to_result(unsafe { bindings::class_register(&CLASS.0) })?;
        // INVARIANT: It has just been registered.
        Ok(Self(()))
    }

    fn has_device(name: &CStr) -> bool {
        let (name, matches) = (name.as_char_ptr().cast(), bindings::device_match_name);
        // SAFETY: `CLASS` is static, and `device_match_name()` expects a C string.
        let found =
            unsafe { bindings::class_find_device(&CLASS.0, ptr::null(), name, Some(matches)) };

        // SAFETY: `found` is null, which is allowed, or the search has taken a reference to it.
        unsafe { bindings::put_device(found) };
        !found.is_null()
    }
}

impl Drop for Class {
    fn drop(&mut self) {
        // SAFETY: By the type invariant, it is registered.
        unsafe { bindings::class_unregister(&CLASS.0) };
    }
}

/// What a [`Device`] is called.
pub(crate) enum Name {
    /// Exactly this. Creating the device fails with [`EEXIST`] if it is taken.
    Fixed(CString),
    /// This, and the lowest number that is free.
    Numbered(&'static CStr),
}

/// A device in the class. Dropping it waits for the functions of its attributes to return.
///
/// # Invariants
///
/// `dev` is registered, with the attributes of `groups`, which `list` points to.
pub(crate) struct Device<T: 'static> {
    dev: ARef<device::Device>,
    _list: KVVec<*const bindings::attribute_group>,
    _groups: KVVec<Group<T>>,
}

// SAFETY: A device can be unregistered from any thread. The pointers all lead to memory that this
// owns, in which only `T` is not plain data.
unsafe impl<T: Send> Send for Device<T> {}

// SAFETY: A shared reference only gives the name.
unsafe impl<T> Sync for Device<T> {}

impl<T: File> Device<T> {
    /// Creates a device. The attributes are there by the time that user space hears of it.
    pub(crate) fn new(
        parent: &device::Device<Bound>,
        name: Name,
        groups: KVVec<Group<T>>,
    ) -> Result<Self> {
        let mut list = KVVec::from_elem(ptr::null(), groups.len() + 1, GFP_KERNEL)?;

        for (pointer, group) in list.iter_mut().zip(groups.iter()) {
            *pointer = group.as_raw();
        }
        if !INIT.is_done() {
            return Err(ENODEV);
        }

        // The driver core would refuse a name that is taken too, but with a stack dump.
        let _guard = NAMES.lock();
        let name = match name {
            Name::Fixed(name) if Class::has_device(&name) => return Err(EEXIST),
            Name::Fixed(name) => name,
            Name::Numbered(prefix) => (0u32..)
                .map(|number| CString::try_from_fmt(fmt!("{prefix}{number}")))
                .find(|name| !name.as_ref().is_ok_and(|name| Class::has_device(name)))
                .ok_or(ENOSPC)??,
        };

        // SAFETY: `CLASS` is static, `parent` is valid, and the format takes one C string. `list`
        // ends with null, and it and the groups are kept until `drop` has removed the device. The
        // device is released by code in the driver core, so it may outlive this module.
        let dev = from_err_ptr(unsafe {
            bindings::device_create_with_groups(
                &CLASS.0,
                raw_device(parent),
                0,
                ptr::null_mut(),
                list.as_mut_ptr(),
                c"%s".as_char_ptr(),
                name.as_char_ptr(),
            )
        })?;

        // INVARIANT: It has just been registered with these groups.
        Ok(Self {
            // SAFETY: `dev` is valid, and the registration holds a reference to it.
            dev: unsafe { device::Device::get_device(dev) },
            _list: list,
            _groups: groups,
        })
    }

    pub(crate) fn name(&self) -> &CStr {
        self.dev.name()
    }
}

impl<T> Drop for Device<T> {
    fn drop(&mut self) {
        // SAFETY: By the type invariant it is registered. This drains all calls to its attributes.
        unsafe { bindings::device_unregister(raw_device(&self.dev)) };
    }
}
