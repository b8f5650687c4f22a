// SPDX-License-Identifier: GPL-2.0

//! Writing to an I2C bus, whether its adapter speaks plain I2C or only SMBus.
//!
//! C header: [`include/linux/i2c.h`](srctree/include/linux/i2c.h)

use super::{
    constants,
    raw_device, //
};
use core::ptr;
use kernel::{
    bindings,
    container_of,
    device::{
        Bound,
        Device, //
    },
    error::{
        from_err_ptr,
        to_result, //
    },
    i2c::I2cClient,
    prelude::*,
    sync::aref::ARef, //
};

/// The C client behind an [`I2cClient`], which is a transparent wrapper of it.
pub(super) fn raw_client(client: &I2cClient<Bound>) -> *const bindings::i2c_client {
    ptr::from_ref(client).cast()
}

/// The client's address, unless it is a 10-bit one.
pub(crate) fn address(client: &I2cClient<Bound>) -> Option<u16> {
    let client = raw_client(client);
    // SAFETY: The client is valid, and these fields do not change while it is bound.
    let (address, flags) = unsafe { ((*client).addr, (*client).flags) };

    (u32::from(flags) & bindings::I2C_CLIENT_TEN == 0).then_some(address)
}

/// Keeps other drivers off a second address on the client's bus, until the client is unbound.
pub(crate) fn claim_address(client: &I2cClient<Bound>, address: u16) -> Result {
    // SAFETY: A bound client has a valid adapter.
    let adapter = unsafe { (*raw_client(client)).adapter };
    let dev = raw_device::<Bound>(client.as_ref());

    // SAFETY: `dev` is bound, as a managed resource requires, and `adapter` is valid.
    from_err_ptr(unsafe { bindings::devm_i2c_new_dummy_device(dev, adapter, address) }).map(drop)
}

/// The adapter that a client is on.
///
/// Removing an adapter unbinds its clients and then waits for this to be dropped. Unlike
/// [`kernel::i2c::I2cAdapter`], it does not stop the adapter's module from being unloaded.
///
/// # Invariants
///
/// `dev` is the device in a `struct i2c_adapter`. `i2c_del_adapter()` does not return while there
/// is a reference to it, so the adapter can still be used.
pub(crate) struct Adapter {
    dev: ARef<Device>,
    functionality: u32,
    quirks: bindings::i2c_adapter_quirks,
    /// From `kmalloc()`, so that an adapter that uses DMA need not allocate a copy.
    buffer: KVec<u8>,
}

impl Adapter {
    /// No write can be longer than `longest`.
    pub(crate) fn of(client: &I2cClient<Bound>, longest: usize) -> Result<Self> {
        // SAFETY: The client is valid.
        let adapter = unsafe { (*raw_client(client)).adapter };
        // SAFETY: The adapter of a bound client is registered, so it has an algorithm.
        let query = unsafe { (*(*adapter).algo).functionality };
        let functionality = match query {
            // SAFETY: The callback is given its own adapter.
            Some(query) => unsafe { query(adapter) },
            None => 0,
        };
        // SAFETY: `quirks` is null, or points to a constant.
        let quirks = unsafe { (*adapter).quirks.as_ref() };
        // SAFETY: The adapter is registered, so its device has a reference already.
        let dev = unsafe { Device::get_device(&raw mut (*adapter).dev) };

        // INVARIANT: `dev` is taken from an adapter, and its client keeps that registered for now.
        Ok(Self {
            dev,
            functionality,
            quirks: quirks.copied().unwrap_or_default(),
            buffer: KVec::from_elem(0, longest, GFP_KERNEL)?,
        })
    }

    fn as_raw(&self) -> *mut bindings::i2c_adapter {
        // SAFETY: By the type invariant, the device is a field of an adapter.
        unsafe { container_of!(raw_device(&self.dev), bindings::i2c_adapter, dev) }
    }

    fn has(&self, functionality: u32) -> bool {
        self.functionality & functionality != 0
    }

    /// Whether it may be given `I2C_M_IGNORE_NAK`. That is no promise that it honours the flag.
    pub(crate) fn has_mangling(&self) -> bool {
        self.has(bindings::I2C_FUNC_I2C) && self.has(bindings::I2C_FUNC_PROTOCOL_MANGLING)
    }

