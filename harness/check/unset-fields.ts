import {withoutComments} from './functions.js';
import type {Solution} from './solution.js';

/** Warns of each number or pointer among the class's fields that is read, and that nothing sets. It costs no points. */
export const unsetFieldsIn = ({classFile, operations, entityHeader, runqueueHeader, included}: Solution): string[] => {
	const headers = withoutComments(`${entityHeader.text}\n${runqueueHeader.text}`);
	const structs = headers.match(/^struct (sched_aufair_entity|aufair_rq)\s*\{[^]*?^\}/gm)?.join('\n') ?? '';
	const fields = [...structs.matchAll(/^\s*(?:(?!struct)[\w \t]+\s|struct \w+\s*\*)(\w+);/gm)].map(
		([, name]) => name,
	);
	const code = withoutComments(classFile.text);
	const allCode = [code, headers, ...[operations, ...included].map(({text}) => withoutComments(text))].join('\n');
	return fields.flatMap(field => {
		const use = String.raw`(\.|->)${field}\b`;
		const assigned = String.raw`${use}\)?\s*([-+*/%|&^]?=[^=]|\+\+|--)`;
		// Whatever gets its address, or is a macro such as WRITE_ONCE(), may set it too.
		const handedOn = String.raw`(\+\+|--|[(,=]\s*&|[A-Z]\(|swap\()[\w(.>-]*${use}`;
		const read = new RegExp(use).exec(code);
		if (read === null || new RegExp(`${assigned}|${handedOn}`).test(allCode)) {
			return [];
		}

		const line = code.slice(0, read.index).split('\n').length;
		return `${classFile.path}:${line}: warning: the field '${field}' is read, but nothing ever sets it`;
	});
};
