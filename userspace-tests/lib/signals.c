// SPDX-License-Identifier: GPL-2.0-only
/* Signals that the kernel has to deliver, as it need not with SIG_IGN. */
#include "lib.h"

static void do_nothing(int signal UNUSED)
{
}

/* Gives @signal an empty handler, with @flags as in sigaction(). */
void catch_signal(int signal, int flags)
{
	struct sigaction action = { .sa_handler = do_nothing, .sa_flags = flags };

	MUST(sigaction(signal, &action, NULL));
}
