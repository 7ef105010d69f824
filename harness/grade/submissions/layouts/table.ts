/** The layouts of the course systems' downloads. */
import {withBlackboardNames} from './blackboard.js';
import {withNumberedFiles} from './canvas.js';
import {metadataFile, withSubmitters} from './gradescope.js';
import {withoutOtherTeams} from './ilias.js';
import type {Layout} from './layout.js';

const pattern = (...parts: string[]): RegExp => new RegExp(`^${parts.join('')}$`, 'su');
const {raw} = String;

/** Canvas writes a name in lower case, without spaces or punctuation. */
const canvasLetters = raw`[\p{Ll}\p{Lo}\p{Lm}\p{M}\d_]`;
const canvasId = raw`_(?:LATE_)?(?<id>[1-9]\d*)_`;
const canvasFile = raw`(?:[1-9]\d*_|(?=(?:text|link)\.html$))(?<file>[^/]+)`;

/** ILIAS writes an underscore for each byte of a letter that it cannot spell in ASCII. */
const iliasWord = raw`(?:[^_/]|__)+`;

/** Brightspace separates its fields with dashes. */
const withoutDash = '(?:(?! - )[^/])*';

const month = '((jan|feb)(r?uary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|oct(ober)?|(sept?|nov|dec)(ember)?)';
const englishDate = new RegExp(raw`^(${month} \d+,|\d+ ${month}) \d{4} \d{3,4}( [ap]m)?$`, 'i');

export const layouts: Layout[] = [
	{
		// Ada Quill_101_assignsubmission_file/, or that in front of each file's name. The default group has no id.
		name: 'moodle',
		patterns: [pattern(raw`(?<name>.+?)(?:_(?<id>\d+))?_assignsubmission_[a-z\d]+(?:_(?<file>[^/]*))?/?`)],
		isMarked: true,
	},
	{
		// quillada_101_9001_aufair.c
		name: 'canvas',
		patterns: [pattern(`(?<name>${canvasLetters}*?)`, canvasId, canvasFile)],
	},
	{
		// team_1_101_9001_aufair.c, which the row above reads as the file 9001_aufair.c of the student 1
		name: 'canvas-groups',
		patterns: [pattern(raw`(?<name>${canvasLetters}*?(?:_\d+)?)`, canvasId, canvasFile)],
		complete: withNumberedFiles,
	},
	{
		// anon_aB3xZ_9001_aufair.c
		name: 'canvas-anonymous',
		patterns: [pattern(raw`(?:LATE_)?(?<name>anon)_(?<id>[a-zA-Z\d]{5})_`, canvasFile)],
		isMarked: true,
	},
	{
		// submission_11/, beside a file that names the submitters
		name: 'gradescope',
		patterns: [pattern(raw`(?<name>submission_\d+)/`)],
		isMarked: true,
		ownEntries: pattern(metadataFile),
		complete: withSubmitters,
	},
	{
		// Quill_Ada_aq1_101/, or Team 5/ with such a folder for each member
		name: 'ilias',
		patterns: [
			pattern(raw`(?<key>(?<last>${iliasWord})_(?<name>${iliasWord})_.+_(?<id>[1-9]\d*))/`),
			pattern(raw`(?<key>(?<name>\p{L}+ (?<id>\d+)))/`),
		],
		ownEntries: pattern('Feedback_files/'),
		complete: withoutOtherTeams,
	},
	{
		// Lab 3_aquill_attempt_2026-11-01-10-00-00_aufair.c, beside a receipt. The word "attempt" is translated.
		name: 'blackboard',
		patterns: [
			pattern(
				raw`[^_]+_(?<name>(?<id>.+?))_[\p{L} ]+_(?<attempt>\d{4}(?:-\d\d){5})`,
				raw`(?:_(?<file>[^/]+)|\.txt)`,
			),
		],
		isMarked: true,
		complete: withBlackboardNames,
		timeOf: attempt => Number(attempt.replaceAll('-', '')),
	},
	{
		// 101-500 - Ada Quill - Nov 1, 2026 1022 AM/, or that in front of each file's name
		name: 'brightspace',
		patterns: [
			pattern(
				raw`(?<id>\d+)-\d+ - (?<name>.+?) - `,
				raw`(?<attempt>${withoutDash}\d{4}${withoutDash})(?:/| - (?<file>[^/]+))`,
			),
		],
		isMarked: true,
		ownEntries: pattern(raw`index\.html`),
		timeOf: attempt =>
			englishDate.test(attempt)
				? Date.parse(`${attempt.replace(/ (\d\d?)(\d\d)(?=( [ap]m)?$)/i, ' $1:$2')} UTC`)
				: NaN,
	},
	{
		// Quill, Ada(aquill)/, or that in front of each file's name
		name: 'sakai',
		patterns: [
			pattern(raw`(?<name>.+?) ?\((?<id>[^()]+)\)/`),
			pattern(raw`(?<name>.+?) ?\((?<id>[^()]+)\)_(?:[^_/]+\([a-z]+\)_)?(?<file>[^/]+)`),
		],
		ownFiles: pattern(raw`(?:(?:timestamp|comments|members)\.txt|feedbackText\.html|Feedback Attachment\(s\))`),
	},
];

/** Whether these paths are named after several students, as those of a whole download are. */
export const areOfSeveralStudents = (paths: string[]): boolean =>
	layouts
		.filter(({isMarked}) => isMarked)
		.some(({patterns}) => {
			const names = paths.flatMap(each => each.split(/(?<=\/)/));
			const ids = names.flatMap(name => patterns.flatMap(each => each.exec(name)?.groups?.id ?? []));
			return new Set(ids).size > 1;
		});
