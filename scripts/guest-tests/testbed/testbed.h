/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TESTBED_H
#define TESTBED_H

struct dentry;
struct i2c_driver;

extern struct i2c_driver testbed_rail_driver;
extern struct i2c_driver testbed_relay_driver;

void testbed_calls_init(struct dentry *dir);

void testbed_overlay_init(struct dentry *dir);
void testbed_overlay_exit(void);

#endif /* TESTBED_H */
