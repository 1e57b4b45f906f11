// Plain words for the page. Reports and files keep their own names.

const METHODS: Record<string, string> = {
  refined: 'flowlab’s model',
  'packet-simulation': 'packet simulation',
  'flow-simulation': 'flow simulation',
  'per-subscriber': 'subscribers in turn',
  'multi-source': 'several downloads each',
  'finite-source': 'one download each',
  'infinite-source': 'each download a new user',
  deterministic: 'one run',
  geometric: 'mean of all runs',
  mathis: 'Mathis’s formula',
  padhye: 'Padhye’s formula',
};

const FIGURES: Record<string, string> = {
  Congestion: 'Time below full speed',
  'Worst congestion': 'Worst plan’s time slowed',
};

/** The first whose pattern fits a figure's label explains it. */
const MEANINGS: [RegExp, string][] = [
  [
    /tests that pass/,
    'The share of speed tests that reach the mark, on the plan that fares worst.',
  ],
  [/of tests reach/, 'Four speed tests in five show at least this, on the plan that fares worst.'],
  [/full quality/, 'The share of viewing time in which nothing lowers the video’s quality.'],
  [
    /congest|held back/i,
    'The share of the time for which someone who is downloading gets less than their full speed.',
  ],
  [
    /mean share|share of the rate/i,
    'The mean speed while downloading, over the speed that was sold.',
  ],
  [/load\b(?<!download|upload)/i, 'The traffic that is offered, over the capacity.'],
  [/utilization|share of the link/i, 'The share of the link’s capacity that is in use.'],
  [/95th/, 'One in twenty is worse than this.'],
  [/median/i, 'Half are better than this, and half are worse.'],
  [/^active/i, 'How many transfers are under way at once, on average.'],
  [/slow start/, 'The time that goes to opening the connection and growing its window.'],
  [/jain/i, 'It is 1 if all get the same rate, and 1/n if one of n gets everything.'],
  [/bias/i, 'How many times faster the fastest class is than the slowest.'],
  [/it is full/, 'The share of the time for which the buffer has no room.'],
  [/goodput/i, 'The data that arrives each second, without headers or copies.'],
  [/window/i, 'The data that must be on its way, unacknowledged, to keep the link busy.'],
  [/delay|queue up|queue down/i, 'The time that a packet spends in the queue.'],
  [/queue/i, 'The packets that are at the link, on average.'],
  [/loss/i, 'The share of packets that are dropped.'],
  [/steady state/i, 'Where it settles in the long run.'],
  [/time/i, 'How long a file takes on average, from the request to its last packet.'],
  [/subscribers|overload/i, 'How many subscribers that is.'],
];

const BY_UNIT: Record<string, string> = {
  'bit/s': 'The mean rate while it is sending.',
  s: 'How long it takes. For a call, the round trip that 95% of its packets beat.',
};

export function methodName(name: string): string {
  return Object.hasOwn(METHODS, name) ? (METHODS[name] ?? name) : name;
}

export function figureName(label: string): string {
  return Object.hasOwn(FIGURES, label) ? (FIGURES[label] ?? label) : label;
}

export function figureMeaning(label: string, unit: string): string {
  return MEANINGS.find(([pattern]) => pattern.test(label))?.[1] ?? BY_UNIT[unit] ?? label;
}
