/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TESTBED_H
#define TESTBED_H

struct dentry;
struct i2c_driver;
struct led_trigger;

extern struct i2c_driver testbed_relay_driver;
extern struct led_trigger testbed_trigger;

void testbed_calls_init(struct dentry *dir);

void testbed_overlay_init(struct dentry *dir);
void testbed_overlay_exit(void);

int testbed_rail_init(void);
void testbed_rail_exit(void);

void testbed_relay_init(struct dentry *dir);

void testbed_trigger_init(struct dentry *dir);

#endif /* TESTBED_H */
