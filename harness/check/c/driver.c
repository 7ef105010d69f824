// SPDX-License-Identifier: GPL-2.0-only
/*
 * driver PLAYER: reads runs, has the player play each, and prints their steps
 * as JSON. It judges nothing. ../driver.ts describes the input and the output.
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "protocol.h"

static int records[MAX_LOG], length, position;

/* Prints the step, and the records of the log up to its reply. */
bool take_step(const struct step *step, struct reply *reply)
{
	printf("%s[[%d,%d,%d,%d,%d]", step->kind == STEP_BOOT ? "" : ",\n",
	       step->kind, step->event, step->cpu, step->caller, step->task);
	while (length - position >= 2) {
		const int tag = records[position], count = records[position + 1];
		const int *numbers = &records[position + 2];

		if (count < 0 || count > length - position - 2)
			break;
		position += count + 2;
		printf(",[%d", tag);
		for (int i = 0; i < count; i++)
			printf(",%d", numbers[i]);
		putchar(']');

		if (tag == TAG_REPLY && count >= 2) {
			*reply = (struct reply) { numbers[0], numbers[1] };
			putchar(']');
			return true;
		}
	}
	putchar(']');
	return false;
}

static bool read_run(struct run *run)
{
	if (scanf("%d %d %d %d %d %d", &run->replaced, &run->layout, &run->shows_queues,
		  &run->explains, &run->has_hung, &run->count) != 6)
		return false;
	for (struct event *e = run->events; e < run->events + run->count; e++)
		if (run->count > MAX_EVENTS ||
		    scanf("%d %d %d %d %d %d %d", &e->kind, &e->cpu, &e->caller, &e->task,
			  &e->ticks, &e->weight, &e->defers) != 7)
			exit(2);
	return true;
}

static void start_player(char *program, FILE **runs, FILE **logs)
{
	int down[2], up[2];

	if (pipe(down) || pipe(up))
		exit(2);
	if (!fork()) {
		dup2(down[0], STDIN_FILENO);
		dup2(up[1], STDOUT_FILENO);
		close(down[1]);
		close(up[0]);
		close(down[0]);
		close(up[1]);
		execl(program, program, NULL);
		perror(program);
		_exit(2);
	}
	close(down[0]);
	close(up[1]);
	*runs = fdopen(down[1], "w");
	*logs = fdopen(up[0], "r");
}

int main(int argc, char **argv)
{
	static struct run run;
	FILE *runs, *logs;

	/* This keeps the player from opening our files through /proc. */
	if (argc != 2 || prctl(PR_SET_DUMPABLE, 0))
		return 2;
	start_player(argv[1], &runs, &logs);

	putchar('[');
	for (int count = 0; read_run(&run); count++) {
		fwrite(&run, (char *)&run.events[run.count] - (char *)&run, 1, runs);
		fflush(runs);
		if (fread(&length, sizeof(length), 1, logs) != 1 || length < 0 || length > MAX_LOG ||
		    fread(records, sizeof(*records), length, logs) != (size_t)length)
			return 3;
		position = 0;
		printf("%s{\"steps\":[", count ? ",\n" : "");
		printf("],\"isComplete\":%s}", play(&run) ? "true" : "false");
	}
	printf("]\n");
	return 0;
}
