// SPDX-License-Identifier: GPL-2.0
/*
 * What the end-to-end tests need from the kernel and cannot get from a shell.
 * Each facility has a file of its own, and its controls in debugfs under testbed/.
 */

#include <linux/debugfs.h>
#include <linux/module.h>

#include "testbed.h"

static struct dentry *testbed_dir;

static int __init testbed_init(void)
{
	testbed_dir = debugfs_create_dir("testbed", NULL);
	if (IS_ERR(testbed_dir))
		return PTR_ERR(testbed_dir);

	testbed_overlay_init(testbed_dir);

	return 0;
}
module_init(testbed_init);

static void __exit testbed_exit(void)
{
	debugfs_remove(testbed_dir);
	testbed_overlay_exit();
}
module_exit(testbed_exit);

MODULE_DESCRIPTION("Test bed for the PCF85176 driver");
MODULE_LICENSE("GPL");
