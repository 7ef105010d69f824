/** Writes aufair.yml, with a comment on each setting. */
import {stringify} from 'yaml';
import {allLines} from '../../kernel-patch/lines/index.js';
import {text} from '../../kernel-patch/templates/text.js';
import {defaultTestPoints, rubricOf} from '../grade/rubric.js';
import {layoutNames} from '../grade/submissions/layouts/parse.js';
import {ruleNames} from '../rules.js';
import type {Course} from './read.js';

const inOneLine = (value: unknown): string => stringify(value, {collectionStyle: 'flow', lineWidth: 0}).trim();

export const formatCourse = async ({line, parameters, rubric: changes, tests, layout}: Course): Promise<string> => {
	const lines = (await allLines()).map(({name, policy}) => `${name} (${policy})`);
	const rubric = rubricOf(changes, false);
	const rules = Object.entries(rubric.rules).map(([rule, weight]) =>
		`  ${rule}: ${weight}`.padEnd(20).concat(`# ${ruleNames[rule] ?? 'The operations that the core calls'}`),
	);
	const items = Object.entries(rubric.reader).map(([name, points]) => `    ${inOneLine(name)}: ${points}`);
	return text`
# The settings of an AUFAIR course. Every aufair command finds this file in the
# working folder or above it.
version: 1

# The number of weights, 2 to 1024, and the length of a turn in ticks, 1 to 1000.
weights: ${parameters.weights}
slice: ${parameters.slice}

# The students' kernel line, and the value of SCHED_AUFAIR. The lines, each with
# its lowest free value, are ${lines.join(', ')}.
linux: "${line.name}"
policy: ${parameters.policy}

# Whether the students' own tests earn points.
tests: ${String(tests)}

# How the download names the submissions. If this is empty, aufair asks where
# that is not plain. It is a pattern such as "lab3_{id}_{name}.zip", or one of:
# ${layoutNames.join(', ').replaceAll(/(.{60,}?,) /g, '$1\n# ')}
layout:${layout === undefined ? '' : ` ${inOneLine(layout)}`}

rubric:
  # A submission has 100 points. The students' tests take these, if they count.
  Tests: ${changes.Tests ?? defaultTestPoints}
  # So does each item that a reader marks. It is a column in the file of marks.
  reader:
${items.join('\n') || '    # Design: 10'}

  # The class has the rest. The eight functions give this percentage of that.
  Functions: ${rubric.functions}
  # The rules share what is left, by these weights.
${rules.join('\n')}

  # The parts whose results Gradescope shows only once grades are published.
  hidden: ${inOneLine(rubric.hidden)}
`;
};
