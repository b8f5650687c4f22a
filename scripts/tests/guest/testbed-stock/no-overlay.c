// SPDX-License-Identifier: GPL-2.0
/*
 * Overlays for the test bed, on a kernel without CONFIG_OF_OVERLAY.
 *
 * Each node that an overlay adds to &i2c is linked into the live tree, and becomes a client on
 * i2c-0. An overlay cannot change a node that is there, nor name another label of the base tree.
 * Such a kernel never frees a node, so its readers need no lock against this.
 */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of_fdt.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/xarray.h>

#include "no-overlay.h"

/* QEMU's own phandles are below this, and an overlay has fewer. */
#define PHANDLE_STEP	0x10000

/* The first child that the bus had before each overlay, by its id. New nodes go in front. */
static DEFINE_XARRAY_ALLOC1(overlays);

/* Follows __local_fixups__, which has the offset of each reference in each property. */
static void shift_references(struct device_node *node, struct device_node *fixups, u32 shift)
{
	struct property *list;

	for_each_property_of_node(fixups, list) {
		void *value = (void *)of_get_property(node, list->name, NULL);
		__be32 *offsets = list->value;

		if (!strcmp(list->name, "name"))
			continue;
		for (int i = 0; i < list->length / sizeof(*offsets); i++)
			be32_add_cpu(value + be32_to_cpu(offsets[i]), shift);
	}

	for_each_child_of_node_scoped(fixups, inner)
		for_each_child_of_node_scoped(node, child)
			if (!strcmp(child->full_name, inner->full_name))
				shift_references(child, inner, shift);
}

/* Gives each node a phandle of its own, and the folder in sysfs that its device links to. */
static int publish(struct device_node *node, u32 shift)
{
	static unsigned int count;
	int ret = kobject_add(&node->kobj, &THIS_MODULE->mkobj.kobj, "node%u", count++);

	if (node->phandle)
		node->phandle += shift;
	for_each_child_of_node_scoped(node, child)
		ret = ret ?: publish(child, shift);

	return ret;
}

static bool is_only_for_the_bus(struct device_node *root)
{
	struct device_node *labels = of_get_child_by_name(root, "__fixups__");
	struct property *label;

	if (!labels)
		return false;
	for_each_property_of_node(labels, label)
		if (strcmp(label->name, "i2c") && strcmp(label->name, "name"))
			return false;

	return true;
}

/* A real overlay leaves the children of its nodes in reverse order. */
static void reverse_children(struct device_node *node)
{
	struct device_node *child = node->child, *next;

	for (node->child = NULL; child; child = next) {
		next = child->sibling;
		child->sibling = node->child;
		node->child = child;
		reverse_children(child);
	}
}

/* Moves the nodes of all fragments to the front of the children of @bus, in their order. */
static void link_nodes(struct device_node *root, struct device_node *bus)
{
	struct device_node *first, **next = &first;

	for_each_child_of_node_scoped(root, fragment) {
		struct device_node *body = of_get_child_by_name(fragment, "__overlay__");

		if (!body || !of_node_name_eq(fragment, "fragment"))
			continue;
		for (*next = body->child; *next; next = &(*next)->sibling) {
			(*next)->parent = bus;
			reverse_children(*next);
		}
	}
	*next = bus->child;
	/* A reader must find the new nodes complete. */
	smp_store_release(&bus->child, first);
}

int no_overlay_apply(const void *fdt, u32 size, int *id, struct device_node *base)
{
	static u32 shift;
	/* The tree points into it. */
	void *copy = kvmemdup(fdt, size, GFP_KERNEL);
	struct device_node *root, *fixups, *bus, *old;
	struct i2c_adapter *adapter;
	int ret;

	*id = 0;
	if (!copy || !of_fdt_unflatten_tree(copy, NULL, &root))
		return -EINVAL;
	if (!is_only_for_the_bus(root))
		return -EOPNOTSUPP;

	adapter = i2c_get_adapter(0);
	if (!adapter)
		return -ENODEV;
	bus = adapter->dev.of_node;
	old = bus->child;

	shift += PHANDLE_STEP;
	fixups = of_get_child_by_name(root, "__local_fixups__");
	if (fixups)
		shift_references(root, fixups, shift);

	ret = publish(root, shift) ?: xa_alloc(&overlays, id, old, xa_limit_31b, GFP_KERNEL);
	if (!ret)
		link_nodes(root, bus);

	/* As in the I2C core, a node that cannot become a client is only logged. */
	for (struct device_node *node = bus->child; node != old; node = node->sibling) {
		struct i2c_board_info info;

		if (of_device_is_available(node) &&
		    !of_i2c_get_board_info(&adapter->dev, node, &info))
			i2c_new_client_device(adapter, &info);
	}
	i2c_put_adapter(adapter);

	return ret;
}

/* The last node goes first, as with a real overlay. */
static void remove_clients(struct device_node *node, struct device_node *end)
{
	struct i2c_client *client;

	if (node == end)
		return;
	remove_clients(node->sibling, end);

	client = of_find_i2c_device_by_node(node);
	if (client) {
		put_device(&client->dev);
		i2c_unregister_device(client);
	}
}

/* Only the newest overlay can be removed. */
int no_overlay_remove(int *id)
{
	struct i2c_adapter *adapter;
	struct device_node *old;

	if (!*id)
		return 0;

	adapter = i2c_get_adapter(0);
	if (!adapter)
		return -ENODEV;

	old = xa_erase(&overlays, *id);
	*id = 0;
	remove_clients(adapter->dev.of_node->child, old);
	WRITE_ONCE(adapter->dev.of_node->child, old);
	i2c_put_adapter(adapter);

	return 0;
}
