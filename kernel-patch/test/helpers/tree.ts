import {defaults} from '../../parameters.js';

/** An invented tree that has a place for each of a line's hooks, with a byte that is not UTF-8 beside each. */
export const inventedTree = line => {
	const [major, minor, point = 3] = line.name.split('.');
	const files = Object.entries(line.hooks({...defaults, policy: line.policy})).map(([name, hooks]) => {
		const blocks = [...new Set(hooks.map(({within}) => within))].map(within => {
			const places = new Set(
				hooks.filter(hook => hook.within === within).map(({find}) => `\t${find} end;\n\t/* caf\u00E9 */\n`),
			);
			return within === undefined ? [...places].join('') : `invented ${within}\n{\n${[...places].join('')}}\n`;
		});
		return [name, `/* ${name} */\n${blocks.join('\n')}`];
	});
	return {...Object.fromEntries(files), Makefile: `VERSION = ${major}\nPATCHLEVEL = ${minor}\nSUBLEVEL = ${point}\n`};
};
