import {byId} from './dom.js';

type Actions = {
	/** Scales the view, and shifts it by a fraction of its width. */
	move: (scale: number, shift: number) => void;
	selectNeighbour: (direction: 1 | -1) => void;
};

/** Connects the timeline's keys and buttons, and leaves plain scrolling to the page. */
export const listenToTimeline = ({move, selectNeighbour}: Actions): void => {
	const keys: Record<string, () => void> = {
		'+': () => move(0.5, 0),
		'=': () => move(0.5, 0),
		'-': () => move(2, 0),
		0: () => move(1e12, 0),
		arrowleft: () => move(1, -0.25),
		arrowright: () => move(1, 0.25),
		n: () => selectNeighbour(1),
		p: () => selectNeighbour(-1),
	};
	byId('timeline').addEventListener('keydown', event => {
		const action = keys[event.key.toLowerCase()];
		if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
			event.preventDefault();
			action();
		}
	});
	for (const button of document.querySelectorAll<HTMLElement>('[data-move]')) {
		button.addEventListener('click', () => keys[button.dataset.move ?? '']?.());
	}

	// The chart cancels every wheel event that reaches it, even one that it is told to ignore.
	byId('timeline').addEventListener('wheel', event => event.ctrlKey || event.stopPropagation(), {capture: true});
};
