// SPDX-License-Identifier: GPL-2.0-only
/* Runs a command in the AUFAIR class: launch COMMAND [ARGUMENT...] */
#include "lib/lib.h"

int main(int argc UNUSED, char **argv)
{
	if (try_aufair(0)) {
		fprintf(stderr, "This kernel has no AUFAIR as policy %d: %s\n",
			aufair(), strerror(errno));
		return 126;
	}
	execvp(argv[1], argv + 1);
	perror(argv[1]);
	return errno == ENOENT ? 127 : 126;
}
