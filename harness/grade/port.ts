/** Moves a solution's own code from the starter of one kernel line into that of the base. */
import path from 'node:path';
import {exercise} from '../../kernel-patch/templates/starter.js';
import {definitionsIn, functionNames, type Definition} from '../check/functions.js';
import type {Solution} from '../check/solution.js';
import {essenceOf, type Base, type Changes} from './submissions/index.js';

/** It sets up the queue, and is the one operation that is the same on every line. */
const initializer = 'init_aufair_rq';

/** `obstacle` says why the result would not behave as the solution does. */
export const portToBase = (solution: Solution, base: Base): {changes: Changes; obstacle?: string} => {
	const {line, parameters, classFile, operations, entityHeader, runqueueHeader, included} = solution;
	const includeOf = (file: string): RegExp =>
		new RegExp(String.raw`^#\s*include\s*["<](linux/)?${path.basename(file)}[">]`, 'gm');
	const code = classFile.text.replace(includeOf(line.operationsFile), () => operations.text);

	const starter = line.starter.files(parameters);
	const given = [line.releasedStarter, starter[line.classFile] ?? '', starter[line.operationsFile] ?? '']
		.flatMap(text => definitionsIn(text))
		.filter(({name}) => !functionNames.some(each => each === name));
	const isUnchanged = ({text}: Definition): boolean => given.some(each => essenceOf(each.text) === essenceOf(text));
	const glue = definitionsIn(code).filter(({name}) => given.some(each => each.name === name));
	const edited = glue.filter(each => !isUnchanged(each));
	const ownInitializer = edited.find(({name}) => name === initializer);
	const own = without(
		code,
		glue.filter(each => each !== ownInitializer),
	).replaceAll(includeOf(line.entityFile), '');

	const to = base.line;
	const baseOperations = base.starter.get(to.operationsFile) ?? '';
	const replaced = definitionsIn(baseOperations).filter(({name}) => name === ownInitializer?.name);
	const beside = (file: string): string => path.join(path.dirname(to.classFile), path.basename(file));
	const changes = new Map([
		...base.starter,
		...included.map(file => [beside(file.path), file.text] as const),
		[to.classFile, (base.starter.get(to.classFile) ?? '').replace(exercise, () => own)],
		[to.operationsFile, without(baseOperations, replaced)],
		...headerIfEdited(entityHeader.text, starter[line.entityFile], to.entityFile, base),
		...headerIfEdited(runqueueHeader.text, starter[line.runqueueFile], to.runqueueFile, base),
	]);
	const names = edited.filter(each => each !== ownInitializer).map(({name}) => name);
	return {changes, obstacle: names.length > 0 ? `It has changed the starter's ${names.join(', ')}.` : undefined};
};

const without = (text: string, definitions: Definition[]): string =>
	definitions.reduceRight(
		(rest, {offset, text: cut}) => rest.slice(0, offset) + rest.slice(offset + cut.length),
		text,
	);

/** The starter's headers are the same on every line. */
const headerIfEdited = (text: string, original = '', name: string, base: Base): Array<[string, string]> =>
	text === original && base.starter.get(name) === original ? [] : [[name, text]];