    /// Whether it claims to be able to send an address alone.
    pub(crate) fn can_write_nothing(&self) -> bool {
        self.has(bindings::I2C_FUNC_SMBUS_QUICK)
            && self.quirks.flags & constants::I2C_AQ_NO_ZERO_LEN_WRITE == 0
    }

    /// Every length from 1 up to this can be written.
    pub(crate) fn longest_write(&self) -> usize {
        let longest = if self.has(bindings::I2C_FUNC_I2C) {
            self.buffer.len()
        } else {
            (1..)
                .take_while(|&length| self.smbus_protocol(length).is_some())
                .count()
        };

        match self.quirks.max_write_len {
            0 => longest,
            quirk => longest.min(quirk.into()),
        }
    }

    /// The SMBus transaction that puts `length` bytes after the address, and no others.
    fn smbus_protocol(&self, length: usize) -> Option<u32> {
        use bindings::*;

        const BLOCK_MAX: usize = I2C_SMBUS_BLOCK_MAX as usize;

        match length {
            0 if self.has(I2C_FUNC_SMBUS_QUICK) => Some(I2C_SMBUS_QUICK),
            1 if self.has(I2C_FUNC_SMBUS_WRITE_BYTE) => Some(I2C_SMBUS_BYTE),
            2 if self.has(I2C_FUNC_SMBUS_WRITE_BYTE_DATA) => Some(I2C_SMBUS_BYTE_DATA),
            3 if self.has(I2C_FUNC_SMBUS_WRITE_WORD_DATA) => Some(I2C_SMBUS_WORD_DATA),
            2.. if length <= 1 + BLOCK_MAX && self.has(I2C_FUNC_SMBUS_WRITE_I2C_BLOCK) => {
                Some(I2C_SMBUS_I2C_BLOCK_DATA)
            }
            _ => None,
        }
    }

    /// Sends one message, and sleeps until it is done. A short count is [`EIO`].
    ///
    /// `ignore_nak` is passed on only if [`Adapter::has_mangling`].
    pub(crate) fn write(&mut self, address: u16, bytes: &[u8], ignore_nak: bool) -> Result {
        if !self.has(bindings::I2C_FUNC_I2C) {
            return self.smbus_write(address, bytes);
        }

        let ignores_nak = ignore_nak && self.has_mangling();
        let flags =
            bindings::I2C_M_DMA_SAFE | (u32::from(ignores_nak) * bindings::I2C_M_IGNORE_NAK);
        let buffer = self.buffer.get_mut(..bytes.len()).ok_or(EINVAL)?;

        buffer.copy_from_slice(bytes);

        let mut message = bindings::i2c_msg {
            addr: address,
            flags: flags as u16,
            len: buffer.len().try_into()?,
            buf: buffer.as_mut_ptr(),
        };

        // SAFETY: The adapter is usable by the type invariant. The buffer has the stated length, is
        // borrowed mutably, and is fit for DMA.
        match unsafe { bindings::i2c_transfer(self.as_raw(), &mut message, 1) } {
            1 => Ok(()),
            status => to_result(status).and(Err(EIO)),
        }
    }

    fn smbus_write(&self, address: u16, bytes: &[u8]) -> Result {
        let protocol = self.smbus_protocol(bytes.len()).ok_or(EOPNOTSUPP)?;
        let (&command, rest) = bytes.split_first().unwrap_or((&0, &[]));
        let mut block = [0; bindings::I2C_SMBUS_BLOCK_MAX as usize + 2];

        block[0] = rest.len() as u8;
        block[1..=rest.len()].copy_from_slice(rest);

        let mut data = bindings::i2c_smbus_data { block };
        match protocol {
            bindings::I2C_SMBUS_BYTE_DATA => data.byte = block[1],
            bindings::I2C_SMBUS_WORD_DATA => data.word = u16::from_le_bytes([block[1], block[2]]),
            _ => {}
        }

        // SAFETY: The adapter is usable by the type invariant, and `data` is fully initialised.
        to_result(unsafe {
            bindings::i2c_smbus_xfer(
                self.as_raw(),
                address,
                0,
                bindings::I2C_SMBUS_WRITE as c_char,
                command,
                protocol as c_int,
                &mut data,
            )
        })
    }
}
