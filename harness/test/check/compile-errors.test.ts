import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import pLimit from 'p-limit';
import {lineOf} from '../../../kernel-patch/lines/index.js';
import {checkSolution} from '../../check/index.js';
import {readSolution} from '../../check/solution.js';
import {openSandbox} from '../../host/sandbox/index.js';
import {starterFilesWith, withSlip} from '../../tools/mutants/starter/solutions.js';
import {scratch, writeFiles} from '../helpers/files.js';

const limit = pLimit(2);
const limited = (title, body) => test(title, t => limit(() => body(t)));

const inventedHeaders = {
	'include/linux/list.h': 'static inline void list_shuffle(struct list_head *head)\n',
	'include/linux/sched.h': 'extern int sysctl_tea;\nstruct task_struct {\n\tint prio;\n};\nvoid brew(int idx);\n',
};

/** Checks the answer in a tree, with a statement at the start of aufair_del(). */
const checkWith = async (t, statement, {lineName = '6.12', edits = []} = {}) => {
	const line = await lineOf(lineName);
	const text = withSlip({
		solution: 'answer',
		edits: [['\tlist_del_init(', `\t${statement}\n\tlist_del_init(`], ...edits],
	});
	const files = starterFilesWith(text, line, {weights: 100, slice: 100, policy: line.policy});
	const tree = writeFiles(scratch(t), {...files, ...inventedHeaders});
	const file = path.join(tree, line.classFile);
	const place = `${file}:${fs.readFileSync(file, 'utf8').split('\n').indexOf(`\t${statement}`) + 1}`;
	const result = await checkSolution(await readSolution(tree), await openSandbox()).catch(error => error);
	return {result, place};
};

for (const [statement, pattern, lineName] of [
	['p->aufair->index = 0;', /invalid type argument of '->'/],
	['p->aufair.index = idx;', /'idx' undeclared/],
	['p->aufair.indx = 0;', /no member named 'indx'/],
	['p->priority = 0;', /Linux 6\.12 has no priority/],
	['list_del_int(&p->aufair.node);', /Linux 6\.12 has no list_del_int/],
	['p->aufair.index = 0', /expected ';'/],
	['if (p) {', /expected declaration or statement|invalid storage class/],
	['p->aufair.index = p->pid * 0.5;', /no floating point/],
	['{ extern void _exit(int); _exit(0); }', /undefined reference to '_exit'/],
	['{ extern int printf(const char *, ...); printf("x"); }', /undefined reference to 'printf'/],
	['{ extern void right_del(void *, void *); right_del(aq, p); }', /undefined reference to 'right_del'/],
	['(void)ACCESS_ONCE(p->pid);', /Linux 6\.12 has no ACCESS_ONCE/],
	['printk_deferred("x");', /Linux 2\.6\.34 has no printk_deferred/, '2.6.34'],
	[
		'list_first_entry_or_null(aq->lists, struct task_struct, aufair.node);',
		/has no list_first_entry_or_null/,
		'2.6.34',
	],
]) {
	limited(`${statement} is an error`, async t => {
		const {result, place} = await checkWith(t, statement, {lineName});
		t.is(result.name, 'BuildError');
		t.regex(result.message, pattern);
		t.true(result.message.includes(statement.endsWith('{') ? ': error: ' : place), result.message);
	});
}

for (const statement of ['list_shuffle(aq->lists);', 'sysctl_tea++;', 'p->prio = 0;']) {
	limited(`${statement} needs more of the kernel than the check has`, async t => {
		const {result} = await checkWith(t, statement);
		t.is(result.status, 'not checked');
		t.regex(result.reason, /which Linux 6\.12 has, but the check's stand-ins lack/);
	});
}

limited('a function with other parameters is no error', async t => {
	const edits = [
		['aufair_del(struct aufair_rq *aq,', 'aufair_del(int why, struct aufair_rq *aq,'],
		['\taufair_del(aq, p);\n\n', '\taufair_del(0, aq, p);\n'],
		['\taufair_del(aq, p);', '\taufair_del(1, aq, p);'],
	];
	const {result} = await checkWith(t, ';', {edits});
	t.regex(result.reason, /the parameters or results of its functions/);
});

for (const [statement, pattern] of [
	['int unused;', /warning: unused variable 'unused'/],
	['pr_info("%d\\n", p->pid);', /warning: printk\(\) can deadlock/],
]) {
	limited(`${statement} passes with a warning`, async t => {
		const {result, place} = await checkWith(t, statement);
		t.is(result.status, 'passed');
		t.is(result.warnings.length, 1);
		t.regex(result.warnings[0], pattern);
		t.true(result.warnings[0].startsWith(place), result.warnings[0]);
	});
}
