// SPDX-License-Identifier: GPL-2.0

//! Groups of device attributes whose files are typed functions.
//!
//! C header: [`include/linux/sysfs.h`](srctree/include/linux/sysfs.h)

use core::{
    ptr,
    slice, //
};
use kernel::{
    bindings,
    fmt,
    page::PAGE_SIZE,
    prelude::*,
    str::CString, //
};

/// The buffer that a read fills.
pub(crate) struct Output<'a> {
    buffer: &'a mut [u8],
    length: usize,
}

impl Output<'_> {
    /// Appends bytes, or fails with [`EFBIG`] if they do not fit.
    pub(crate) fn put(&mut self, bytes: &[u8]) -> Result {
        let rest = &mut self.buffer[self.length..];

        (rest.get_mut(..bytes.len()).ok_or(EFBIG)?).copy_from_slice(bytes);
        self.length += bytes.len();
        Ok(())
    }

    /// Appends as many bytes as fit.
    pub(crate) fn fill(&mut self, bytes: impl Iterator<Item = u8>) {
        for (slot, byte) in self.buffer[self.length..].iter_mut().zip(bytes) {
            *slot = byte;
            self.length += 1;
        }
    }
}

impl fmt::Write for Output<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.put(text.as_bytes()).map_err(|_| fmt::Error)
    }
}

/// Gives the value of a text attribute. A newline is added to it.
pub(crate) type Show<T> = fn(&T, &mut Output<'_>) -> Result;
pub(crate) type Store<T> = fn(&T, &[u8]) -> Result;

/// A text attribute. Everybody can read it, and root can write it if it has a `store`.
pub(crate) struct Text<T> {
    pub(crate) name: &'static CStr,
    pub(crate) show: Show<T>,
    pub(crate) store: Option<Store<T>>,
}

/// A binary attribute, whose functions also take an offset.
///
/// It has no size as far as sysfs knows. Otherwise sysfs would cut a write that is too long down
/// to what fits, and `write` could not refuse it as a whole.
pub(crate) struct Binary<T> {
    pub(crate) name: &'static CStr,
    pub(crate) read: fn(&T, usize, &mut Output<'_>),
    pub(crate) write: fn(&T, usize, &[u8]) -> Result,
}

/// A C attribute `A`, with its file `F` and the file's data.
#[repr(C)]
struct Node<A, F: 'static, T> {
    /// First, so that a pointer to it is a pointer to the whole.
    attribute: A,
    file: &'static F,
    data: T,
}

type TextNode<T> = Node<bindings::device_attribute, Text<T>, T>;
type BinaryNode<T> = Node<bindings::bin_attribute, Binary<T>, T>;

/// How sysfs passes a binary attribute to its functions.
#[cfg(not(LACKS_CONST_BIN_ATTRIBUTE))]
type RawBinary = *const bindings::bin_attribute;
#[cfg(LACKS_CONST_BIN_ATTRIBUTE)]
type RawBinary = *mut bindings::bin_attribute;

/// Attributes that are ready to be given to a device. The functions run in process context, from
/// any number of threads at once.
///
/// # Invariants
///
/// `raw` points to `name`, `text_list` and `binary_list`, and the lists point to the nodes and end
/// with null. None of them changes, and all are on the heap, so moving the group moves none.
pub(crate) struct Group<T: 'static> {
    raw: KBox<bindings::attribute_group>,
    _name: Option<CString>,
    _texts: KVec<TextNode<T>>,
    _binaries: KVec<BinaryNode<T>>,
    _text_list: KVec<*const bindings::attribute>,
    _binary_list: KVec<*const bindings::bin_attribute>,
}

fn attribute(name: &'static CStr, writable: bool) -> bindings::attribute {
    bindings::attribute {
        name: name.as_char_ptr(),
        mode: if writable { 0o644 } else { 0o444 },
        // What `sysfs_attr_init()` does: lockdep cannot take its key from the heap.
        #[cfg(CONFIG_DEBUG_LOCK_ALLOC)]
        key: kernel::static_lock_class!().as_ptr(),
        ..Default::default()
    }
}

