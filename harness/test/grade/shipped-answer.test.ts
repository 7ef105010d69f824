import test from 'ava';
import {answer} from '../../../kernel-patch/templates/class.js';
import {exercise} from '../../../kernel-patch/templates/starter.js';
import {equalsShippedAnswer} from '../../grade/shipped-answer.js';
import {rightSolutions} from '../../tools/mutants/starter/solutions.js';

test('other names, comments and spacing do not hide the answer', t => {
	const bare = answer
		.replaceAll(/\/\*[^]*?\*\//g, '// mine')
		.replaceAll(')\n{', ') {')
		.replaceAll(' = ', '=');
	const names = {p: 'task', aq: 'queue', last: 'prev', weight: 'w', index: 'slot'};
	t.true(equalsShippedAnswer(bare.replaceAll(/\b(p|aq|last|weight|index)\b/g, name => names[name])));
});

test('no other solution is taken for it', t => {
	const others = [...rightSolutions.values()].filter(text => text !== answer);
	const slipped = [answer.replace('list_add_tail', 'list_add'), answer.replace('return last;', 'return aq;')];
	t.false([...others, ...slipped, exercise, ''].some(text => equalsShippedAnswer(text)));
});
