import test from 'ava';
import {tracepoints} from '../../templates/tracepoints.js';

const turn = 'cpu=%d pid=%d weight=%d left=%d';
const cause = 'cpu=%d pid=%d reason=%s left=%d';
const loan = 'cpu=%d pid=%d left=%d';

test("each released tracepoint keeps its text, which users' scripts parse", t => {
	const printed = new Map();
	for (const definition of tracepoints.split(/^(?=(?:TRACE|DECLARE|DEFINE)_EVENT)/m).slice(1)) {
		const names = definition.split('\n')[0].match(/(?<=aufair_)\w+/g);
		printed.set(names.at(-1), /TP_printk\("(.*?)"/.exec(definition)?.[1] ?? printed.get(names[0]));
	}

	t.like(Object.fromEntries(printed), {
		join: 'cpu=%d pid=%d weight=%d comm=%s',
		migrate: 'cpu=%d pid=%d weight=%d from=%d',
		pick: turn,
		pause: turn,
		resume: turn,
		end: cause,
		leave: cause,
		rescue: loan,
		release: loan,
	});
});
