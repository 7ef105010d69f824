/** Moodle's zip of feedback files. */
import fs from 'node:fs';
import path from 'node:path';
import {pipeline} from 'node:stream/promises';
import yazl from 'yazl';
import {feedbackPage, testsReportFile, type Gradebook, type Row} from '../gradebook/index.js';

/** `id` is the participant's, or in a group assignment the group's. */
export type Recipient = {row: Row; id: string};

/** Moodle takes the number after the first underscore of a folder's name. Each page must stand alone there. */
export const writeFeedbackZip = async (file: string, recipients: Recipient[], book: Gradebook): Promise<void> => {
	const zip = new yazl.ZipFile();
	for (const {row, id} of recipients) {
		const name = row.judgement.name
			.replaceAll(/[^\p{L}\p{M}\p{N}]+/gu, ' ')
			.trim()
			.slice(0, 50);
		const folder = `${name}_${id}_assignsubmission_file_`;
		zip.addBuffer(Buffer.from(feedbackPage(row, book.folderOf(row.slug))), `${folder}/feedback.html`);
		const tests = path.join(book.folderOf(row.slug), testsReportFile);
		if (row.judgement.ownTests !== undefined && fs.existsSync(tests)) {
			zip.addBuffer(fs.readFileSync(tests), `${folder}/${testsReportFile}`);
		}
	}

	zip.end();
	await pipeline(zip.outputStream, fs.createWriteStream(file));
};