/// Returns pointers to all `nodes`, and a null after them.
fn list<N, A>(nodes: &[N]) -> Result<KVec<*const A>> {
    let mut list = KVec::from_elem(ptr::null(), nodes.len() + 1, GFP_KERNEL)?;

    for (pointer, node) in list.iter_mut().zip(nodes) {
        *pointer = ptr::from_ref(node).cast();
    }
    Ok(list)
}

fn count_or_errno(result: Result<usize>) -> isize {
    result.map_or_else(|error| error.to_errno() as isize, |count| count as isize)
}

impl<T: Clone + Send + Sync> Group<T> {
    /// Creates a group from some lists of files, in a folder of its own if it has a `name`.
    pub(crate) fn new(
        name: Option<CString>,
        data: T,
        text_files: &[&'static [Text<T>]],
        binary_files: &[&'static [Binary<T>]],
    ) -> Result<Self> {
        let text_files = text_files.iter().copied().flatten();
        let binary_files = binary_files.iter().copied().flatten();
        let mut texts = KVec::with_capacity(text_files.clone().count(), GFP_KERNEL)?;
        let mut binaries = KVec::with_capacity(binary_files.clone().count(), GFP_KERNEL)?;

        for file in text_files {
            let mut attribute = bindings::device_attribute {
                attr: attribute(file.name, file.store.is_some()),
                ..Default::default()
            };
            let data = data.clone();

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
            texts.push_within_capacity(Node {
                attribute,
                file,
                data,
            })?;
        }
        for file in binary_files {
            let attribute = bindings::bin_attribute {
                attr: attribute(file.name, true),
                read: Some(Self::read),
                write: Some(Self::write),
                ..Default::default()
            };
            let data = data.clone();

            binaries.push_within_capacity(Node {
                attribute,
                file,
                data,
            })?;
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
        attribute: *mut bindings::device_attribute,
        page: *mut c_char,
    ) -> isize {
        // SAFETY: The pointers in that list point to whole nodes.
        let node = unsafe { &*attribute.cast::<TextNode<T>>() };
        // SAFETY: The page is ours and initialised. sysfs wants its last byte left alone.
        let buffer = unsafe { slice::from_raw_parts_mut(page, PAGE_SIZE - 1) };
        let mut output = Output { buffer, length: 0 };
        let result = (node.file.show)(&node.data, &mut output).and_then(|()| output.put(b"\n"));

        count_or_errno(result.map(|()| output.length))
    }

    /// # Safety
    ///
    /// `attribute` must come from the text list of a live group, and `input` have `count` bytes.
    unsafe extern "C" fn store(
        _: *mut bindings::device,
        attribute: *mut bindings::device_attribute,
        input: *const c_char,
        count: usize,
    ) -> isize {
        // SAFETY: The pointers in that list point to whole nodes.
        let node = unsafe { &*attribute.cast::<TextNode<T>>() };
        // SAFETY: `input` has `count` bytes, which sysfs has copied for this call alone.
        let input = unsafe { slice::from_raw_parts(input, count) };
        let result = (node.file.store.ok_or(EACCES)).and_then(|store| store(&node.data, input));

        count_or_errno(result.map(|()| count))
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
        // SAFETY: The pointers in that list point to whole nodes.
        let node = unsafe { &*attribute.cast::<BinaryNode<T>>() };
        // SAFETY: `buffer` has room for `count` bytes.
        unsafe { buffer.write_bytes(0, count) };
        // SAFETY: They are now initialised, and sysfs has allocated them for this call alone.
        let buffer = unsafe { slice::from_raw_parts_mut(buffer, count) };
        let mut output = Output { buffer, length: 0 };

        (node.file.read)(
            &node.data,
            offset.try_into().unwrap_or(usize::MAX),
            &mut output,
        );
        output.length as isize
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
        // SAFETY: The pointers in that list point to whole nodes.
        let node = unsafe { &*attribute.cast::<BinaryNode<T>>() };
        // SAFETY: `input` has `count` bytes, which sysfs has copied for this call alone.
        let input = unsafe { slice::from_raw_parts(input, count) };
        let result = (node.file.write)(&node.data, offset.try_into().unwrap_or(usize::MAX), input);

        count_or_errno(result.map(|()| count))
    }
}
