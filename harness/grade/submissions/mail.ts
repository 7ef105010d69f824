import PostalMime from 'postal-mime';
import {decodeText} from './decode.js';

export type Mail = {body: string; attachments: Array<{name: string; bytes: Buffer}>};

/** Whether a text starts with the headers of a mail. */
export const isMail = (text: string): boolean =>
	/^(From |[\w-]+: )/.test(text) && /^(Subject|Content-Type):/im.test(headersOf(text));

/** Decodes a mail, or the mails of an mbox file. Those of a series are sorted by the numbers in their subjects. */
export const readMails = async (text: string): Promise<Mail[]> => {
	const messages = text.split(/^From \S+ +\w{3} \w{3} .*\d{4}.*\n/m).filter(Boolean);
	return Promise.all(messages.sort((a, b) => numberOf(a) - numberOf(b)).map(async each => readMail(each)));
};

const headersOf = (message: string): string => message.split('\n\n', 1)[0] ?? '';

const numberOf = (message: string): number => Number(/^Subject:.*?(\d+)\/\d+\]/im.exec(headersOf(message))?.[1] ?? 0);

const readMail = async (message: string): Promise<Mail> => {
	// A body that is not encoded keeps its bytes, whichever character set the mail claims.
	if (!/^Content-[\w-]+:\s*(multipart|base64|quoted-printable)|format="?flowed/im.test(headersOf(message))) {
		return {body: message, attachments: []};
	}

	const {text = '', attachments} = await PostalMime.parse(Buffer.from(message, 'latin1'));
	return {
		body: decodeText(Buffer.from(text)),
		attachments: attachments.map(({filename, content}) => ({
			name: filename ?? 'attachment',
			bytes: Buffer.from(content as ArrayBuffer),
		})),
	};
};
