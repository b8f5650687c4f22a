// SPDX-License-Identifier: GPL-2.0

//! Groups of device attributes, whose files implement a trait.
//!
//! C header: [`include/linux/sysfs.h`](srctree/include/linux/sysfs.h)

use core::{
    ptr,
    slice, //
};
use kernel::{
    bindings,
    page::PAGE_SIZE,
    prelude::*,
    str::CString, //
};

/// The buffer that a read fills, with the part of a file that it has asked for.
pub(crate) struct Output<'a> {
    /// So much of the file comes before that part.
    skip: usize,
    buffer: &'a mut [u8],
    length: usize,
}

impl Output<'_> {
    /// Takes the next bytes of the file.
    pub(crate) fn put(&mut self, bytes: &[u8]) {
        for (slot, &byte) in self.buffer[self.length..]
            .iter_mut()
            .zip(bytes.iter().skip(self.skip))
        {
            *slot = byte;
            self.length += 1;
        }
        self.skip = self.skip.saturating_sub(bytes.len());
    }
}

/// An attribute. Its functions run in process context, from any number of threads at once.
pub(crate) trait File: Send + Sync + 'static {
    fn name(&self) -> &'static CStr;

    /// By root. Everybody can read it.
    fn is_writable(&self) -> bool;

    /// Any other file is less than a page long, and is written at offset 0.
    ///
    /// A binary file has no size as far as sysfs knows. Otherwise sysfs would cut a write that is
    /// too long down to what fits, and it could not be refused as a whole.
    fn is_binary(&self) -> bool;

    /// Gives the whole file, from its start.
    fn read(&self, out: &mut Output<'_>);

    fn write(&self, offset: usize, input: &[u8]) -> Result;
}

/// A C attribute `A`, with its file.
#[repr(C)]
struct Entry<A, T> {
    /// First, so that a pointer to it is a pointer to the whole.
    attribute: A,
    file: T,
}

impl<A, T: File> Entry<A, T> {
    fn read(&self, skip: usize, buffer: &mut [u8]) -> isize {
        let mut out = Output {
            skip,
            buffer,
            length: 0,
        };

        self.file.read(&mut out);
        out.length as isize
    }

    fn write(&self, offset: usize, input: &[u8]) -> isize {
        match self.file.write(offset, input) {
            Ok(()) => input.len() as isize,
            Err(error) => error.to_errno() as isize,
        }
    }
}

type Text<T> = Entry<bindings::device_attribute, T>;
type Binary<T> = Entry<bindings::bin_attribute, T>;

/// How sysfs passes a text attribute to its functions.
#[cfg(not(HAS_CONST_DEVICE_ATTRIBUTE))]
type RawText = *mut bindings::device_attribute;
#[cfg(HAS_CONST_DEVICE_ATTRIBUTE)]
type RawText = *const bindings::device_attribute;

/// How sysfs passes a binary attribute to its functions.
#[cfg(not(LACKS_CONST_BIN_ATTRIBUTE))]
type RawBinary = *const bindings::bin_attribute;
#[cfg(LACKS_CONST_BIN_ATTRIBUTE)]
type RawBinary = *mut bindings::bin_attribute;

/// Attributes that are ready to be given to a device.
///
/// # Invariants
///
/// `raw` points to `name`, `text_list` and `binary_list`, and the lists point to the entries and end
/// with null. None of them changes, and all are on the heap, so moving the group moves none.
pub(crate) struct Group<T: 'static> {
    raw: KBox<bindings::attribute_group>,
    _name: Option<CString>,
    _texts: KVec<Text<T>>,
    _binaries: KVec<Binary<T>>,
    _text_list: KVec<*const bindings::attribute>,
    _binary_list: KVec<*const bindings::bin_attribute>,
}

fn attribute(file: &impl File) -> bindings::attribute {
    bindings::attribute {
        name: file.name().as_char_ptr(),
        mode: if file.is_writable() { 0o644 } else { 0o444 },
        // What `sysfs_attr_init()` does: lockdep cannot take its key from the heap.
        #[cfg(CONFIG_DEBUG_LOCK_ALLOC)]
        key: kernel::static_lock_class!().as_ptr(),
        ..Default::default()
    }
}

/// Returns pointers to all `entries`, and a null after them.
fn list<N, A>(entries: &[N]) -> Result<KVec<*const A>> {
    let mut list = KVec::from_elem(ptr::null(), entries.len() + 1, GFP_KERNEL)?;

    for (pointer, entry) in list.iter_mut().zip(entries) {
        *pointer = ptr::from_ref(entry).cast();
    }
    Ok(list)
}

