// SPDX-License-Identifier: GPL-2.0-only
/*
 * Two endless loops log their turns, in company that must not change the
 * length of a slice. The turns that should last a whole slice are reported.
 *
 *   turns=N
 *   with=blocking	a third task blocks early in every second turn
 *   with=sleepers	AUFAIR tasks wake in the middle of the loops' turns
 *   with=cpu		the loops are on CPU 1, while other loops run on CPU 0
 */
#include "../lib/lib.h"

#define LOOPS		2
#define SLEEPERS	3

static struct {
	int	count;
	s64	turns[];
} *whole;

static int turns;

static void spin_for_whole_turn(struct worker *self, bool is_judged)
{
	int turn = log_turn(self);

	if (is_judged && turn < turns)
		whole->turns[INC(whole->count) - 1] = turn;
	while (has_turn(self)) {
		INC(self->progress);
		spin();
	}
}

static void loop(struct worker *self)
{
	bool is_judged = !option_is("with", "blocking");

	for (;;)
		spin_for_whole_turn(self, is_judged);
}

static void blocker(struct worker *self)
{
	for (;;) {
		log_turn(self);
		spin_for(slice_ticks() * tick_length() / 3);
		sleep_ticks(1);
		spin_for_whole_turn(self, true);
	}
}

static void sleeper(struct worker *self)
{
	for (;;) {
		log_turn(self);
		sleep_for(slice_ticks() * tick_length() * (2 + self->index % 3) / 7);
	}
}

int main(int argc UNUSED, char **argv)
{
	parse_options(argv);
	turns = int_option("turns", 60);
	whole = map_shared(sizeof(*whole) + turns * sizeof(s64));
	become_controller();
	open_turn_log(turns, true);

	for (int i = 0; i < LOOPS; i++)
		create_worker(loop, aufair_policy(), CPU(option_is("with", "cpu")));
	if (option_is("with", "blocking"))
		create_worker(blocker, aufair_policy(), CPU(0));
	for (int i = 0; option_is("with", "sleepers") && i < SLEEPERS; i++)
		create_worker(sleeper, aufair_policy(), CPU(0));
	if (option_is("with", "cpu"))
		create_unlogged_tasks(false);
	release_workers();

	turn_log_full(10 * slice_ticks() + 200);
	kill_workers();
	report_turn_log();
	report_list("whole", whole->turns, whole->count);
	return report_done();
}
