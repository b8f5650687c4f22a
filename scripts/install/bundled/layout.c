// SPDX-License-Identifier: GPL-2.0
/*
 * Checks that Rust lays structures out as the kernel's own C compiler does.
 *
 * bindgen reads the headers with libclang, which could disagree with that
 * compiler. This file is compiled only to assembly, and Kbuild turns each "->"
 * line there into an assertion in the bindings crate.
 */

#include "bindings.h"

#define EXPECT(rust, value) asm volatile("\n.ascii \"->" rust " == %0\"" : : "i"(value))

#define STRUCT(name) do { \
	EXPECT("size_of::<" #name ">()", sizeof(struct name)); \
	EXPECT("align_of::<" #name ">()", __alignof__(struct name)); \
} while (0)

#define FIELD(name, field) EXPECT("offset_of!(" #name ", " #field ")", offsetof(struct name, field))

/* What Rust allocates or embeds, and the fields that it reaches deep inside others. */
static void __used layouts(void)
{
	STRUCT(attribute);
	STRUCT(attribute_group);
	STRUCT(bin_attribute);
	STRUCT(class);
	STRUCT(completion);
	STRUCT(delayed_work);
	STRUCT(dev_pm_ops);
	STRUCT(device);
	STRUCT(device_attribute);
	STRUCT(device_driver);
	STRUCT(i2c_adapter);
	STRUCT(i2c_adapter_quirks);
	STRUCT(i2c_algorithm);
	STRUCT(i2c_client);
	STRUCT(i2c_device_id);
	STRUCT(i2c_driver);
	STRUCT(i2c_msg);
	STRUCT(led_classdev);
	STRUCT(led_init_data);
	STRUCT(lock_class_key);
	STRUCT(mutex);
	STRUCT(of_device_id);
	STRUCT(spinlock);
	STRUCT(wait_queue_entry);
	STRUCT(wait_queue_head);

	FIELD(delayed_work, timer);
	FIELD(device_driver, pm);
	FIELD(i2c_adapter, dev);
	FIELD(i2c_adapter, quirks);
	FIELD(i2c_client, dev);
	FIELD(i2c_driver, driver);
	FIELD(i2c_driver, id_table);
	FIELD(led_classdev, brightness_set);
	FIELD(led_classdev, led_access);
}