impl<T: File> Group<T> {
    /// Creates a group, in a folder of its own if it has a `name`.
    pub(crate) fn new(
        name: Option<CString>,
        files: impl Iterator<Item = T> + Clone,
    ) -> Result<Self> {
        let text_files = files.clone().filter(|file| !file.is_binary());
        let binary_files = files.filter(T::is_binary);
        let mut texts = KVec::with_capacity(text_files.clone().count(), GFP_KERNEL)?;
        let mut binaries = KVec::with_capacity(binary_files.clone().count(), GFP_KERNEL)?;

        for file in text_files {
            let mut attribute = bindings::device_attribute {
                attr: attribute(&file),
                ..Default::default()
            };

            #[cfg(not(LACKS_SHOW_CONST))]
            {
                attribute.__bindgen_anon_1.show = Some(Self::show);
                attribute.__bindgen_anon_2.store = Some(Self::store);
            }
            #[cfg(LACKS_SHOW_CONST)]
            {
                attribute.show = Some(Self::show);
                attribute.store = Some(Self::store);
            }
            texts.push_within_capacity(Entry { attribute, file })?;
        }
        for file in binary_files {
            let attribute = bindings::bin_attribute {
                attr: attribute(&file),
                read: Some(Self::read),
                write: Some(Self::write),
                ..Default::default()
            };

            binaries.push_within_capacity(Entry { attribute, file })?;
        }

        // Both kinds of C attribute start with a `struct attribute`.
        let text_list: KVec<*const bindings::attribute> = list(&texts)?;
        let binary_list: KVec<*const bindings::bin_attribute> = list(&binaries)?;
        let raw = bindings::attribute_group {
            name: name.as_ref().map_or(ptr::null(), |name| name.as_char_ptr()),
            #[cfg(not(LACKS_ATTRS_CONST))]
            __bindgen_anon_2: bindings::attribute_group__bindgen_ty_2 {
                attrs_const: text_list.as_ptr(),
            },
            #[cfg(LACKS_ATTRS_CONST)]
            attrs: text_list.as_ptr().cast_mut().cast(),
            #[cfg(not(HAS_BIN_ATTRS_NEW))]
            bin_attrs: binary_list.as_ptr().cast::<RawBinary>().cast_mut(),
            #[cfg(HAS_BIN_ATTRS_NEW)]
            __bindgen_anon_1: bindings::attribute_group__bindgen_ty_1 {
                bin_attrs_new: binary_list.as_ptr(),
            },
            ..Default::default()
        };

        // INVARIANT: The pointers were all set up above.
        Ok(Self {
            raw: KBox::new(raw, GFP_KERNEL)?,
            _name: name,
            _texts: texts,
            _binaries: binaries,
            _text_list: text_list,
            _binary_list: binary_list,
        })
    }

    /// The C group, which must be removed from its device before this is dropped.
    pub(super) fn as_raw(&self) -> *const bindings::attribute_group {
        &*self.raw
    }

    /// # Safety
    ///
    /// `attribute` must come from the text list of a live group, and `page` be a zeroed page.
    unsafe extern "C" fn show(
        _: *mut bindings::device,
        attribute: RawText,
        page: *mut c_char,
    ) -> isize {
        // SAFETY: The pointers in that list point to whole entries.
        let entry = unsafe { &*attribute.cast::<Text<T>>() };
        // SAFETY: The page is ours and initialised. sysfs wants its last byte left alone.
        let buffer = unsafe { slice::from_raw_parts_mut(page, PAGE_SIZE - 1) };

        entry.read(0, buffer)
    }

    /// # Safety
    ///
    /// `attribute` must come from the text list of a live group, and `input` have `count` bytes.
    unsafe extern "C" fn store(
        _: *mut bindings::device,
        attribute: RawText,
        input: *const c_char,
        count: usize,
    ) -> isize {
        // SAFETY: The pointers in that list point to whole entries.
        let entry = unsafe { &*attribute.cast::<Text<T>>() };
        // SAFETY: `input` has `count` bytes, which sysfs has copied for this call alone.
        let input = unsafe { slice::from_raw_parts(input, count) };

        entry.write(0, input)
    }

    /// # Safety
    ///
    /// `attribute` must come from the binary list of a live group, and `buffer` have room for
    /// `count` bytes.
    unsafe extern "C" fn read(
        _: *mut bindings::file,
        _: *mut bindings::kobject,
        attribute: RawBinary,
        buffer: *mut c_char,
        offset: bindings::loff_t,
        count: usize,
    ) -> isize {
        // SAFETY: The pointers in that list point to whole entries.
        let entry = unsafe { &*attribute.cast::<Binary<T>>() };
        // SAFETY: `buffer` has room for `count` bytes.
        unsafe { buffer.write_bytes(0, count) };
        // SAFETY: They are now initialised, and sysfs has allocated them for this call alone.
        let buffer = unsafe { slice::from_raw_parts_mut(buffer, count) };

        entry.read(offset.try_into().unwrap_or(usize::MAX), buffer)
    }

    /// # Safety
    ///
    /// `attribute` must come from the binary list of a live group, and `input` have `count` bytes.
    unsafe extern "C" fn write(
        _: *mut bindings::file,
        _: *mut bindings::kobject,
        attribute: RawBinary,
        input: *mut c_char,
        offset: bindings::loff_t,
        count: usize,
    ) -> isize {
        // SAFETY: The pointers in that list point to whole entries.
        let entry = unsafe { &*attribute.cast::<Binary<T>>() };
        // SAFETY: `input` has `count` bytes, which sysfs has copied for this call alone.
        let input = unsafe { slice::from_raw_parts(input, count) };

        entry.write(offset.try_into().unwrap_or(usize::MAX), input)
    }
}
