/* SPDX-License-Identifier: GPL-2.0-only */
/* Stand-ins for what Linux 2.6.34 has, and 6.12 no longer does. */

#define ACCESS_ONCE(x)		(x)
#define __get_cpu_var		this_cpu_read
#define get_random_int()	stand_in_other_random()
#define random32()		stand_in_random32()
#define pr_warning		printk
#define resched_task(p)		stand_in_resched(task_cpu(p))
