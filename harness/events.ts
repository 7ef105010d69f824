/** What a stage reports while it works. Displays listen; stages know nothing of them. */
export type StageEvent =
	{type: 'stage'; title: string} | {type: 'progress'; detail: string} | {type: 'note'; text: string};

export type Listener = (event: StageEvent) => void;

export const silent: Listener = () => undefined;
