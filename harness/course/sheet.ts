/** The exercise sheet, as Markdown that a teacher can edit. */
import path from 'node:path';
import {exampleTestFile} from '../../kernel-patch/templates/example-test.js';
import {functionsRule, rubricOf, testsRule} from '../grade/rubric.js';
import {maximaOf} from '../grade/score.js';
import {describeRule, operationsRule} from '../rules.js';
import type {Course} from './read.js';

export const starterFile = 'starter.patch';

/** `release` is the kernel that the starter's patch was made for. */
export const sheetOf = (course: Course, release: string): string =>
	[`# AUFAIR: a scheduling class for Linux\n`, taskOf(course, release), rulesOf(course), pointsOf(course)].join('\n');

const taskOf = ({line, tests}: Course, release: string): string => {
	const testsFolder = path.dirname(exampleTestFile);
	const inKernel = line.buildable
		? 'aufair test --rules'
		: '# Build the kernel by hand, and then:\naufair test --kernel linux --rules';
	return `Add AUFAIR, the Almost Universally Fair scheduler, to Linux ${line.name}.
The starter connects an empty class to the kernel.
You write its eight functions in \`${line.classFile}\`${tests ? ', and programs that test them' : ''}.

## Start

Open this folder as a dev container, or start its container with Docker or Podman:

\`\`\`sh
docker build -t aufair -f Containerfile .
docker run -it --name aufair aufair     # later: docker start -ai aufair
\`\`\`

On Linux, you can instead install \`aufair.tgz\` with npm, and work in this folder, which has the course's numbers.

\`\`\`sh
aufair start linux${line.buildable ? '' : ' --source ARCHIVE'}
aufair check linux --watch
\`\`\`

That unpacks the kernel and adds the starter, as \`${starterFile}\` does for Linux ${release}.
Each function that says \`TO_WRITE()\` has its rules above it, and the check judges each version that you save.
When all eight are right, try them in a kernel:

\`\`\`sh
${inKernel}
\`\`\`

Write your tests beside the example in \`${testsFolder}/\`. This runs them on right and on faulty kernels:

\`\`\`sh
aufair check-tests linux/${testsFolder}
\`\`\`

Hand in the zip file that this writes, which has your changed files and your tests:

\`\`\`sh
aufair pack linux
\`\`\`

From the container, get it with \`docker cp aufair:/home/student/work/build/hand-in.zip .\`
`;
};

const rulesOf = ({line, parameters: {weights, slice, policy}}: Course): string => {
	const random = line.buildable ? '`prandom_u32_state()`, with a state for each CPU' : '`random32()`';
	const rules = {
		R1: 'The class has no limit on its tasks.',
		R2: `Weights run from 0, the best, to ${weights - 1}.`,
		R3: 'A weight is drawn uniformly at random when a task starts, and after every turn.',
		R4: 'When no task is ready, nothing is picked.',
		R5:
			'When nobody has weight 0, a task of the lowest weight is picked. ' +
			'All other ready tasks then lose one from their weight.',
		R6: 'Otherwise the task that got to 0 first is picked, and weights stay as they are.',
		R7:
			`A task that keeps running has the CPU for ${slice} ticks. ` +
			'After that, a different task is picked if one is ready.',
		R8:
			'The class is below the fair class and above the idle task. ' +
			'A ready task of a higher class takes over immediately.',
		S1: `\`aufair_sched_class\` is in \`${line.classFile}\`.`,
		S2: `A task enters the class with \`sched_setscheduler()\`. \`SCHED_AUFAIR\` is ${policy}.`,
		S3: `Ready tasks wait in ${weights} \`list_head\`s.`,
		S4: 'Ageing moves the index of the list that stands for weight 0. It moves no task.',
		S5: 'A bitmap marks the lists that have tasks, and is searched with `linux/bitops.h`.',
		S6: `Weights come from ${random}.`,
		S7: '`CONFIG_SCHED_AUFAIR` in `init/Kconfig` turns all of it on or off.',
		T1: 'The class treats 0, 1, 3 and 120 tasks fairly.',
		T2: 'The same holds for tasks that block in system calls.',
		T3: 'An endless loop loses the CPU at the end of its slice.',
		T4: 'Its tasks keep running while AUFAIR tasks are ready.',
	};
	const section = (title: string, letter: string): string =>
		`## ${title}\n\n${Object.entries(rules)
			.filter(([rule]) => rule.startsWith(letter))
			.map(([rule, words]) => `- **${describeRule(rule)}.** ${words}\n`)
			.join('')}`;
	return [section('Behaviour', 'R'), section('Structure', 'S'), section('What tests must show', 'T')].join('\n');
};

const partNames: Record<string, string> = {
	[functionsRule]: 'The eight functions, as `aufair check` judges them',
	[operationsRule]: "The kernel's calls of the class",
	[testsRule]: 'Your tests, by the faults that they catch',
};

const pointsOf = ({rubric, tests}: Course): string => {
	const rows = maximaOf(rubricOf(rubric, tests))
		.filter(({maxPoints}) => maxPoints > 0)
		.map(({rule, maxPoints}) => `| ${partNames[rule] ?? describeRule(rule)} | ${maxPoints} |\n`);
	return `## Points

There are 100 in all. These figures are rounded.

| Part | Points |
| --- | --- |
${rows.join('')}`;
};
