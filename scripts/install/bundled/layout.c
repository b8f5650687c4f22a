// SPDX-License-Identifier: GPL-2.0
/*
 * Checks that Rust lays structures out as the kernel's own C compiler does.
 *
 * bindgen reads the headers with libclang, which could disagree with that
 * compiler. This file is compiled only to assembly. The script "layout" writes
 * structures.h, and turns each "->" line of the assembly into a Rust assertion.
 */

#include "bindings.h"

#define EXPECT(rust, value) ({ asm volatile("\n.ascii \"->" rust " == %0\"" : : "i"(value)); })

#define STRUCT(name) do { \
	EXPECT("size_of::<" #name ">()", sizeof(struct name)); \
	EXPECT("align_of::<" #name ">()", __alignof__(struct name)); \
} while (0)

#define FIELD(name, field) EXPECT("offset_of!(" #name ", " #field ")", offsetof(struct name, field))

static void __used layouts(void)
{
#include "structures.h"
}
