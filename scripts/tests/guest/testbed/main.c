// SPDX-License-Identifier: GPL-2.0
/*
 * What the end-to-end tests need from the kernel and cannot get from a shell.
 * Each facility has a file of its own, and its controls in debugfs under testbed/ or in
 * the device tree.
 */

#include <linux/debugfs.h>
#include <linux/i2c.h>
#include <linux/leds.h>
#include <linux/module.h>

#include "testbed.h"

static struct dentry *testbed_dir;

static int __init testbed_init(void)
{
	int ret;

	testbed_dir = debugfs_create_dir("testbed", NULL);
	if (IS_ERR(testbed_dir))
		return PTR_ERR(testbed_dir);

	ret = testbed_rail_init();
	if (ret)
		goto remove_dir;

	ret = i2c_add_driver(&testbed_relay_driver);
	if (ret)
		goto remove_rail;

	ret = led_trigger_register(&testbed_trigger);
	if (ret)
		goto remove_relay;

	testbed_calls_init(testbed_dir);
	testbed_overlay_init(testbed_dir);
	testbed_relay_init(testbed_dir);
	testbed_trigger_init(testbed_dir);

	return 0;

remove_relay:
	i2c_del_driver(&testbed_relay_driver);
remove_rail:
	testbed_rail_exit();
remove_dir:
	debugfs_remove(testbed_dir);

	return ret;
}
module_init(testbed_init);

static void __exit testbed_exit(void)
{
	debugfs_remove(testbed_dir);
	testbed_overlay_exit();
	led_trigger_unregister(&testbed_trigger);
	i2c_del_driver(&testbed_relay_driver);
	testbed_rail_exit();
}
module_exit(testbed_exit);
