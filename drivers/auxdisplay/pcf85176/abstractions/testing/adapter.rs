// SPDX-License-Identifier: GPL-2.0

//! An I2C adapter that writes down what is sent through it.
//!
//! C header: [`include/linux/i2c.h`](srctree/include/linux/i2c.h)

use super::nodes::{
    self,
    FakeNode, //
};
use core::{
    mem,
    ptr,
    slice, //
};
use kernel::{
    bindings,
    error::{
        from_err_ptr,
        from_result,
        to_result, //
    },
    prelude::*,
    sync::{
        new_mutex,
        Mutex, //
    },
    types::{
        Opaque,
        ScopeGuard, //
    }, //
};

/// The far end of a fake adapter.
#[pin_data]
pub(crate) struct FakeBus {
    /// With the address byte before each message; `None` while nothing acknowledges.
    #[pin]
    sent: Mutex<Option<KVec<u8>>>,
}

impl FakeBus {
    const ALGORITHM: &'static bindings::i2c_algorithm = &bindings::i2c_algorithm {
        __bindgen_anon_1: bindings::i2c_algorithm__bindgen_ty_1 {
            xfer: Some(Self::transfer),
        },
        functionality: Some(Self::functionality),
        ..pin_init::zeroed()
    };

    /// Creates a bus on which every message is acknowledged.
    pub(crate) fn new() -> Result<Pin<KBox<Self>>> {
        let bus = pin_init!(Self {
            sent <- new_mutex!(Some(KVec::new())),
        });

        KBox::pin_init(bus, GFP_KERNEL)
    }

    /// Lets messages through, or fails them with [`ENXIO`].
    pub(crate) fn set_connected(&self, is_connected: bool) {
        *self.sent.lock() = is_connected.then(KVec::new);
    }

    /// Returns the bytes that were sent since the last call.
    pub(crate) fn take(&self) -> KVec<u8> {
        match &mut *self.sent.lock() {
            Some(sent) => mem::take(sent),
            None => KVec::new(),
        }
    }

    /// During a call, the bus has an adapter, and that has one device. `nodes` describe it.
    pub(crate) fn with_device(
        &self,
        name: &CStr,
        address: u16,
        nodes: &[FakeNode],
        call: impl FnOnce() -> Result,
    ) -> Result {
        let adapter = Opaque::<bindings::i2c_adapter>::zeroed();
        let adapter = KBox::pin(adapter, GFP_KERNEL)?;
        let mut info = bindings::i2c_board_info {
            addr: address,
            ..Default::default()
        };
        let name = name.to_bytes_with_nul();

        (info.type_.get_mut(..name.len()).ok_or(EINVAL)?).copy_from_slice(name);
        {
            // SAFETY: Zeros are a valid adapter, and nobody else knows of this one yet.
            let adapter = unsafe { &mut *adapter.get() };

            adapter.name[..4].copy_from_slice(b"fake");
            adapter.algo = Self::ALGORITHM;
            adapter.algo_data = ptr::from_ref(self).cast_mut().cast();
        }

        nodes::with(nodes, |root| {
            // SAFETY: The adapter has a name and an algorithm. It and `self` stay where they are
            // until it has been deleted.
            to_result(unsafe { bindings::i2c_add_adapter(adapter.get()) })?;
            // SAFETY: It has been added. This removes its device, and waits for all its users.
            let _delete = ScopeGuard::new(|| unsafe { bindings::i2c_del_adapter(adapter.get()) });

            info.swnode = root;
            // SAFETY: The adapter has been added, and `root` is null or a registered node.
            from_err_ptr(unsafe { bindings::i2c_new_client_device(adapter.get(), &info) })?;
            call()
        })
    }

    /// # Safety
    ///
    /// `adapter` must be that of [`FakeBus::with_device`], and `messages` have `count` messages.
    unsafe extern "C" fn transfer(
        adapter: *mut bindings::i2c_adapter,
        messages: *mut bindings::i2c_msg,
        count: c_int,
    ) -> c_int {
        // SAFETY: Such an adapter points to a bus that outlives it.
        let bus = unsafe { &*(*adapter).algo_data.cast::<Self>() };
        // SAFETY: There are `count` messages.
        let messages = unsafe { slice::from_raw_parts(messages, count as usize) };

        from_result(|| {
            let mut sent = bus.sent.lock();
            let sent = (*sent).as_mut().ok_or(ENXIO)?;

            for message in messages {
                if u32::from(message.flags) & bindings::I2C_M_RD != 0 {
                    return Err(EOPNOTSUPP);
                }
                sent.push((message.addr << 1) as u8, GFP_KERNEL)?;
                if message.len > 0 {
                    // SAFETY: A message to be written has `len` initialised bytes.
                    let bytes = unsafe { slice::from_raw_parts(message.buf, message.len.into()) };

                    sent.extend_from_slice(bytes, GFP_KERNEL)?;
                }
            }
            Ok(count)
        })
    }

    extern "C" fn functionality(_: *mut bindings::i2c_adapter) -> u32 {
        bindings::I2C_FUNC_I2C | bindings::I2C_FUNC_SMBUS_QUICK
    }
}
