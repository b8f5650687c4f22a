// SPDX-License-Identifier: GPL-2.0

//! LED class devices.
//!
//! C header: [`include/linux/leds.h`](srctree/include/linux/leds.h)

use super::{
    constants,
    property::raw_node,
    raw_device, //
};
use core::mem;
use kernel::{
    bindings,
    device::{
        property::FwNode,
        Bound,
        Device, //
    },
    error::to_result,
    prelude::*,
    sync::{
        aref::ARef,
        Mutex, //
    },
    types::Opaque, //
};

/// What an LED controls. It is called from any context, interrupts included, so it must not sleep.
pub(crate) trait Light: Send + Sync + 'static {
    fn set(&self, brightness: u32);

    /// The brightness, which something other than the LED may have set.
    fn get(&self) -> u32;
}

/// Where an LED's name comes from.
pub(crate) enum Name<'a> {
    /// The node's `label`. Registering fails with [`EEXIST`] if that is taken.
    Label,
    /// The node's `color` and `function`, or else `device:fallback`. It is made unique if need be.
    Composed {
        device: &'a CStr,
        fallback: &'a CStr,
    },
}

/// C's `enum led_brightness`.
///
/// CFI checks a callback by the names of its parameters' types, and bindgen makes this one a plain
/// integer. A C structure keeps its name, and the architectures that have CFI pass it in the same
/// register.
#[allow(non_camel_case_types)]
#[cfg_attr(any(CONFIG_CFI, CONFIG_CFI_CLANG), repr(C))]
#[cfg_attr(not(any(CONFIG_CFI, CONFIG_CFI_CLANG)), repr(transparent))]
struct led_brightness(bindings::led_brightness);

type Set<B> = unsafe extern "C" fn(*mut bindings::led_classdev, B);
type Get<B> = unsafe extern "C" fn(*mut bindings::led_classdev) -> B;

#[repr(C)]
struct Inner<T> {
    /// First, so that a pointer to it is a pointer to the whole.
    classdev: Opaque<bindings::led_classdev>,
    light: T,
    /// The LED core keeps pointers into the node, but no reference to it.
    node: ARef<FwNode>,
}

/// A registered LED. After it is dropped, its [`Light`] is not called again.
///
/// # Invariants
///
/// `classdev` is registered.
pub(crate) struct Led<T: Light>(Pin<KBox<Inner<T>>>);

// SAFETY: An LED can be unregistered, and a node released, from any thread. `T` is `Send`.
unsafe impl<T: Light> Send for Led<T> {}

// SAFETY: A shared reference only reads what does not change.
unsafe impl<T: Light> Sync for Led<T> {}

impl<T: Light> Led<T> {
    /// Registers an LED, and lets the LED core read the common properties of `node`.
    ///
    /// The core replaces `max_brightness` with the node's `max-brightness`, if it has one.
    pub(crate) fn new(
        parent: &Device<Bound>,
        node: ARef<FwNode>,
        name: Name<'_>,
        brightness: u32,
        max_brightness: u32,
        light: T,
    ) -> Result<Self> {
        // SAFETY: The types differ only in `led_brightness`, which is passed as the integer in it.
        let set = unsafe { mem::transmute::<Set<led_brightness>, Set<_>>(Self::brightness_set) };
        // SAFETY: The same holds where it is returned.
        let get = unsafe { mem::transmute::<Get<led_brightness>, Get<_>>(Self::brightness_get) };
        let mut classdev = bindings::led_classdev {
            brightness,
            max_brightness,
            brightness_set: Some(set),
            brightness_get: Some(get),
            ..Default::default()
        };
        let mut init_data = bindings::led_init_data {
            fwnode: raw_node(&node),
            ..Default::default()
        };

        match name {
            Name::Label => classdev.flags = constants::LED_REJECT_NAME_CONFLICT,
            Name::Composed { device, fallback } => {
                init_data.devicename = device.as_char_ptr();
                init_data.default_label = fallback.as_char_ptr();
            }
        }

        let inner = Inner {
            classdev: Opaque::new(classdev),
            light,
            node,
        };
        let inner = KBox::pin(inner, GFP_KERNEL)?;
        let classdev = core::ptr::from_ref::<Inner<T>>(&inner).cast_mut().cast();

        // SAFETY: `classdev` and the node stay where they are until `drop` has unregistered the
        // LED, and the names are only used during the call. A failure leaves nothing registered.
        to_result(unsafe {
            bindings::led_classdev_register_ext(raw_device(parent), classdev, &mut init_data)
        })?;
        // INVARIANT: It has just been registered.
        Ok(Self(inner))
    }

    /// # Safety
    ///
    /// `classdev` must be the pointer that [`Led::new`] registered, and still be registered.
    unsafe extern "C" fn brightness_set(
        classdev: *mut bindings::led_classdev,
        brightness: led_brightness,
    ) {
        // SAFETY: That pointer was made from one to the whole `Inner<T>`, which is still there.
        let inner = unsafe { &*classdev.cast::<Inner<T>>() };

        inner.light.set(brightness.0);
    }

    /// # Safety
    ///
    /// The same as for [`Led::brightness_set`].
    unsafe extern "C" fn brightness_get(classdev: *mut bindings::led_classdev) -> led_brightness {
        // SAFETY: That pointer was made from one to the whole `Inner<T>`, which is still there.
        let inner = unsafe { &*classdev.cast::<Inner<T>>() };

        led_brightness(inner.light.get())
    }

    /// The name that the LED core has given it.
    pub(crate) fn name(&self) -> &CStr {
        // SAFETY: By the type invariant the LED is registered, so it has a device that outlives
        // this borrow.
        let dev: &Device = unsafe { Device::from_raw((*self.0.classdev.get()).dev) };

        dev.name()
    }

    pub(crate) fn max_brightness(&self) -> u32 {
        // SAFETY: The structure is valid, and this field does not change once it is registered.
        unsafe { (*self.0.classdev.get()).max_brightness }
    }
}

impl<T: Light> Drop for Led<T> {
    fn drop(&mut self) {
        let classdev = self.0.classdev.get();

        // The LED core stops the trigger before it removes the files. A write in between would
        // start another, whose timer would outlive the LED. So writes are refused first.
        {
            // SAFETY: By the type invariant the LED is registered, so its mutex is initialised.
            let access = unsafe { Mutex::from_raw(&raw mut (*classdev).led_access) };
            let _guard = access.lock();

            // SAFETY: The LED is registered, and `led_access` is held.
            unsafe { bindings::led_sysfs_disable(classdev) };
        }
        // SAFETY: By the type invariant, the LED is registered.
        unsafe { bindings::led_classdev_unregister(classdev) };
    }
}
