// SPDX-License-Identifier: GPL-2.0-only
/* Runs a command in the AUFAIR class: launch COMMAND [ARGUMENT...] */
#include "../lib/lib.h"

int main(int argc UNUSED, char **argv)
{
	int error = try_aufair(0);

	if (error) {
		fprintf(stderr, "Cannot enter AUFAIR as policy %d: %s.%s\n",
			aufair_policy(), strerror(error),
			error == EINVAL ? " This kernel has no such policy." : "");
		return 126;
	}
	execvp(argv[1], argv + 1);
	perror(argv[1]);
	return errno == ENOENT ? 127 : 126;
}
