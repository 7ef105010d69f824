export {changesOf} from './changes-of.js';
export {baseFile, changesIn, type Base, type Changes} from './changes.js';
export {readChoices} from './choices.js';
export {describeContents, type SubmissionContents} from './contents.js';
export {identityOf} from './identity.js';
export {inShard, listSubmissions, type Shard, type Submission} from './list-submissions.js';
export {search} from './search.js';
export {unpackSubmission} from './unpack-submission.js';
