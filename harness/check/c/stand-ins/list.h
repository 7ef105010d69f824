/* SPDX-License-Identifier: GPL-2.0-only */
/* Stand-ins for linux/list.h. A call that would damage a list is a bug. */
#ifndef STAND_INS_LIST_H
#define STAND_INS_LIST_H

#include "types.h"

struct list_head {
	struct list_head *next, *prev;
};

/* What list_del() leaves in a node. No memory is mapped there. */
#define LIST_POISON1	((struct list_head *)0x100)
#define LIST_POISON2	((struct list_head *)0x122)

#define LIST_HEAD_INIT(name)	{ &(name), &(name) }
#define LIST_HEAD(name)		struct list_head name = LIST_HEAD_INIT(name)

static inline void INIT_LIST_HEAD(struct list_head *head)
{
	*head = (struct list_head) { head, head };
}

static inline void stand_in_link(struct list_head *node, struct list_head *after)
{
	if (node == after || node == after->next)
		stand_in_bug("it adds a node that is in that list already");
	*node = (struct list_head) { after->next, after };
	node->next->prev = node;
	after->next = node;
}

static inline void stand_in_unlink(struct list_head *node)
{
	if (!node->next || node->next == LIST_POISON1)
		stand_in_bug("it deletes a node that is in no list");
	node->prev->next = node->next;
	node->next->prev = node->prev;
}

static inline void list_add(struct list_head *node, struct list_head *head)
{
	stand_in_link(node, head);
}

static inline void list_add_tail(struct list_head *node, struct list_head *head)
{
	stand_in_link(node, head->prev);
}

static inline void list_del(struct list_head *node)
{
	stand_in_unlink(node);
	*node = (struct list_head) { LIST_POISON1, LIST_POISON2 };
}

static inline void list_del_init(struct list_head *node)
{
	stand_in_unlink(node);
	INIT_LIST_HEAD(node);
}

static inline void list_move(struct list_head *node, struct list_head *head)
{
	stand_in_unlink(node);
	list_add(node, head);
}

static inline void list_move_tail(struct list_head *node, struct list_head *head)
{
	stand_in_unlink(node);
	list_add_tail(node, head);
}

static inline bool list_empty(const struct list_head *head)
{
	return head->next == head;
}

static inline bool list_is_singular(const struct list_head *head)
{
	return !list_empty(head) && head->next == head->prev;
}

#define list_empty_careful(head)	list_empty(head)
#define list_is_last(node, head)	((node)->next == (head))

static inline void list_rotate_left(struct list_head *head)
{
	if (!list_empty(head))
		list_move_tail(head->next, head);
}

/* Links the nodes of @from in behind @after, and leaves its head as it is. */
static inline void list_splice(const struct list_head *from, struct list_head *after)
{
	if (list_empty(from))
		return;
	from->prev->next = after->next;
	after->next->prev = from->prev;
	from->next->prev = after;
	after->next = from->next;
}

static inline void list_splice_init(struct list_head *from, struct list_head *after)
{
	list_splice(from, after);
	INIT_LIST_HEAD(from);
}

#define list_splice_tail(from, head)		list_splice(from, (head)->prev)
#define list_splice_tail_init(from, head)	list_splice_init(from, (head)->prev)

static inline struct list_head *stand_in_first(const struct list_head *head)
{
	if (list_empty(head))
		stand_in_note("list_first_entry() is given an empty list");
	return head->next;
}

#define list_entry(node, type, member)		container_of(node, type, member)
#define list_first_entry(head, type, member)	list_entry(stand_in_first(head), type, member)

#define stand_in_walk(node, head, way) \
	for (node = (head)->way; node != (head); node = node->way)
#define list_for_each(node, head)	stand_in_walk(node, head, next)
#define list_for_each_prev(node, head)	stand_in_walk(node, head, prev)
#define list_for_each_safe(node, ahead, head) \
	for (node = (head)->next; ahead = node->next, node != (head); node = ahead)

#define stand_in_walk_entries(p, head, member, way)			\
	for (p = list_entry((head)->way, typeof(*p), member);		\
	     &p->member != (head);					\
	     p = list_entry(p->member.way, typeof(*p), member))
#define list_for_each_entry(p, head, member) \
	stand_in_walk_entries(p, head, member, next)
#define list_for_each_entry_reverse(p, head, member) \
	stand_in_walk_entries(p, head, member, prev)
#define list_for_each_entry_safe(p, ahead, head, member)		\
	for (p = list_entry((head)->next, typeof(*p), member);		\
	     ahead = list_entry(p->member.next, typeof(*p), member),	\
	     &p->member != (head);					\
	     p = ahead)

#endif
