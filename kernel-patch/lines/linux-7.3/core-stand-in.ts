import {coreStandInWith} from '../linux-6.12/core-stand-in.js';

export const coreStandIn = coreStandInWith({
	pickParameters: 'struct rq *, struct rq_flags *',
	pickArguments: 'rq, NULL',
});
